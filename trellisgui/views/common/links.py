"""Defines the links, which say what a click on a curve or on a table's column does.

A view attaches a link to the curve or column. The window calls its method `follow(document, value)` with the clicked
point's x, or the clicked cell's value or row, and gets the changed Document, which holds the user's list of codes and
all settings. Most links change its Selection, the path that the diagrams highlight. A link's `index` is a row of the
list of codes. Clicks on the shapes of a drawing are in `gestures.py`.
"""

from dataclasses import dataclass, replace

from trellisgui.codes.termination import Termination
from trellisgui.document.comparing import with_current
from trellisgui.document.document import Document
from trellisgui.document.view import Selection
from trellisgui.graphics.shapes.drawing import Tag
from trellisgui.views.common.gestures import clicked, shown_as_path


@dataclass(frozen=True)
class WordsOfWeight:
    """This link shows the codewords of the clicked weight, in one listed code or its dual."""

    index: int
    dual: bool

    def follow(self, document: Document, value: float) -> Document:
        return shown_as_path(with_current(document, self.index), Selection("weight", self.dual, round(value)))


@dataclass(frozen=True)
class EventsOfWeight:
    """This link shows the error events of the clicked weight, in one listed code or its dual."""

    index: int
    dual: bool

    def follow(self, document: Document, value: float) -> Document:
        return shown_as_path(with_current(document, self.index), Selection("event", self.dual, round(value)))


@dataclass(frozen=True)
class DominantWords:
    """This link serves a curve whose x is not a weight, such as an error rate against the noise level.

    `weights` pairs each x with the weight that contributes most there. A click shows the paths of that weight.
    """

    link: WordsOfWeight | EventsOfWeight
    weights: tuple[tuple[float, int], ...]

    def follow(self, document: Document, value: float) -> Document:
        _, weight = min(self.weights, key=lambda pair: abs(pair[0] - value))
        return self.link.follow(document, weight)


@dataclass(frozen=True)
class TypicalWords:
    """This link serves a curve that describes the limit of large N.

    `weights` pairs each x with the weight per section that is typical there. A click shows the codewords of N times
    that weight.
    """

    words: WordsOfWeight
    weights: tuple[tuple[float, float], ...]

    def follow(self, document: Document, value: float) -> Document:
        _, weight = min(self.weights, key=lambda pair: abs(pair[0] - value))
        return self.words.follow(document, weight * document.codes[self.words.index].block.sections)


@dataclass(frozen=True)
class OtherBlock:
    """This link serves points of another N or termination. A click adopts those settings, and then follows `link`."""

    index: int
    termination: Termination
    link: DominantWords
    sections: int | None = None  # N, or None if the clicked value is N

    def follow(self, document: Document, value: float) -> Document:
        sections = self.sections or round(value)
        moved = with_current(document, self.index).with_block(sections=sections, termination=self.termination)
        return self.link.follow(moved, value)


@dataclass(frozen=True)
class InnerWords:
    """This link shows words that the CRC may remove. It takes the CRC off the current code, so that they exist."""

    words: WordsOfWeight

    def follow(self, document: Document, value: float) -> Document:
        inner = document.block.inner
        return self.words.follow(document.with_block(crc=None, as_entered=inner.as_entered), value)


@dataclass(frozen=True)
class ListedBranch:
    """This link serves a table whose rows are branches. A click on a row acts as a click on that branch."""

    tags: tuple[Tag, ...]

    def follow(self, document: Document, value: float) -> Document:
        return clicked(document, self.tags[round(value)])


@dataclass(frozen=True)
class NumberedPath:
    """This link serves a numbered list of paths, which counts from 1. It shows the path whose number was clicked."""

    selection: Selection

    def follow(self, document: Document, value: float) -> Document:
        return shown_as_path(document, replace(self.selection, index=str(round(value) - 1)))
