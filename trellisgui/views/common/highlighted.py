"""Defines Selected, the record of what a diagram highlights. `selected_path.py` makes it from the user's selection.

The user can *run* the encoder along a highlighted path, one section at a time. A *side* is the trellis of the code or
of its dual. A punctured code may be drawn in *steps*, one for each time unit of its puncturing period; otherwise a step
is a section. The HWAM Λ is the Hamming weight adjacency matrix of one section.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from trellisgui.codes.trellis import Branch
from trellisgui.graphics.sheet import Note
from trellisgui.views.common.shown_trellis import ShownTrellis


@dataclass(frozen=True)
class Selected:
    """This holds what a diagram highlights: a path, a state, or the parallel branches of one entry of the HWAM Λ."""

    path: tuple[Branch, ...] = ()
    time: int = 0  # the section of the path's first branch
    state: int | None = None  # a state that was clicked
    steps: int | None = None  # how many paths of this kind the user can look at in turn
    notes: tuple[Note, ...] = ()
    done: int | None = None  # how many of the path's branches the encoder has taken, or None if it is not running
    parallel: frozenset[Branch] = frozenset()  # highlighted branches that form no path, as those of an entry of Λ
    is_unterminated: bool = False  # the path belongs to the convolutional code, and not to a block of N sections
    padding: int = 0  # branches at the end that only fill up the block after a typed input, and are not stepped through

    @property
    def run(self) -> int:
        """Return the number of steps in which the encoder runs along the path."""
        return len(self.path) - self.padding

    @property
    def taken(self) -> tuple[Branch, ...]:
        """Return the path as far as the encoder has run, or all of it if the encoder is not running."""
        return self.path[: self.done]

    @property
    def last(self) -> Branch | None:
        """Return the branch that a running encoder has just taken, if there is one."""
        if not self.done:
            return None
        return self.path[self.done - 1]

    @property
    def present(self) -> int | None:
        """Return the state that a running encoder is in, or None if it is not running."""
        if self.done is None:
            return None
        if self.last:
            return self.last.target
        return self.path[0].source

    def includes(self, bundle: Sequence[Branch]) -> bool:
        """Tell whether a picture with no time axis highlights this bundle of parallel branches."""
        if self.done is not None:
            return self.last in bundle
        return self.state in (bundle[0].source, bundle[0].target) or not self._branches.isdisjoint(bundle)

    @property
    def highlighted(self) -> frozenset[Branch]:
        """Return the branches that a picture with no time axis highlights. A running encoder shows only its last."""
        if self.done is None:
            return self._branches
        if self.last:
            return frozenset([self.last])
        return frozenset()

    def at_steps(self, side: ShownTrellis, steps: Sequence[int]) -> "Selected":
        """Return the selection for one picture that stands for these steps of the puncturing period."""
        if not side.is_in_steps:
            return self
        branches = frozenset(side.in_steps([branch])[step] for step in steps for branch in self.highlighted)
        return Selected(state=self.state, parallel=branches)

    def steps_run(self, side: ShownTrellis) -> int | None:
        """Return the time, in steps, that a running encoder has reached, or None if it is not running."""
        if self.done is None:
            return None
        return (self.time + self.done) * len(side.steps)

    @cached_property
    def _branches(self) -> frozenset[Branch]:
        return self.parallel.union(self.path)
