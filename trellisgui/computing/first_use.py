"""This module records whether a kernel (a function that numba turns into machine code) is being compiled right now.

A kernel is compiled at its first use after installation. No estimate of time includes that wait, so the window's status
bar explains it. `compiling.py` keeps the count. The count has a module of its own because the window reads it from the
start, and importing numba would delay that start.
"""

import time


class Compilations:
    """This counts the compilations that have begun and not ended, and adds up the time that they take."""

    def __init__(self) -> None:
        self._under_way = 0
        self._seconds = 0.0  # up to the last change of the count
        self._changed = 0.0  # the time of that change

    @property
    def under_way(self) -> int:
        """This is the count. Compiling a kernel also compiles those that it calls, and numba's own lock guards it."""
        return self._under_way

    @under_way.setter
    def under_way(self, count: int) -> None:
        self._changed, self._seconds = time.monotonic(), self.seconds()
        self._under_way = count

    def seconds(self) -> float:
        """Return the time that this process has spent on compiling, which says nothing about the pace of its work."""
        if self._under_way:
            return self._seconds + time.monotonic() - self._changed
        return self._seconds


COMPILATIONS = Compilations()
