"""Editing a figure where it is seen, as it will be printed."""
