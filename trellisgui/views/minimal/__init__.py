"""This package draws the minimal trellis of a block code, with its generator of least spans and its profile."""
