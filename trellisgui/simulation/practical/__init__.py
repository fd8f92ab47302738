"""This package counts the errors of practical decoders, which have few soft bits or a traceback of limited depth.

`simulation/decoder.py` defines their settings. `quantising.py` describes what such a decoder receives, and
`counting.py` runs the trials. The kernels have a folder of their own, so that the ideal decoder never compiles them.
"""
