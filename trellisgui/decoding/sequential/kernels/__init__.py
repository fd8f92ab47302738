"""This package holds the inner loop of the sequential decoder, which numba compiles."""
