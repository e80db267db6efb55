"""The native project and result files."""
