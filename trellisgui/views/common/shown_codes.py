"""Decide which codes a table or plot shows, and give each of them its names, colour and marker.

A document holds a list of codes, of which one is the current one. A view of results shows every listed code that is
not hidden, and may show either side of it: the code itself, its dual, or both. When several listed codes are shown,
they are said to be compared. The builders of these views call `shown_codes`, and make their columns and series
through the `ShownCode`s that it returns, so that a code looks the same in every view.

The document is the user's whole state, and a view is one table or plot of it. A block is a terminated code with any
outer CRC. A `Series` is one curve or set of marks in a plot, and a link says what a click on it selects. `Rich` is text
that may hold formulas, stored as a tuple of pieces.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from trellisgui.analysis.spectrum import FreeSpectrum, count_events
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import has_spare_states, trellis_of
from trellisgui.codes.paths import closes_every_input
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.document.listed import ListedCode
from trellisgui.errors import CodeError
from trellisgui.graphics.charts.chart import Series
from trellisgui.graphics.link import Link
from trellisgui.graphics.palette import HUES, MARKERS, Hue, contrasting_hue
from trellisgui.graphics.sheet import Note, warning
from trellisgui.graphics.table import Cell, Column, Owner
from trellisgui.graphics.text.rich import Rich, joined, math_text, plain
from trellisgui.views.common.links import EventsOfWeight, WordsOfWeight
from trellisgui.views.common.options import SIDE
from trellisgui.views.common.shown_trellis import has_grey_duals
from trellisgui.views.common.summary import free_distance_if_quick

_REMARK_SECONDS = 0.4  # the longest that a view waits for a free distance which it only mentions
_IS_DUAL = {"code": (False,), "dual": (True,), "both": (False, True)}  # for each choice of sides


@dataclass(frozen=True)
class ShownCode:
    """A ShownCode is one side of one listed code, as a table or plot presents it."""

    name: Rich  # in full, for headings and sentences
    legend_name: Rich  # without what all the compared codes have in common
    short_name: Rich  # just enough to tell it from the others
    block: BlockCode
    index: int  # in the document's list
    style: int  # the number of its colour, marker and dashes
    is_current: bool
    is_compared: bool  # whether other listed codes are shown with it
    is_dual_grey: bool = False  # see `has_grey_duals`

    @property
    def code(self) -> Code:
        return self.block.code

    @property
    def dual(self) -> bool:
        return self.block.dual

    @property
    def inputs_per_section(self) -> int:
        """Return the numerator of this side's rate: k for the code, and n − k for its dual."""
        if self.dual:
            return self.code.n - self.code.k
        return self.code.k

    @property
    def ink(self) -> Hue:
        """Return its colour. A dual shares its code's colour if codes are compared, and otherwise contrasts with it."""
        if self.dual and not self.is_compared:
            return "grey" if self.is_dual_grey else contrasting_hue(HUES[self.style])
        return HUES[self.style]

    @property
    def key(self) -> str:
        """Return the name by which an author's saved edits refer to its series."""
        if self.dual:
            return f"code-{self.style}/dual"
        return f"code-{self.style}"

    def marks(
        self, x: Sequence[float], y: Sequence[float], exact: Sequence[Cell] = (), link: Link | None = None
    ) -> Series:
        """Return a series of marks, for counts. A line would suggest words at the weights between them."""
        return replace(self.curve(x, y, exact, link), dash=None, marker=MARKERS[self.style], hollow=self.dual)

    def curve(
        self, x: Sequence[float], y: Sequence[float], exact: Sequence[Cell] = (), link: Link | None = None
    ) -> Series:
        """Return a line, for a formula. `exact` has the points' true values, and `link` says what a click does."""
        dash = self.style if self.is_compared else int(self.dual)
        return Series(
            self.key, self.legend_name, x, y, self.ink, dash, exact=exact, link=link, short_name=self.short_name
        )

    @property
    def words(self) -> WordsOfWeight:
        """Return the link by which a click on a weight selects its codewords of that weight."""
        return WordsOfWeight(self.index, self.dual)

    @property
    def events(self) -> EventsOfWeight:
        """Return the link by which a click on a weight selects its error events of that weight."""
        return EventsOfWeight(self.index, self.dual)

    @property
    def has_spare_states(self) -> bool:
        """Tell whether it is counted on a trellis that is not minimal. The free spectrum is that of a minimal one."""
        return has_spare_states(self.code, self.block.as_entered)

    @property
    def prefix(self) -> Rich:
        """Return "name: ", to stand before a title or a sentence. It is empty unless codes are compared."""
        if self.is_compared:
            return self.name + plain(": ")
        return ()

    def owner(self, symbol: Rich) -> Owner | None:
        """Return the short heading for its column on a narrow screen, which is needed only if codes are compared."""
        if self.is_compared:
            return Owner(self.short_name, symbol, self.ink)
        return None

    def column(self, symbol: str, tip: str = "", link: Link | None = None) -> Column:
        """Return a column headed by the symbol. A compared code puts its name first, and any other dual adds ⊥."""
        if self.dual and not self.is_compared:
            symbol += "^⊥"
        return Column(self.prefix + math_text(symbol), tip, link, self.owner(math_text(symbol)))


def compared_codes(document: Document, terminated: bool = True) -> list[tuple[int, ListedCode]]:
    """Return the listed codes that are not hidden, each with its index in the list, and without repeats.

    If all are hidden, the current one is returned. For a view that is not about `terminated` codes, rows of the list
    that have the same convolutional code are repeats, whatever their N and termination.
    """
    visible = [(index, listed) for index, listed in enumerate(document.codes) if listed.is_shown]
    if not visible:
        visible = [(document.current, document.listed)]
    distinct: dict[BlockCode | Code, tuple[int, ListedCode]] = {}
    for index, listed in visible:
        distinct.setdefault(listed.block if terminated else listed.code, (index, listed))
    return list(distinct.values())


def distinctions_of(block: BlockCode, compared: Sequence[ListedCode], worded: Callable[[str], str] = str) -> list[Rich]:
    """Return this block's termination, N and CRC, each only if the compared codes differ in it.

    `worded` turns a termination's name into the words for it. A block that is counted on the trellis of the encoder as
    the user entered it, and not on a minimal one, also gets "as entered" unless it has a CRC.
    A plain block code has none of these.
    """
    if block.is_one_word:
        return []
    compared = [listed for listed in compared if not listed.block.is_one_word]
    distinctions = []
    if len({listed.block.termination for listed in compared}) > 1:
        distinctions.append(plain(worded(block.termination.name)))
    if len({listed.block.sections for listed in compared}) > 1:
        distinctions.append(math_text(f"N = {block.sections}"))
    if len({listed.block.crc_name for listed in compared}) > 1:
        distinctions.append(plain(f"CRC {block.crc_name}" if block.crc_name else "no CRC"))
    if block.as_entered and not block.crc_name:  # a CRC implies the entered encoder
        distinctions.append(plain("as entered"))
    return distinctions


def _names(title: str, block: BlockCode, compared: Sequence[ListedCode], terminated: bool) -> tuple[Rich, Rich, Rich]:
    """Return the full name, the name for a legend and the short name of a listed code with this title."""
    if len(compared) == 1:
        symbol = math_text("C^⊥" if block.dual else "C")
        return symbol, symbol, symbol
    distinctions = distinctions_of(block, compared) if terminated else []
    dual_of = plain("dual of " if block.dual else "")
    name = dual_of + joined([plain(title), *distinctions], plain(", "))
    titles = [listed.title for listed in compared]
    legend_name = name
    if distinctions and len(set(titles)) == 1:
        legend_name = plain("dual, " if block.dual else "") + joined(distinctions, plain(", "))
    if titles.count(title) == 1:
        return name, legend_name, dual_of + plain(title)
    return name, legend_name, legend_name


def shown_codes(document: Document, terminated: bool = True, side: str | None = None) -> list[ShownCode]:
    """Return what a view shows: first the compared codes, and then their duals in the same order.

    `side` is "code", "dual" or "both", and by default the document's choice. A view of the convolutional codes
    themselves, such as their free spectra, passes `terminated=False`, and gets minimal trellises without a CRC.
    """
    indexed = compared_codes(document, terminated)
    compared = [listed for _, listed in indexed]
    shown = []
    for dual in _IS_DUAL[side or SIDE.of(document)]:
        for index, listed in indexed:
            if terminated:
                block = listed.block
                is_current = listed.block == document.block
            elif dual and listed.code.k == listed.code.n:
                continue  # this dual is the zero code, which has block codes but no events
            else:
                block = replace(listed.block, as_entered=False, crc=None)
                is_current = listed.code == document.code
            if dual:
                block = block.orthogonal()
            names = _names(listed.title, block, compared, terminated)
            row = document.current if is_current else index  # the current row may be a repeat of an earlier one
            is_compared = len(compared) > 1
            shown.append(ShownCode(*names, block, row, listed.style, is_current, is_compared, has_grey_duals(document)))
    if not shown:
        raise CodeError("The dual of a code with k = n is the zero code, which has no events. Show the code itself.")
    return shown


def main_code(shown: Iterable[ShownCode]) -> ShownCode:
    """Return the code that a view's notes are about: the first that is current, or the very first if none is."""
    return max(shown, key=lambda shown_code: shown_code.is_current)


def spectrum_of(shown_code: ShownCode, terms: int, work: Work) -> FreeSpectrum:
    """Return the first terms of the code's free spectrum, from the cache if they are there."""
    return cached(count_events, shown_code.code, terms, shown_code.dual, work=work)


def free_distance_of(shown_code: ShownCode, work: Work) -> int | None:
    """Return the free distance for a passing remark, or None if it does not exist or would take long."""
    with work.time_limit(_REMARK_SECONDS):
        return free_distance_if_quick(shown_code.code, work, shown_code.dual)


def feedback_notes(block: BlockCode) -> tuple[Note, ...]:
    """Warn if a recursive encoder's inputs and its tail-biting paths are not one to one at this N.

    A tail-biting path ends in the state where it began. With the state transition matrix A, each input sequence has
    exactly one such path only if I − Aᴺ is invertible. Without feedback A is nilpotent, so that always holds.
    """
    if block.dual or block.termination.end != "same":  # the dual's generator has no feedback
        return ()
    if closes_every_input(trellis_of(block.code, block.as_entered), block.sections):
        return ()
    text = (
        f"At $N = {block.sections}$ the feedback cannot close every input: "
        f"some inputs have no codeword, and others have several."
    )
    return (warning(text),)


def notes_on_inputs(shown: Sequence[ShownCode]) -> tuple[Note, ...]:
    """Return the `feedback_notes` of all these codes, for a view that shows or counts their inputs."""
    notes = []
    for shown_code in shown:
        for note in feedback_notes(shown_code.block):
            notes.append(note._replace(text=shown_code.prefix + note.text))
    return tuple(notes)
