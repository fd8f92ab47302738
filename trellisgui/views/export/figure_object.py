"""Defines Figure and FigureTable, the public objects that `trellisgui.figure` gives to programs and notebooks.

A view is one way to look at a code, such as its trellis, and a Kind is the record that declares a view. A Document
holds the user's codes and settings. A Figure pairs a Document with a Kind, and builds that view only when it is asked
for something. The result is a Sheet, which holds a figure, a table or formulas, and notes.

A Work object accompanies each computation, and enforces the limits on time and memory. A doubt is a sentence which
warns that something was assumed or left out.
"""

import base64
import contextlib
import html
import logging
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from trellisgui.computing.work import LongWorkError, Work
from trellisgui.document.document import Document
from trellisgui.document.figure_edits import with_height_of_view
from trellisgui.document.saving import check_writable, write_atomically
from trellisgui.errors import CodeError, warn
from trellisgui.graphics.formats.formula_text import formulas_as_table, latex_equation
from trellisgui.graphics.formats.printing import page_for, prepared
from trellisgui.graphics.formats.table_excerpts import excerpt_of
from trellisgui.graphics.formats.text_tables import as_plain
from trellisgui.graphics.table import Cell, PolynomialInX, PowerOfTen, Table, in_brief
from trellisgui.graphics.text.rich import as_html, as_text
from trellisgui.views.common.declaration import Kind
from trellisgui.views.export.caption import caption_for
from trellisgui.views.export.files import export, printed_sheet

if TYPE_CHECKING:
    import matplotlib.figure

_LOG = logging.getLogger("trellisgui")
_SHOWN_ROWS = 40  # a table displays this many rows, though `rows` has them all
_CAPTION_PATIENCE = 30  # seconds that one step of building a figure may take, if only its caption is wanted
_SCREEN_DPI = 288  # a notebook shows the picture at half its pixels, so that it is sharp on a dense screen
_MAX_SCREEN_PIXELS = 2400  # the greatest width of a picture in a notebook
_MAX_FLOAT_EXPONENT = 300  # a float reaches only to about 10^±308


def _python_value(cell: Cell) -> Any:
    """Convert a table's cell to one of Python's own types.

    A PowerOfTen holds a number by its logarithm. It becomes a float, or a Decimal if no float can hold it.
    """
    if isinstance(cell, PowerOfTen):
        if abs(cell.exponent) < _MAX_FLOAT_EXPONENT:
            return 10**cell.exponent
        return 10 ** Decimal(cell.exponent)
    if isinstance(cell, PolynomialInX):
        return cell.coefficients
    return cell


class FigureTable:
    """A FigureTable holds the numbers behind a figure. It is the value of `Figure.table`.

    It can be indexed, iterated over and measured with `len`, like its `rows`. A notebook displays its first 40 rows.

    Attributes
    ----------
    columns : tuple of str
        The titles of the columns, as plain text.
    rows : tuple of tuple
        The rows, each with one value for each column. A count is an exact `int`. A probability is a `float`, or a
        `decimal.Decimal` if it is too small for that. A polynomial in the weight is the tuple of its coefficients,
        from the constant term upwards. A label is a `str`, an exact ratio is a `fractions.Fraction`, and a value that
        is missing is None.

    Examples
    --------
    >>> from trellisgui import figure
    >>> table = figure("enumerator", "5, 7", N=4, termination="subcode", side="code").table
    >>> [row[:2] for row in table]
    [(0, 1), (5, 2), (6, 1)]
    """

    def __init__(self, table: Table) -> None:
        self._table = table
        self.columns = tuple(as_text(column.title) for column in table.columns)
        self.rows = tuple(tuple(map(_python_value, row)) for row in table.rows)

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, row: int) -> tuple[Any, ...]:
        return self.rows[row]

    def _first_rows(self) -> tuple[list[tuple[Cell, ...]], str]:
        """Return the rows to display, with long values shortened, and a line that says how many more there are."""
        more = ""
        if len(self) > _SHOWN_ROWS:
            more = f"… and {len(self) - _SHOWN_ROWS} more rows"
        return [tuple(map(in_brief, row)) for row in self._table.rows[:_SHOWN_ROWS]], more

    def __repr__(self) -> str:
        rows, more = self._first_rows()
        return (as_plain(replace(self._table, rows=rows)) + more).rstrip()

    def _repr_html_(self) -> str:
        """Return the first rows as HTML, which a notebook displays."""
        rows, more = self._first_rows()
        head = "".join(f"<th>{as_html(column.title)}</th>" for column in self._table.columns)
        body = ""
        for row in rows:
            cells = "".join(f"<td>{html.escape(str(cell))}</td>" for cell in row)
            body += f"<tr>{cells}</tr>"
        # The classes keep MathJax from reading dollar signs in a code's name.
        content = f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody>"
        return f'<table class="tex2jax_ignore mathjax_ignore">{content}</table>{more}'


def _warn(doubts: Sequence[str]) -> None:
    """Raise each doubt as a Python warning, and log it too if the calling program has set up logging."""
    warn(doubts)
    if _LOG.hasHandlers():
        for doubt in doubts:
            _LOG.warning("%s", doubt)


@dataclass(frozen=True, repr=False)
class Figure:
    """A Figure is one view of one or more codes, such as a trellis or a plot of error rates.

    The function `figure` makes it. Nothing is counted until the Figure is saved, displayed or asked for its table, so
    errors and warnings may come only then. Each doubt is raised as a `ReadingWarning`. A notebook displays a Figure as
    a picture, or as formulas or a table if the view has no picture.

    Attributes
    ----------
    caption : str
        A caption that says what is shown, of which codes, and at which N and termination.
    table : FigureTable or None
        The numbers behind the figure, or None for a view that has no table.

    Examples
    --------
    >>> from trellisgui import figure
    >>> events = figure("events", "5, 7")
    >>> print(events.caption)
    Lightest events of the rate-1/2 convolutional code with G(D) = [1+D², 1+D+D²].
    """

    _document: Document
    _kind: Kind

    def __repr__(self) -> str:
        return f"<figure: {as_text(caption_for(self._document, self._kind))}>"

    @property
    def caption(self) -> str:
        """A caption in plain text, which says what is drawn, of which codes, and what is left out.

        The figure is built for this. If that fails or would take long, the caption only names the view and the codes.
        """
        sheet = None
        if self._kind.figure:
            with contextlib.suppress(CodeError, LongWorkError):
                sheet = printed_sheet(self._document, self._kind, Work(patience=_CAPTION_PATIENCE))
        return as_text(caption_for(self._document, self._kind, sheet))

    @cached_property
    def table(self) -> FigureTable | None:
        """The numbers behind the figure, or None for a view that has no table. They are counted on first use."""
        if not self._kind.has_table:
            return None
        work = Work(announce=_LOG.warning)
        sheet = self._kind.sheet(self._document, page_for(self._document.figure), work, for_table=True)
        table = formulas_as_table(sheet.formulas, work) if sheet.formulas else sheet.table
        if table is None:
            raise CodeError(" ".join(as_text(note.text) for note in sheet.notes))
        table, cuts = excerpt_of(table, self._document.figure)
        _warn([as_text(note.text) for note in (*sheet.notes, *cuts) if note.is_warning])
        return FigureTable(table)

    def save(self, path: str | os.PathLike[str], table: bool = False, pages: str | None = None) -> None:
        """Write the figure or its table to a file. An existing file is replaced only once the new one is complete.

        Parameters
        ----------
        path : str or os.PathLike
            The file to write. Its ending picks the format: .pdf, .svg, .eps, .png or .tex for the figure, and .csv,
            .md or .json for the table. The ending .gif gives an animation of a view that has steps, such as
            ``"encoder"`` or ``"viterbi"``.
        table : bool, default False
            Whether a .tex file holds the table, and not the figure.
        pages : str, optional
            What a .pdf file holds in place of the figure: ``"slides"``, a page for each step; or, for ``"viterbi"``,
            ``"exercise"`` or ``"exercise-and-solution"``.

        Returns
        -------
        None

        Raises
        ------
        CodeError
            If the file cannot be written, the view cannot be written in that format, or the work would pass a limit.

        Examples
        --------
        >>> from trellisgui import figure
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "trellis.tex")
        ...     figure("trellis", "5, 7").save(path)
        ...     "tikzpicture" in path.read_text("utf-8")
        True
        """
        if not isinstance(path, str | os.PathLike):
            raise CodeError(f"A file is given by its path, not as {type(path).__name__}.")
        target = Path(os.fsdecode(path))
        check_writable(target)
        ending = target.suffix[1:].lower()
        exported = export(self._document, self._kind, ending, Work(announce=_LOG.warning), bool(table), pages)
        write_atomically(target, exported.data)
        _warn(exported.warnings)

    def to_matplotlib(self) -> "matplotlib.figure.Figure":
        """Draw the figure with matplotlib, so that a program can change it further.

        Returns
        -------
        matplotlib.figure.Figure
            A new figure, which pyplot does not manage and which a notebook displays. Each artist that draws a part of
            a diagram, a series or a guide line has its name as its gid.

        Raises
        ------
        CodeError
            If the view has only a table, or the work would pass a limit.

        Examples
        --------
        >>> from trellisgui import figure
        >>> drawn = figure("spectrum", "5, 7", width=4).to_matplotlib()
        >>> float(drawn.get_figwidth())
        4.0
        """
        from trellisgui.graphics.formats.matplotlib_figure import build_figure, house_style

        work = Work(announce=_LOG.warning)
        settings = with_height_of_view(self._document, self._kind.name).figure
        sheet = printed_sheet(self._document, self._kind, work)
        if sheet.figure is None:
            raise CodeError(f"The view “{self._kind.name}” has no figure. Use its table.")
        job = prepared(sheet.figure, settings)
        _warn([*job.warnings, *(as_text(note.text) for note in sheet.notes if note.is_warning)])
        with house_style():
            return build_figure(job, work)

    def _repr_mimebundle_(self, **_wanted: object) -> tuple[dict[str, object], dict[str, object]]:
        """Return what a notebook displays, and its metadata: a picture, or else formulas, or else the table."""
        work = Work(announce=_LOG.warning)
        settings = self._document.figure
        if self._kind.figure:
            dpi = min(_SCREEN_DPI, int(_MAX_SCREEN_PIXELS / settings.width))
            exported = export(replace(self._document, figure=replace(settings, dpi=dpi)), self._kind, "png", work)
            _warn(exported.warnings)
            picture = base64.b64encode(exported.data).decode()
            return {"image/png": picture}, {"image/png": {"width": round(dpi * settings.width / 2)}}
        if formulas := self._kind.sheet(self._document, page_for(settings), work).formulas:
            return {"text/latex": "\n\n".join(f"${latex_equation(formula)}$" for formula in formulas)}, {}
        if self.table is None:
            return {}, {}
        return {"text/html": self.table._repr_html_()}, {}
