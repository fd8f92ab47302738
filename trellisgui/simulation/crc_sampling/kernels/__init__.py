"""This package holds the compiled inner loops of simulation."""
