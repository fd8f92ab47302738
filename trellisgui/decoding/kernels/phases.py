"""This module names the columns of `BranchTables.phases`. It loads no numba.

The names stand in this folder because they are compiled into the kernels, whose cache notices edits only here.
"""

FIRST_ROW, STATES, FIRST_LABEL, LABELS = range(4)
