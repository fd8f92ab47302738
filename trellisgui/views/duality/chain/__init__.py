"""This package draws the view `duality`: the paper's argument as a chain of five links. Start at `sheet.py`."""
