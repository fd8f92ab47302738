"""This package finds out which code a stream of received symbols belongs to. `search` is the place to start."""
