"""This module keeps the history for undo and redo. The window records each new state of its document here."""

import time
from collections import deque
from typing import Generic, TypeVar

State = TypeVar("State")

_DEPTH = 500  # steps that can be undone
_PAUSE = 1.5  # seconds; a longer one ends a run of typing or dragging


class UndoHistory(Generic[State]):
    """An UndoHistory holds the present state, the states before it, and those that were undone.

    States are immutable, so a step is undone simply by going back to the state before it.
    """

    def __init__(self, present: State) -> None:
        self.present = present
        self.past: deque[State] = deque(maxlen=_DEPTH)
        self.future: list[State] = []
        self._run: str | None = None  # the name of the run that the next change may continue
        self._last_change = 0.0  # seconds on the monotonic clock

    def push(self, state: State, run: str | None = None) -> None:
        """Make this state the present one, and forget whatever could be redone.

        A run is a series of changes from one gesture, such as typing or dragging, and `run` is its name. Changes that
        follow each other quickly under one name are undone together.
        """
        now = time.monotonic()
        if run is None or run != self._run or now - self._last_change > _PAUSE:
            self.past.append(self.present)
        self.present = state
        self._run = run
        self._last_change = now
        self.future.clear()

    def end_run(self) -> None:
        """Make the next change a step of its own, however soon it comes."""
        self._run = None

    def undo(self) -> None:
        """Go back one step, if there is one."""
        if self.past:
            self.future.append(self.present)
            self.present = self.past.pop()
            self._run = None

    def redo(self) -> None:
        """Repeat the step that was last undone, if there is one."""
        if self.future:
            self.past.append(self.present)
            self.present = self.future.pop()
            self._run = None
