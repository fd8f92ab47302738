"""Build the tables "Lightest words" and "Lightest events", which write out the paths of one weight.

A word is a codeword of the terminated code. An event is a path that leaves the zero state, up to its first return.
Each table shows one side, the code or its dual. It lists the weight that its option names, or else the weight that is
selected in another view, or else the least nonzero one. A click on a row selects that path in the diagrams.
On the screen, a block code that fits the list whole shows all its words until a weight is chosen.

Each builder is given the user's codes and settings as a `Document`, and returns a `Sheet`: here a table, with notes.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from trellisgui.analysis.light_paths import block_paths
from trellisgui.codes.trellis import Branch, Trellis
from trellisgui.computing.work import Work
from trellisgui.counting.event_paths import events_from
from trellisgui.document.document import Document
from trellisgui.document.view import Selection
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, hint, omission
from trellisgui.graphics.table import Cell, Column, Table, brief_markup
from trellisgui.graphics.text.rich import plain, rich
from trellisgui.views.common.enumerators import enumerator_of, enumerator_up_to, lightest_weight
from trellisgui.views.common.links import NumberedPath
from trellisgui.views.common.options import ONE_SIDE, Option
from trellisgui.views.common.shown_codes import feedback_notes, shown_codes, spectrum_of
from trellisgui.views.common.shown_trellis import ShownTrellis, one_side

LISTED = Option("listed", "List up to", "The most paths to list", range(1, 100_001), 200, is_counted=True)
LISTED_WEIGHT = Option(
    "weight",
    "Weight",
    "The weight of the paths to list; 0 takes the selected or else the least one",
    range(10**6),
    0,
    is_counted=True,
    zero_means="automatic",
)

_MAX_SYMBOLS = 50_000_000  # in the whole list of codewords
_FIRST_PATH = 0  # the paths of one weight are numbered, and the list begins with this one


@dataclass(frozen=True)
class _ListedWord:
    """This link serves a list of words of several weights, and shows the word of the clicked row."""

    dual: bool
    words: tuple[tuple[int, int], ...]  # for each row: the word's weight, and its number from 1 among that weight's

    def follow(self, document: Document, value: float) -> Document:
        weight, number = self.words[round(value) - 1]
        return NumberedPath(Selection("weight", self.dual, weight)).follow(document, number)


def words_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """List the first codewords of one weight, each with its start state and its input."""
    side = one_side(document)
    block = side.block
    is_one_word = block.is_one_word and page.is_screen  # an export keeps the columns and rows that programs expect
    if is_one_word and not LISTED_WEIGHT.of(document) and side.trellis.fan <= LISTED.of(document):
        return _all_words_sheet(side, document.selection, work)
    weight = _asked_weight(document, "weight")
    if not weight:
        weight = lightest_weight(block, work) or 0
    total = 0
    if weight <= block.length:
        total = enumerator_up_to(block, weight, work).counts[weight]
    count = min(total, LISTED.of(document))
    if count * block.length > _MAX_SYMBOLS:
        remedy = "List fewer." if block.is_one_word else "List fewer, or lower N."
        raise CodeError(f"{count} words of length {block.length} are too much to list. {remedy}")
    rows: list[tuple[Cell, ...]] = []
    if count:
        for number, path in enumerate(block_paths(side.trellis, block, weight, _FIRST_PATH, count, work), 1):
            rows.append((number, side.name(path[0].source), *_path_cells(side.trellis, path)))
    link = NumberedPath(Selection("weight", side.dual, weight))
    titles = ("word", "start state", "input weight", "input", "codeword")
    table = Table(tuple(Column(plain(title), link=link) for title in titles), rows)
    if is_one_word:  # it has no start state, and the word matters more than its input, which may be long
        kept = [titles.index(title) for title in ("word", "codeword", "input", "input weight")]
        table = Table(tuple(table.columns[i] for i in kept), [tuple(row[i] for i in kept) for row in rows])
    if page.is_screen:
        words = [(weight, number) for number in range(1, len(rows) + 1)]
        table = replace(table, chosen=_selected_row(document.selection, side.dual, words))
    return Sheet(table=table, notes=(*_notes("codeword", weight, total, len(rows)), *feedback_notes(block)))


def _all_words_sheet(side: ShownTrellis, selection: Selection, work: Work) -> Sheet:
    """List every word of a small block code, the lightest first, and mark the selected one."""
    rows: list[tuple[Cell, ...]] = []
    words = []
    for weight, count in enumerate(enumerator_of(side.block, None, work).counts):
        paths = block_paths(side.trellis, side.block, weight, _FIRST_PATH, count, work) if count else ()
        for number, path in enumerate(paths, 1):
            _, message, word = _path_cells(side.trellis, path)
            words.append((weight, number))
            rows.append((len(words), word, weight, message))
    link = _ListedWord(side.dual, tuple(words))
    columns = tuple(Column(plain(title), link=link) for title in ("word", "codeword", "weight", "input"))
    notes = (
        Note(plain(f"All {len(rows)} codewords, the lightest first." if len(rows) > 1 else "The only codeword.")),
        hint("Click a row to see its path. Ctrl+C copies. An export lists the words of one weight."),
    )
    return Sheet(table=Table(columns, rows, chosen=_selected_row(selection, side.dual, words)), notes=notes)


def _selected_row(selection: Selection, dual: bool, words: Sequence[tuple[int, int]]) -> frozenset[int]:
    """Return the row of the selected word, if it is listed. `words` gives each row's weight and its number from 1."""
    if selection.kind != "weight" or selection.dual != dual:
        return frozenset()
    selected = (selection.weight, selection.index)
    return frozenset(row for row, (weight, number) in enumerate(words) if (weight, str(number - 1)) == selected)


def events_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    """List the first error events of one weight, each with its length and its input."""
    side = one_side(document)
    (shown_code,) = shown_codes(document, terminated=False, side=ONE_SIDE.of(document))
    free_distance = spectrum_of(shown_code, 1, work).free_distance
    weight = _asked_weight(document, "event") or free_distance
    terms = max(1, weight - free_distance + 1)
    total = spectrum_of(shown_code, terms, work).events_at(weight) or 0
    count = min(total, LISTED.of(document))
    rows = []
    if count:
        for number, path in enumerate(events_from(side.trellis, weight, _FIRST_PATH, count, work), 1):
            rows.append((number, len(path), *_path_cells(side.trellis, path)))
    link = NumberedPath(Selection("event", side.dual, weight))
    titles = ("event", "sections", "input weight", "input", "output")
    table = Table(tuple(Column(plain(title), link=link) for title in titles), rows)
    return Sheet(table=table, notes=tuple(_notes("event", weight, total, len(rows))))


def _asked_weight(document: Document, kind: str) -> int:
    """Return the option's weight, or else that of a selection on the side that is shown, or else 0.

    The selection must be of this `kind`: "weight" for codewords, or "event".
    """
    if LISTED_WEIGHT.of(document):
        return LISTED_WEIGHT.of(document)
    selection = document.selection
    shows_dual = ONE_SIDE.of(document) == "dual"
    if selection.kind == kind and selection.dual == shows_dual:
        return selection.weight
    return 0


def _written(trellis: Trellis, sections: Iterable[Sequence[int]], symbols_per_section: int) -> str:
    """Write a path's symbols, with a blank between sections unless each section is a single digit."""
    is_single_digit = symbols_per_section <= 1 and trellis.field.order <= 10
    separator = "" if is_single_digit else " "
    return separator.join(map(trellis.spell, sections))


def _path_cells(trellis: Trellis, path: Sequence[Branch]) -> tuple[Cell, ...]:
    """Return the input weight, the input and the output of a path."""
    return (
        sum(symbol != 0 for branch in path for symbol in branch.input),
        _written(trellis, (branch.input for branch in path), trellis.k),
        _written(trellis, (branch.output for branch in path), trellis.n),
    )


def _notes(noun: str, weight: int, total: int, listed: int) -> list[Note]:
    """Say how many paths have this weight, and whether all of them are listed."""
    if total != 1:
        noun += "s"
    notes = [Note(rich(f"${brief_markup(total)}$ {noun} of weight {weight}."))]
    if listed < total:
        notes.append(omission(f"Only the first {listed} are listed."))
    return [*notes, hint("Click a row to see its path. Ctrl+C copies.")]
