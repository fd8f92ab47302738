"""Builds the exports that have several pages: a slide for each step of a view, and an exercise with its solution.

A view is one way to look at a code, and a Kind is the record that declares it. A Document holds the user's codes and
settings. Building a view for a Page, the room that it has, gives a Sheet: a figure and its notes. A view with `steps`
shows a process, such as decoding, and the first note of each step's sheet is its narration (see common/steps.py).

The pages have the size of a slide or of a sheet of paper, whatever the settings for printed figures say.
`graphics/formats/slides.py` lays them out as Prints, which are figures at their final size, and `files.py` writes
those. A `Work` limits the time and memory of a computation.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from trellisgui.computing.work import Cost, Work
from trellisgui.document.document import Document
from trellisgui.document.view import Selection
from trellisgui.errors import CodeError, excerpt
from trellisgui.graphics.formats.printing import Print
from trellisgui.graphics.formats.slides import HANDOUT, PROJECTOR, Medium, Slide, laid_out
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing
from trellisgui.graphics.sheet import Sheet
from trellisgui.graphics.text.rich import Rich, as_text, joined, plain
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.options import Option
from trellisgui.views.decoding.exercise import exercise_sheets
from trellisgui.views.export.caption import codes_sentence

# These words are public, as the values of the flag --pages.
SLIDES = "slides"
EXERCISE = "exercise"
SOLVED_EXERCISE = "exercise-and-solution"
PAGES = (SLIDES, EXERCISE, SOLVED_EXERCISE)

MAX_STEPS = 200

_VIEW_WITH_EXERCISE = "viterbi"
_MOST_OMISSIONS = 2
_SECONDS_PER_SHAPE = 1e-3  # to draw it with matplotlib
_BYTES_PER_SHAPE = 1000
_MAX_SHAPES = 600_000  # of all slides together, which take about ten minutes


class Series(NamedTuple):
    """A Series holds the pages of one file, and what the user should be told about them."""

    prints: list[Print]
    warnings: tuple[str, ...]

    @property
    def cost(self) -> Cost:
        """Estimate what it takes to draw all pages."""
        shapes = sum(len(page.figure.shapes) for page in self.prints if isinstance(page.figure, Drawing))
        return Cost(shapes * _SECONDS_PER_SHAPE, shapes * _BYTES_PER_SHAPE)


def pages_of(kind: Kind) -> tuple[str, ...]:
    """Return those of PAGES that can be made of a view."""
    if kind.name == _VIEW_WITH_EXERCISE:
        return PAGES
    if kind.steps and kind.figure == "drawing":
        return (SLIDES,)
    return ()


def wanted_pages(kind: Kind, ending: str, pages: object, table: bool = False) -> str | None:
    """Return which of PAGES a file is to hold, or None for an ordinary figure or table.

    `pages` is the user's choice, or None. The ending "gif" means slides by itself. A CodeError says why a request
    cannot be met.
    """
    if pages is None and ending != "gif":
        return None
    wanted = SLIDES if pages is None else pages
    if not isinstance(wanted, str) or wanted not in PAGES:
        raise CodeError(f"pages is {' or '.join(PAGES)}, not {excerpt(repr(pages))}.")
    if wanted not in pages_of(kind):
        if wanted == SLIDES:
            raise CodeError(f"The view “{kind.name}” draws no steps, so it gives no slides and no animation.")
        raise CodeError(f"The view “{kind.name}” has no exercise. The view “{_VIEW_WITH_EXERCISE}” has.")
    if table:
        raise CodeError("Slides and exercises show a figure. Export the table by itself.")
    if wanted == SLIDES and ending not in ("pdf", "gif"):
        raise CodeError("Slides are written as .pdf, or as an animated .gif.")
    if wanted != SLIDES and ending != "pdf":
        raise CodeError("An exercise is written as .pdf.")
    return wanted


def series_of(document: Document, kind: Kind, pages: str, work: Work) -> Series:
    """Build the pages that one of PAGES names."""
    if kind.is_plotted(document):
        raise CodeError(f"The view “{kind.name}” is a plot here, so it gives no slides and no animation.")
    if pages == SLIDES:
        return _slides(document, kind, work)
    return _exercise(document, kind, pages == SOLVED_EXERCISE, work)


def before_stepping(document: Document, kind: Kind) -> Document:
    """Return the document from which slides start: it has something to step through, and stands at no step."""
    assert kind.steps
    return kind.steps.at(kind.steps.with_example(document), None)


def step_options(document: Document, kind: Kind) -> list[Option[Any]]:
    """Return the options of a view that hold its step, if it keeps that in an option. Slides set those themselves."""
    if kind.steps is None:
        return []
    first = kind.steps.at(document, 0)
    second = kind.steps.at(document, 1)
    return [option for option in kind.options if option.of(first) != option.of(second)]


def _slides(document: Document, kind: Kind, work: Work) -> Series:
    """Build a slide for each step of a view."""
    steps = kind.steps
    assert steps
    document = before_stepping(document, kind)

    def sheet_at(step: int, page: Page) -> Sheet:
        return kind.sheet(steps.at(document, step), page, work.apart())

    largest_page = PROJECTOR.page_at(PROJECTOR.zooms[-1])
    last = sheet_at(0, largest_page).run
    if not last and document.selection.is_path:  # what is selected is no path in this view, so the example takes over
        document = before_stepping(document.with_selection(Selection()), kind)
        last = sheet_at(0, largest_page).run
    if not last:
        raise CodeError("This view has no steps to show for this code.")
    if last > MAX_STEPS:
        raise CodeError(f"There are {last:,} steps, and slides take up to {MAX_STEPS}. Choose a shorter word or path.")

    page, samples = _best_page(PROJECTOR, lambda page: [sheet_at(step, page) for step in (last // 2, last)])
    if (last + 1) * max(len(_drawing_of(sheet).shapes) for sheet in samples) > _MAX_SHAPES:
        raise CodeError(f"{last + 1} slides of so large a figure would take too long. Choose a shorter word or path.")
    sheets = []
    for step in range(last + 1):
        work.check(step / (last + 1))
        sheets.append(sheet_at(step, page))
    subheading = codes_sentence(document, kind)
    slides = [_slide(plain(kind.title), subheading, sheet, sheet.notes[0].text) for sheet in sheets]
    return _series(laid_out(slides, PROJECTOR, document.figure), sheets)


def _exercise(document: Document, kind: Kind, with_solution: bool, work: Work) -> Series:
    """Build the page of an exercise, and perhaps that of its solution. Their remarks hold the rules of decoding."""
    relevant = kind.relevant(document)
    _, sheets = _best_page(HANDOUT, lambda page: exercise_sheets(relevant, page, work))
    if not with_solution:
        sheets = sheets[:1]
    subheading = codes_sentence(document, kind)
    slides = []
    for sheet in sheets:
        words = [note.text for note in sheet.notes if not note.is_warning and note.tone != "hint"]
        slides.append(_slide(sheet.title, subheading, sheet, joined(words, plain(" "))))
    return _series(laid_out(slides, HANDOUT, document.figure), sheets)


def _best_page(medium: Medium, build: Callable[[Page], Sequence[Sheet]]) -> tuple[Page, Sequence[Sheet]]:
    """Return the room in which the sheets have the largest text without leaving anything out, and those sheets.

    If they leave something out or overflow in every room, the first room with the fewest such faults is taken. If
    `build` refuses every room, its reason for refusing the largest is raised.
    """
    trials: list[tuple[int, Page, Sequence[Sheet]]] = []
    for zoom in medium.zooms:
        page = medium.page_at(zoom)
        try:
            sheets = build(page)
        except CodeError:
            if trials or zoom != medium.zooms[-1]:
                continue
            raise
        omissions = sum(note.tone == "omission" for sheet in sheets for note in sheet.notes)
        faults = omissions + sum(not page.fits(_drawing_of(sheet)) for sheet in sheets)
        if not faults:
            return page, sheets
        trials.append((faults, page, sheets))
    _, page, sheets = min(trials, key=lambda trial: trial[0])
    return page, sheets


def _drawing_of(sheet: Sheet) -> Drawing:
    """Return a sheet's drawing. If it has none, its notes say why."""
    if not isinstance(sheet.figure, Drawing):
        raise CodeError(" ".join(as_text(note.text) for note in sheet.notes if note.tone != "hint"))
    return sheet.figure


def _slide(heading: Rich, subheading: Rich, sheet: Sheet, narration: Rich) -> Slide:
    """Make a slide of a sheet. It has no caption, so the small print says what is left out or in doubt."""
    doubts = [note.text for note in sheet.notes if note.is_warning and note.text != narration]
    return Slide(heading, subheading, _drawing_of(sheet), narration, joined(doubts, plain(" ")))


def _series(prints: list[Print], sheets: Sequence[Sheet]) -> Series:
    """Return the pages with the warnings of their layout and of their sheets, each given once.

    Each slide may leave out something else, so only the first few omissions are quoted.
    """
    notes = dict.fromkeys(note for sheet in sheets for note in sheet.notes)
    doubts = [as_text(note.text) for note in notes if note.tone == "warning"]
    omissions = [as_text(note.text) for note in notes if note.tone == "omission"]
    if len(omissions) > _MOST_OMISSIONS:
        omissions[_MOST_OMISSIONS:] = ["The foot of each slide says what it leaves out."]
    return Series(prints, (*prints[0].warnings, *doubts, *omissions))
