"""This package estimates the error rates of maximum-likelihood decoding by random trials.

An `Experiment` (`experiment.py`) is a block code on a channel. An estimator runs batches of trials on it:
`plain_counting.py` where errors are common, and `union.py` or `union_with_crc.py` where they are rare. A `Tally`
(`tally.py`) adds up the batches. `runs.py` chooses the estimator and runs it to a precision, and `sweep.py` does that
for each point of a curve. The codes are linear and the channels symmetric, so every trial sends the zero word.

A `Decoder` (`decoder.py`) with few soft bits or a limited traceback is not maximum likelihood. The package `practical`
counts its errors.
"""
