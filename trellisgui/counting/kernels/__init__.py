"""Compiled loops. Importing one loads numba, so they are imported where they are first needed."""
