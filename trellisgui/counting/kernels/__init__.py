"""Compiled loops. Importing one loads numba, so they are imported where first needed; `arguments` loads nothing."""
