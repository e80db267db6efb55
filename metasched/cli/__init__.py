"""The command line: one thin module per command, which imports its work only when it runs."""
