"""`python -m metasched`."""

import sys

from metasched.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
