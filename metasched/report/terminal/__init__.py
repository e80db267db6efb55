"""Views for the terminal. Each is good at 80 columns, without colour, and in ASCII."""
