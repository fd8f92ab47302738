"""Lists the files that can be made of a view, as the Export dialog offers them.

A view is one way to look at a code, and a Kind is the record that declares it. The window merges some Kinds into one
view, such as a trellis section and its table of transitions. What one of them lacks, a figure or a table, is then
offered from another.
"""

from typing import NamedTuple

from trellisgui.document.document import Document
from trellisgui.views.catalogue import offered_in
from trellisgui.views.common.declaration import Kind
from trellisgui.views.export.pages import EXERCISE, SLIDES, SOLVED_EXERCISE, pages_of


class Format(NamedTuple):
    """A Format is one sort of file. Its `group` says what the file holds, and its `title` also says how."""

    group: str
    title: str
    ending: str
    pages: str | None = None  # for a file of several pages, one of PAGES in `pages.py`

    @property
    def is_table(self) -> bool:
        return self.group == "Table"

    def file_name(self, kind: Kind) -> str:
        """Suggest a name for a view's file, which differs from that of its other files."""
        if self.pages and self.ending == "pdf":
            return f"{kind.name}-{self.pages}.pdf"
        return f"{kind.name}.{self.ending}"


FORMATS = {
    "pdf": Format("Figure", "PDF", "pdf"),
    "svg": Format("Figure", "SVG", "svg"),
    "eps": Format("Figure", "EPS", "eps"),
    "png": Format("Figure", "PNG", "png"),
    "tex": Format("Figure", "LaTeX: TikZ or pgfplots", "tex"),
    "table.tex": Format("Table", "Table: LaTeX", "tex"),
    "table.csv": Format("Table", "Table: CSV", "csv"),
    "table.md": Format("Table", "Table: Markdown", "md"),
    "table.json": Format("Table", "Table: JSON", "json"),
    "slides": Format("Slides", "Slides: PDF", "pdf", SLIDES),
    "animation": Format("Animation", "Animation: GIF", "gif", SLIDES),
    "solved": Format("Exercise", "Exercise and solution: PDF", "pdf", SOLVED_EXERCISE),
    "exercise": Format("Exercise", "Exercise alone: PDF", "pdf", EXERCISE),
}


def _can_give(kind: Kind, form: Format) -> bool:
    if form.pages:
        return form.pages in pages_of(kind)
    if form.is_table:
        return kind.has_table
    return kind.figure is not None


def offers_for(kind: Kind, document: Document) -> dict[str, Kind]:
    """Return the keys of the FORMATS that a view can be exported in, each with the Kind that gives the file."""
    merged = [other for other in offered_in(kind.pane, document) if other.view_title == kind.view_title]
    merged.sort(key=lambda other: other.figure is not None)  # a mode that is only a table is the table of the others
    offers = {}
    for key, form in FORMATS.items():
        if givers := [other for other in (kind, *merged) if _can_give(other, form)]:
            offers[key] = givers[0]
    return offers
