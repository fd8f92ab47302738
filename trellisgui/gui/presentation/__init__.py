"""This package shows one view at a time full screen, for a lecture. Start at `screen.py`."""
