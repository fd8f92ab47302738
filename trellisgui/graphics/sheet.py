"""This module defines the Sheet, which is everything that one view shows, and the notes that go with it.

A view is one way to look at a code, such as its trellis. The function that builds it returns a Sheet. The window
displays the Sheet, and the exporters write its figure or its table to a file. A figure is a Drawing, made of shapes, or
a Chart, which is a plot. Texts are Rich, which means prose with formulas in it. The selection is the path or the set of
codewords that the user has clicked.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from trellisgui.graphics.charts.chart import Chart
from trellisgui.graphics.formula import Formula
from trellisgui.graphics.shapes.drawing import Drawing, Shape, Tag
from trellisgui.graphics.table import Table
from trellisgui.graphics.text.rich import Rich, rich

Tone = Literal["plain", "good", "warning", "omission", "remark", "heading", "hint"]


class Note(NamedTuple):
    """A Note is a sentence that goes with a view. Its tone decides where it appears.

    plain      an ordinary statement
    good       a welcome result, such as a check that has passed
    heading    a title for the notes that follow
    warning    a reason to doubt what is shown
    omission   what had to be left out; it goes into the caption, and counts as a warning too
    remark     a routine statement for the caption, as when the user asked for something to be left out
    hint       advice on what to click, for the screen alone

    The four functions after this class make notes from prose with mathematics between dollar signs.
    """

    text: Rich
    tone: Tone = "plain"

    @property
    def is_warning(self) -> bool:
        return self.tone in ("warning", "omission")

    @property
    def is_printed(self) -> bool:
        """Tell whether the note belongs in the figure's caption."""
        return self.tone in ("omission", "remark")


def hint(markup: str) -> Note:
    return Note(rich(markup), "hint")


def omission(markup: str) -> Note:
    return Note(rich(markup), "omission")


def remark(markup: str) -> Note:
    return Note(rich(markup), "remark")


def warning(markup: str) -> Note:
    return Note(rich(markup), "warning")


@dataclass(frozen=True)
class Sheet:
    """A Sheet holds a view's figure, table, notes and formulas. Any of them may be absent."""

    figure: Drawing | Chart | None = None
    table: Table | None = None
    notes: tuple[Note, ...] = ()
    formulas: tuple[Formula, ...] = ()
    aside: Drawing | None = None  # a second picture, which only the screen shows, beside the figure
    steps: int | None = None  # how many paths the selection has, which the user can look at in turn
    run: int = 0  # how many steps the view's animation has, along the selected path or of the decoder
    pending: float | None = None  # if the sheet is only a first part, the seconds that the rest would take
    title: Rich = ()  # what is drawn, as its caption begins, such as "Union bounds on the bit error rate"
    # Given the figure and the tags that the user has pointed at, the latest last, this draws a sum worked out for them.
    # Its shapes take the place of the figure's own shapes of the same group.
    working: Callable[[Drawing, Sequence[Tag]], list[Shape]] | None = field(default=None, compare=False)
