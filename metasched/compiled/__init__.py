"""What compiled kernels are built from. Nothing here knows about scheduling."""
