"""This package decodes long streams of soft values, in memory that does not grow with their length.

`decoder.py` is the place to start. `pieces.py` cuts a stream up, `windows.py` runs the Viterbi algorithm on the
pieces, `seams.py` joins the paths, `fit.py` counts the disagreements, and `judging.py` compares them with those of
noise. `files.py` goes from a file to a file, and `choice.py` says when values are a stream rather than a word.
"""
