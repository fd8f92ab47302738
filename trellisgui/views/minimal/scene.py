"""Defines the Scene, which holds all that one picture of a minimal trellis shows, before anything has a position.

A picture shows one *side*: the code or its dual. A codeword is Σ uᵢ·gᵢ over the rows gᵢ of the generator of least
spans, and is held as its k *coefficients* uᵢ. `sections.py` defines cuts, places and bundles. A *tag* tells the window
what a shape stands for, and a *part* is the name by which an author's edit refers to it.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.analysis.minimal_trellis import MinimalTrellis
from trellisgui.graphics.palette import Ink
from trellisgui.views.minimal.arrangement import Arrangement
from trellisgui.views.minimal.sections import SectionedTrellis
from trellisgui.views.paths.path_bands import Band


class Word(NamedTuple):
    """This is a highlighted codeword, with the broad pale band that lies under its path."""

    coefficients: Matrix
    band: Band


@dataclass(frozen=True, eq=False)
class Scene:
    """A Scene is one side's trellis, together with what the user has selected on it."""

    sectioned: SectionedTrellis  # with its symbols in the order in which they are drawn
    arrangement: Arrangement
    dual: bool
    ink: Ink
    encoder_section: int | None = None  # the symbols in a section of a convolutional encoder, if those are marked
    has_handles: bool = False  # on the screen, its columns can be dragged and its sections changed (see handles.py)
    has_row_symbols: bool = True  # if not, the rows show only their spans, even where symbols would fit
    words: tuple[Word, ...] = ()  # the one that is selected now comes last
    weight: int | None = None  # if it is set, only the branches of the words of this weight are dark
    state: tuple[int, int] | None = None  # (depth, place); only the paths through this state are then dark
    rows_so_far: int | None = None  # while the trellis grows row by row, only these first rows are dark

    @property
    def trellis(self) -> MinimalTrellis:
        return self.sectioned.trellis

    @property
    def owner(self) -> str:
        """Return the first word in the names of this side's parts."""
        return "dual" if self.dual else "code"

    def row_name(self, row: int) -> str:
        """Name a row in markup. The dual's rows are parity checks, and a prime tells both from those of G and H."""
        return f"{'h' if self.dual else 'g'}′_{{{row + 1}}}"

    @property
    def dark_rows(self) -> int:
        """Return how many of the first rows have been added to the trellis."""
        return len(self.trellis.rows) if self.rows_so_far is None else self.rows_so_far

    @property
    def most_states_at_any_depth(self) -> int:
        """Return the greatest number of states, including those that the sections hide."""
        return int(self.trellis.field.order ** max(self.trellis.state_dimensions))

    def spell(self, symbols: Iterable[int]) -> str:
        """Write symbols side by side, with blanks between them if a symbol of this field can have two digits."""
        return (" " if self.trellis.field.order > 10 else "").join(map(str, symbols))

    def symbols_of(self, coefficients: Matrix) -> Matrix:
        """Return the codeword with these coefficients, in the order in which the symbols are drawn."""
        return np.asarray(linear.product(self.trellis.field, coefficients[None], self.trellis.rows)[0])

    def tagged_words(self, coefficients: Matrix) -> list[tuple[int, ...]]:
        """Return the codeword for each row of coefficients, in the code's own order of symbols, as a tag holds it."""
        words = linear.product(self.trellis.field, coefficients, self.trellis.rows)
        return list(map(tuple, words[:, np.argsort(self.arrangement.order)].tolist()))
