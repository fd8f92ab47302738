"""The compiled loops of encoding, decoding and simulation. Importing one loads numba."""
