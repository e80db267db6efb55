"""One module per command: the functions that `metasched` exports and the command line calls."""
