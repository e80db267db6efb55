"""The project as arrays, the genome, and the compiled decoder and operators that work on them."""
