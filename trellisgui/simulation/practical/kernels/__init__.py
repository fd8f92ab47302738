"""This package holds the compiled inner loops of practical decoders."""
