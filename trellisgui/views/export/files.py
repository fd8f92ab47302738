"""Turns a view of a document into the bytes of a file. The window, the command line and `Figure.save` all export here.

A view is one way to look at a code, such as its trellis, and a Kind is the record that declares a view. A Document
holds the user's codes and settings. Building a view gives a Sheet: a figure, a table or formulas, and some notes. A
figure is a Drawing, made of shapes, or a Chart, which is a plot. `work` limits the time and memory of the computation.

The file's ending, given without its dot, picks the writer in `graphics/formats/`. Only "tex" can hold either the figure
or the table. Unless the settings forbid it, a figure or a .tex table carries a copy of the document, its "source", so
that it can be opened again. `pages` asks for a file of several pages, slides or an exercise, which `pages.py` builds.

A note's tone says what it is, such as a warning or a hint. `excerpt` shortens a text for a message, whereas
`excerpt_of` cuts a table to the rows and columns that the user chose. The setting `caption` asks for the sentences
under the whole figure, and `captions` controls the labels inside it, such as (a) and (b) under its panels.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.document.embedding import embedded
from trellisgui.document.figure_edits import with_height_of_view
from trellisgui.errors import CodeError, excerpt
from trellisgui.graphics.charts.chart import Chart
from trellisgui.graphics.formats.formula_text import formulas_as_latex, formulas_as_table
from trellisgui.graphics.formats.latex_tables import as_latex_table, latex_notes, rows_on_one_page
from trellisgui.graphics.formats.pgfplots import thinned, thinning
from trellisgui.graphics.formats.plain_text import as_comment, notes_as_comment
from trellisgui.graphics.formats.printing import page_for, prepared
from trellisgui.graphics.formats.table_excerpts import excerpt_of
from trellisgui.graphics.formats.text_tables import as_csv, as_json, as_markdown
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.shapes.drawing import SMALL, Drawing, Line
from trellisgui.graphics.sheet import Note, Sheet, omission, warning
from trellisgui.graphics.table import Table
from trellisgui.graphics.text.author_markup import from_markup
from trellisgui.graphics.text.metrics import FONT_SIZE, has_glyph
from trellisgui.graphics.text.rich import Rich, as_text
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.inputs import Input
from trellisgui.views.export.caption import caption_for
from trellisgui.views.export.latex_files import latex_figure_file, latex_table_file, missing_glyph_notes
from trellisgui.views.export.pages import SLIDES, pages_of, series_of, wanted_pages
from trellisgui.views.weights.lightest_words import LISTED

FIGURE_FORMATS = ("pdf", "svg", "eps", "png", "tex")
TABLE_FORMATS = ("tex", "csv", "md", "json")

_POINTS_PER_INCH = 72


class Exported(NamedTuple):
    """This holds the content of an exported file, and what the user should be told about it."""

    data: bytes
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # the view's other notes, if the format has no place for them
    has_captions: bool = False  # whether the drawing holds captions of its own, which the setting `captions` controls
    caption: Rich = ()  # the sentences that an author prints under the figure, or above the table


def _endings(formats: Sequence[str]) -> str:
    """List two or more formats in words, such as ".csv, .md or .json"."""
    return ", ".join(f".{ending}" for ending in formats[:-1]) + f" or .{formats[-1]}"


def wants_table(kind: Kind, ending: str, table: bool) -> bool:
    """Tell whether a file with this ending is to hold the view's table, and not its figure.

    `table` asks for the table, which matters for "tex". If the view cannot be written as asked, the CodeError names
    formats that would do.
    """
    figures = FIGURE_FORMATS if kind.figure else ()
    tables = TABLE_FORMATS if kind.has_table else ()
    if ending not in (*FIGURE_FORMATS, *TABLE_FORMATS):
        possible = list(dict.fromkeys((*figures, *tables)))
        if SLIDES in pages_of(kind):
            possible.append("gif")
        raise CodeError(f"{excerpt('.' + ending)} names no format. End the file's name in {_endings(possible)}.")
    is_table = table or ending not in figures
    if is_table and not tables:
        raise CodeError(f"The view “{kind.name}” has no table. Write its figure, as {_endings(figures)}.")
    if is_table and ending not in tables:
        raise CodeError(f"A table or formula cannot be written as .{ending}. Choose {_endings(tables)}.")
    return is_table


def settings_for(kind: Kind, ending: str, is_table: bool, pages: str | None = None) -> set[str]:
    """Return the names of the fields of FigureSettings that may affect this output."""
    if pages:
        return {"style", "embed"} if pages == SLIDES and ending == "pdf" else {"style"}
    used = {"caption"}
    if ending == "tex":
        used |= {"standalone", "embed"}
    if is_table:
        used |= {"numbers", "rows", "columns"}
        if ending == "tex":
            used |= {"width", "font_size"}
        return used
    used |= {"width", "height", "font_size", "style", "transparent", "embed"}
    if kind.has_panels:
        used.add("legend")
    if kind.figure == "drawing":
        used.add("captions")
    else:
        used |= {"legend", "x_min", "x_max", "y_min", "y_max"}
    if ending == "png":
        used.add("dpi")
    return used


def export(
    document: Document, kind: Kind, ending: str, work: Work, table: bool = False, pages: str | None = None
) -> Exported:
    """Return one view as a file. `table` asks for its table where the ending could mean its figure too."""
    if pages := wanted_pages(kind, ending, pages, table):
        return _pages_file(document, kind, ending, pages, work)
    if not wants_table(kind, ending, table):
        return export_figure(document, kind, [ending], work)[0]
    text, warnings, notes = table_text(document, kind, ending, work)
    caption = caption_for(document, kind)
    if ending == "tex":
        text = latex_table_file(text, caption, document, kind) + _source_comment(document, kind)
    encoding = "utf-8"
    if ending == "csv" and not text.isascii():
        encoding = "utf-8-sig"  # spreadsheets need the byte-order mark to read symbols such as ⊥
    return Exported(text.encode(encoding), warnings, notes, caption=caption)


def _pages_file(document: Document, kind: Kind, ending: str, pages: str, work: Work) -> Exported:
    """Write slides or an exercise. An exercise never carries its source, which would give the answer away."""
    from trellisgui.graphics.formats.matplotlib_pages import as_gif, as_pdf  # matplotlib is slow to import

    series = series_of(document, kind, pages, work)
    work.admit(series.cost, "Drawing these pages", "Choose a shorter word or path.")
    if ending == "gif":
        data = as_gif(series.prints, work)
    else:
        data = as_pdf(series.prints, _source(document, kind) if pages == SLIDES else None, work)
    return Exported(data, series.warnings + _typeface_warnings(series.prints[-1].figure))


def export_figure(document: Document, kind: Kind, endings: Sequence[str], work: Work) -> list[Exported]:
    """Return the view's figure in each of several formats. The view is built only once."""
    sheet = printed_sheet(document, kind, work)
    return [_figure_file(document, kind, sheet, ending, work) for ending in endings]


def printed_sheet(document: Document, kind: Kind, work: Work) -> Sheet:
    """Build the view for the page that the document's settings describe."""
    return kind.sheet(document, page_for(with_height_of_view(document, kind.name).figure), work)


def _figure_file(document: Document, kind: Kind, sheet: Sheet, ending: str, work: Work) -> Exported:
    """Lay out the sheet's figure for print, and write it in one format, with the notes as its description."""
    if ending == "tex":
        sheet = _thinned_for_latex(sheet)
    if sheet.figure is None:
        raise CodeError(" ".join(_as_texts(sheet.notes)))
    job = prepared(sheet.figure, with_height_of_view(document, kind.name).figure)
    warnings = (*job.warnings, *_as_texts([note for note in sheet.notes if note.is_warning]))
    has_captions = _has_captions(job.figure)
    description = " ".join(_as_texts(sheet.notes))
    caption = caption_for(document, kind, sheet)
    if ending == "tex":
        text = latex_figure_file(job, caption, document, kind)
        text += notes_as_comment(description) + _source_comment(document, kind)
        warnings += _as_texts(missing_glyph_notes(text))
        return Exported(text.encode(), warnings, has_captions=has_captions, caption=caption)
    from trellisgui.graphics.formats.matplotlib_figure import render  # matplotlib is slow to import

    warnings += _typeface_warnings(job.figure)
    data = render(job, ending, _source(document, kind), description, work)
    return Exported(data, warnings, has_captions=has_captions, caption=caption)


def _thinned_for_latex(sheet: Sheet) -> Sheet:
    """Leave out points of a chart that has more than pgfplots can hold, and say so in a note."""
    if not isinstance(sheet.figure, Chart) or (step := thinning(sheet.figure)) <= 1:
        return sheet
    chart = replace(sheet.figure, series=tuple(thinned(series, step) for series in sheet.figure.series))
    notes = (*sheet.notes, omission(f"Only one point in {step} is drawn."))
    return replace(sheet, figure=chart, notes=notes)


def _has_captions(figure: Drawing | Chart) -> bool:
    """Tell whether a figure has captions inside it, such as (a) and (b) under its panels."""
    return isinstance(figure, Drawing) and any(shape.part.startswith("caption/") for shape in figure.shapes)


def _typeface_warnings(figure: Drawing | Chart) -> tuple[str, ...]:
    """Return a warning that names the figure's characters which its typeface lacks, if there are any."""
    characters = set("".join(run.text for text in _texts(figure) for run in text))
    missing = "".join(character for character in sorted(characters) if not has_glyph(character))
    if not missing:
        return ()
    return (f"The figure's typeface lacks {excerpt(missing)}. Use other letters if they show as boxes.",)


class TableText(NamedTuple):
    """This holds a table as text, the warnings about it, and the other notes if its format has no place for them."""

    text: str
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


def _written(table: Table, notes: Sequence[Rich], ending: str, settings: FigureSettings) -> str:
    """Write a table and its notes in the format that the ending names."""
    if ending == "tex":
        font_size = settings.font_size * SMALL / FONT_SIZE  # a table is set as small as a figure's secondary text
        return as_latex_table(table, notes, _POINTS_PER_INCH * settings.width, font_size)
    if ending == "csv":
        return as_csv(table)  # a note would be read as a row
    if ending == "md":
        return as_markdown(table, notes)
    return as_json(table, notes)


def _listing_for_one_page(document: Document, kind: Kind, sheet: Sheet, work: Work) -> Sheet:
    """Build a list of paths again with as many rows as fit one page of LaTeX. Any other sheet is returned as it is.

    The option LISTED is the number of paths to list. The list also stays if the user has changed that or chosen rows.
    """
    settings = document.figure
    is_chosen = LISTED.of(document) != LISTED.default or settings.rows.strip()
    if LISTED not in kind.options or is_chosen or sheet.table is None:
        return sheet
    table, _ = excerpt_of(sheet.table, settings)
    fitting = rows_on_one_page(table, _POINTS_PER_INCH * settings.width, settings.font_size * SMALL / FONT_SIZE)
    return kind.sheet(LISTED.set(document, fitting), page_for(settings), work, for_table=True)


def table_text(document: Document, kind: Kind, ending: str, work: Work) -> TableText:
    """Return the view's table or formulas as text. LaTeX comes without caption and preamble, ready to be pasted."""
    wants_table(kind, ending, table=True)  # refuses a format that cannot hold a table
    settings = document.figure
    sheet = kind.sheet(document, page_for(settings), work, for_table=True)
    if ending == "tex":
        sheet = _listing_for_one_page(document, kind, sheet, work)
    notes = [note for note in sheet.notes if note.tone != "hint"]  # a hint speaks of clicking in the window
    if settings.caption and ending == "tex":
        caption = caption_for(document, kind)
        notes = [note for note in notes if note.text != caption]  # so that it is not printed twice
    if sheet.formulas and ending == "tex":
        if settings.rows or settings.columns or settings.numbers != "exact":
            notes.append(warning("Formulas are written whole, whichever rows, columns and numbers are chosen."))
        text = formulas_as_latex(sheet.formulas, _POINTS_PER_INCH * settings.width, work)
        text += latex_notes([note.text for note in notes])
    else:
        table, cuts = excerpt_of(_table_of(sheet, work), settings)
        notes += cuts
        text = _written(table, [note.text for note in notes], ending, settings)
    if ending == "tex":
        notes += missing_glyph_notes(text)
    warnings = _as_texts([note for note in notes if note.is_warning])
    if ending == "csv":
        return TableText(text, warnings, _as_texts([note for note in notes if not note.is_warning]))
    return TableText(text, warnings, ())


def _table_of(sheet: Sheet, work: Work) -> Table:
    """Return the sheet's formulas as a table, or else its table. If it has neither, its notes say why."""
    if sheet.formulas:
        return formulas_as_table(sheet.formulas, work)
    if sheet.table is None:
        raise CodeError(" ".join(_as_texts(sheet.notes)))
    return sheet.table


def _as_texts(notes: Sequence[Note]) -> tuple[str, ...]:
    """Return the notes as plain text, without the hints, which speak of clicking in the window."""
    return tuple(as_text(note.text) for note in notes if note.tone != "hint")


def _source(document: Document, kind: Kind) -> str | None:
    """Return the packed document that the file carries, set to open at this view, or None if none is wanted."""
    if not document.figure.embed:
        return None
    if Input.CAPTURE not in kind.reads(document):  # a figure of something else need not carry the received data
        document = replace(document, capture=None)
    return embedded(document.with_view(**{kind.pane: kind.name}))


def _source_comment(document: Document, kind: Kind) -> str:
    """Return the packed document as a LaTeX comment, or nothing if none is wanted."""
    return as_comment(source) if (source := _source(document, kind)) else ""


def _texts(figure: Drawing | Chart) -> Iterator[Rich]:
    """Yield the texts of a figure that may hold characters which the user typed."""
    if isinstance(figure, Chart):
        yield from (series.name for series in figure.series)
        yield from (from_markup(edit.text or "") for edit in figure.edits)
    else:
        yield from (shape.text for shape in figure.shapes if not isinstance(shape, Line))
