"""This package holds the compiled inner loops that decode streams."""
