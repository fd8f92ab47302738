"""This package holds the compiled inner loops of encoding and decoding. Importing a kernel loads numba."""
