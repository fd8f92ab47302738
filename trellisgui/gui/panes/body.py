"""This module holds the body of a pane, which lays out the pane's contents and turns clicks on them into edits.

A pane is one of the window's two large areas. It shows one view of the document, which holds the user's codes and
options. A Kind is the declaration of a view, and a Sheet is what the view has built from the document.

A sheet may have a table, a figure (a drawing or a plot), an aside (a second drawing that is linked to the first, such
as the matrix beside a trellis section) and formulas. If it has none of these, or if its notes have headings, the notes
are shown here as running text, called the findings. A Tag says what a shape of a drawing stands for, such as a state or
a branch, and a Link says what a click on a number selects. An IndexedSheet is a sheet whose drawings, its `picture` and
its `aside`, have an index for finding the shape under the pointer.
"""

import math
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, Qt, QUrl, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QSplitter, QTextBrowser, QWidget

from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Chart
from trellisgui.graphics.link import Link
from trellisgui.graphics.shapes.drawing import Tag
from trellisgui.graphics.sheet import Sheet
from trellisgui.graphics.table import Table
from trellisgui.gui.panes.part_switches import PartSwitches
from trellisgui.gui.panes.sheet_builder import IndexedSheet
from trellisgui.gui.rendering.arranging_canvas import ArrangingCanvas
from trellisgui.gui.rendering.canvas import EASY_ZOOM, Canvas
from trellisgui.gui.rendering.formulas import Formulas
from trellisgui.gui.rendering.plot import Plot
from trellisgui.gui.rendering.table import TableView
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import scaled_font, toned
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.notes import explain, notes_as_html
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.gestures import WORKED_KINDS, clicked, with_path_kept
from trellisgui.views.minimal.arrangement import with_column_moved
from trellisgui.views.trellises.one_state import neighbours_at
from trellisgui.views.trellises.section_texture import enlarged_at, frame_for
from trellisgui.views.trellises.side_picture import FEW_STATES

_WIDE_ASPECT = 1.15  # a body that is this much wider than tall sets its parts side by side
_LARGEST_ASIDE_ZOOM = 1.2 * EASY_ZOOM
_LENS_BELOW_ZOOM = 0.75 * EASY_ZOOM  # a smaller trellis is hard to read, so pointing at a state magnifies it

# These lengths are in pixels.
_LEAST_PLOT = 500  # the width that a table tries to leave to the plot beside it
_TABLE_WIDTH_STEP = 30  # so that the plot does not twitch with every digit that the table gains
_SIZE_TOLERANCE = 2  # parts that are this near to their sizes are left alone

# These are shares of the body's width or height.
_TABLE_ABOVE = 0.4  # for a table above the figure, in a tall body
_LEAST_TABLE_LIMIT = 0.3  # a table may take this much even if the plot then gets less than _LEAST_PLOT
_MOST_TABLE_BESIDE_FINDINGS = 0.66
_TABLE_BESIDE_ASIDE = 0.55
_ASIDE_BESIDE_TABLE = 0.45
_LEAST_ASIDE = 0.25  # beside a drawing
_MOST_ASIDE = 0.32

_LEAST_DRAWING_HEIGHT = 90  # points; a flatter drawing counts as this tall when the width is shared out


@guarded
class Body(QSplitter):
    """A Body has one widget for each part that a sheet can have, and hides those that are not needed.

    Only a body that `has_results` has switches for its table and its plot. Any other rarely shows a plot, and makes
    that widget when it is first needed. The `scale` enlarges all text, as for a lecture room. A body that
    `prefers_plot` shows no table beside a plot.
    """

    hinted = Signal(str)  # a description of the shape under the pointer, or "" if there is none

    def __init__(self, context: Context, has_results: bool, scale: float = 1.0, prefers_plot: bool = False) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._store = context.store  # it holds the document, and records edits for Undo
        self._theme = context.theme
        self._scale = scale
        self._prefers_plot = prefers_plot
        self._lens_request = context.jobs.latest_request()
        self.is_current = False  # the sheet matches the document; until then a click would act on the wrong code
        self._shown = IndexedSheet(Sheet())
        self._pointed_at: dict[bool, Tag] = {}  # for the sheet's working: the last tag on the code's and dual's side
        self._held: dict[bool, Tag] = {}  # the same for clicks, which outlast the pointing
        self._before_drag: Document | None = None  # while a column is being dragged: the document before it moved
        self._view_name = ""
        self._table_width = 0
        self._is_sized_by_user = False
        self.table = TableView(context.theme, scale)
        self.formulas = Formulas(context, scale)
        self.prose = QTextBrowser()
        self.prose.setFont(scaled_font(self.prose, scale))
        self.canvas = ArrangingCanvas(context.theme, "Diagram")
        self.canvas.largest_fit *= scale
        self.aside = ArrangingCanvas(context.theme, "Linked diagram")
        self.aside.largest_fit = _LARGEST_ASIDE_ZOOM * scale
        self.plot: Plot | None = None
        self.switches: PartSwitches | None = None  # the header lays them out
        if has_results:
            self.switches = PartSwitches(self, context.preferences)
            self.switches.changed.connect(self._fill)
        self.prose.setAccessibleName("Findings")
        self.prose.document().setDocumentMargin(10)
        self.prose.setOpenLinks(False)
        self.prose.highlighted.connect(self._explain_term)
        self._zoomable: list[Canvas | Plot] = [self.canvas, self.aside]
        self.parts: list[QWidget] = [self.table, *self._zoomable, self.formulas, self.prose]
        for widget in self.parts:
            self.addWidget(widget)
            widget.hide()
        if has_results:
            self._add_plot()
        toned(self, "paper").setHandleWidth(1)
        self.setChildrenCollapsible(False)
        self.splitterMoved.connect(self._keep_sizes)
        for canvas in (self.canvas, self.aside):
            canvas.hovered.connect(partial(self._hover, canvas))
            canvas.clicked.connect(self._click)
            canvas.column_moved.connect(self._move_column)
            canvas.column_dropped.connect(self._drop_column)
        self.table.link_clicked.connect(self._follow)
        context.theme.changed.connect(self._write_findings)

    def _add_plot(self) -> None:
        """Make the widget for plots, hidden, and put it after the two drawings."""
        self.plot = Plot(self._theme, self._scale)
        place = self.parts.index(self.formulas)
        self.insertWidget(place, self.plot)
        self.parts.insert(place, self.plot)
        self._zoomable.append(self.plot)
        self.plot.hide()
        self.plot.link_clicked.connect(self._follow)

    @property
    def has_prose(self) -> bool:
        return not self.prose.isHidden()

    def show_sheet(self, shown: IndexedSheet, kind: Kind) -> bool:
        """Show a sheet of the view `kind`, and return False if that very object is already shown.

        A change of view resets the user's zoom and the sizes that the user gave the parts. The sizes are also reset
        if the number of the table's columns changes, or if a part appears or disappears.
        """
        if shown is self._shown:
            return False
        old_table = self._shown.sheet.table
        new_table = shown.sheet.table
        self._shown = shown
        self._pointed_at.clear()
        self._held.clear()
        self._lens_request.drop()
        if old_table and new_table and len(old_table.columns) != len(new_table.columns):
            self._is_sized_by_user = False
        if self._view_name != kind.name:
            self._view_name = kind.name
            if self.switches:
                self.switches.turn_to(kind)
            self._is_sized_by_user = False
            for widget in self._zoomable:
                widget.fit()
        self._fill()
        return True

    def _fill(self) -> None:
        """Hand each part of the sheet to its widget, and show just those widgets."""
        shown = self._shown
        sheet = shown.sheet
        table, chart = self._table_and_chart()
        self.canvas.show_picture(shown.picture)
        self.aside.show_picture(shown.aside)
        selection = self._store.document.selection
        if selection.kind == "state":
            self.canvas.reveal(selection.source)
        if table:
            self._table_width = self.table.show_table(table)
        if chart and not self.plot:
            self._add_plot()
        if self.plot and chart:
            self.plot.show_chart(chart)
        self.formulas.show_formulas(sheet.formulas)
        has_findings = any(note.tone == "heading" for note in sheet.notes)
        self._set_needed(self.table, table is not None)
        self._set_needed(self.canvas, shown.picture is not None)
        self._set_needed(self.aside, shown.aside is not None)
        if self.plot:
            self._set_needed(self.plot, chart is not None)
        self._set_needed(self.formulas, bool(sheet.formulas))
        self._set_needed(self.prose, has_findings or not shown.has_content)
        self._write_findings()
        self._share_room()

    def _table_and_chart(self) -> tuple[Table | None, Chart | None]:
        """Return the table and the chart to show. Where the sheet has both, the user may have hidden one."""
        sheet = self._shown.sheet
        if not isinstance(sheet.figure, Chart):
            return sheet.table, None
        hidden_part = self.switches.hidden_part if self.switches else ""
        if hidden_part == "table" or self._prefers_plot:
            return None, sheet.figure
        if hidden_part == "plot" and sheet.table:
            return sheet.table, None
        return sheet.table, sheet.figure

    def _set_needed(self, widget: QWidget, is_needed: bool) -> None:
        """Show or hide a part. If that is a change, the sizes that the user gave the parts no longer apply."""
        if widget.isHidden() == is_needed:  # it is hidden but needed, or shown but not needed
            widget.setVisible(is_needed)
            self._is_sized_by_user = False

    def _write_findings(self) -> None:
        if self.has_prose:
            self.prose.setHtml(notes_as_html(self._shown.sheet.notes, self._theme, "<p>"))

    def _explain_term(self, link: QUrl) -> None:
        explain(link.toString())

    def _keep_sizes(self) -> None:
        self._is_sized_by_user = True

    def _share_room(self) -> None:
        """Set the parts side by side in a wide body and one above the other in a tall one, and choose their sizes.

        Sizes that the user has set are kept until the orientation changes.
        """
        is_wide = self.width() > _WIDE_ASPECT * self.height()
        orientation = Qt.Orientation.Horizontal if is_wide else Qt.Orientation.Vertical
        if orientation != self.orientation():
            self.setOrientation(orientation)
        elif self._is_sized_by_user:
            return
        length = self.width() if is_wide else self.height()
        table_size = self._table_size(length, is_wide)
        aside_size = int(length * self._aside_share(is_wide))
        rest = length - table_size - aside_size
        fixed_sizes: dict[QWidget, int] = {self.table: table_size, self.aside: aside_size}
        sizes = [fixed_sizes.get(part, rest) for part in self.parts]
        for part, size, present_size in zip(self.parts, sizes, self.sizes(), strict=True):
            if not part.isHidden() and abs(size - present_size) > _SIZE_TOLERANCE:
                self.setSizes(sizes)
                return

    def _table_size(self, length: int, is_wide: bool) -> int:
        """Return the table's pixels out of `length`, which is the body's width if it is wide and else its height."""
        if self._shown.aside and not self._shown.picture:
            return int(_TABLE_BESIDE_ASIDE * length)
        if self.table.isHidden():
            return 0
        if is_wide:
            return self._width_for_table()
        return int(_TABLE_ABOVE * length)

    def _aside_share(self, is_wide: bool) -> float:
        """Return the aside's share of the body. Beside a drawing, it follows their aspect ratios within limits."""
        picture = self._shown.picture
        aside = self._shown.aside
        if aside is None:
            return 0
        if picture is None:
            return _ASIDE_BESIDE_TABLE
        if not is_wide:
            return _MOST_ASIDE
        picture_aspect = picture.drawing.width / max(picture.drawing.height, _LEAST_DRAWING_HEIGHT)
        aside_aspect = aside.drawing.width / max(aside.drawing.height, _LEAST_DRAWING_HEIGHT)
        return min(max(aside_aspect / (picture_aspect + aside_aspect), _LEAST_ASIDE), _MOST_ASIDE)

    def _width_for_table(self) -> int:
        """Return the width that the table needs, unless that leaves too little for what stands beside it."""
        width = self.width()
        wanted = math.ceil(self._table_width / _TABLE_WIDTH_STEP) * _TABLE_WIDTH_STEP
        if self.has_prose:
            limit = int(_MOST_TABLE_BESIDE_FINDINGS * width)
        else:
            limit = max(int(_LEAST_TABLE_LIMIT * width), min(width - int(self._scale * _LEAST_PLOT), width // 2))
        if wanted <= limit:
            return wanted
        # The table ends at a whole column, since a number that is cut short would read as another.
        return self.table.width_of_whole_columns(limit)

    def event(self, event: QEvent) -> bool:
        """Share out the room again once Qt has handled a change of size."""
        handled = super().event(event)
        if event.type() == QEvent.Type.Resize:
            self._share_room()
        return handled

    def _hover(self, canvas: Canvas, tag: Tag | None) -> None:
        """Highlight what the pointer is on in both drawings, describe it, and magnify it if it is hard to read."""
        self.canvas.light(tag)
        self.aside.light(tag)
        self.hinted.emit(tag.tip if tag else "")
        if self._shown.sheet.working:
            self._work_out(tag)
            return
        self._lens_request.drop()
        if tag and canvas is self.canvas and self.is_current:
            self._magnify(tag)
        else:
            self.canvas.show_enlargement([])

    def _work_out(self, tag: Tag | None) -> None:
        """Have a worker redraw the sheet's working, a sum that is written out for what the user points at.

        Each side keeps the last thing that was pointed at, so that the pointer can go on to the other side. Something
        that was clicked is kept in preference.
        """
        working = self._shown.sheet.working
        picture = self._shown.picture
        if tag and tag.kind in WORKED_KINDS:
            self._pointed_at[tag.dual] = tag
        if working and picture and self._pointed_at:
            tags = [*self._pointed_at.values(), *self._held.values(), *([tag] if tag else [])]
            draw = partial(working, picture.drawing, tags)
            self._lens_request.submit(lambda _: draw(), self.canvas.show_enlargement, lambda _: None)

    def _magnify(self, tag: Tag) -> None:
        """Have a worker draw the butterfly under the pointer, if the drawing has a place for one.

        A butterfly is a set of states that all lead to the same next states, with their branches. If there is no such
        place, a state of a crowded trellis gets a lens instead: a picture of that state and its neighbours.
        """
        canvas = self.canvas
        document = self._store.document
        is_crowded = document.code.entered_states > FEW_STATES or canvas.view.m11() < _LENS_BELOW_ZOOM
        # A request takes the job, what to do with its result, and what to do if it fails, which here is nothing.
        if canvas.picture and frame_for(canvas.picture.drawing, tag):
            draw = partial(enlarged_at, document, canvas.picture.drawing, tag, canvas.pointer_x)
            self._lens_request.submit(lambda _: draw(), canvas.show_enlargement, lambda _: None)
        elif tag.kind == "state" and is_crowded:
            self._lens_request.submit(lambda _: neighbours_at(document, tag), canvas.show_lens, lambda _: None)

    def _edit(self, change: Callable[[Document], Document]) -> None:
        """Apply the change that a click asks for. With Shift held, the selected path stays beside the new one."""
        keeps_path = bool(QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier)
        if self.is_current:
            self._store.edit(lambda document: change(with_path_kept(document) if keeps_path else document))

    def _click(self, tag: Tag) -> None:
        """Apply a click to the document. A click on something that the working is about holds it, or releases it."""
        if tag.kind == "boundary":  # such clicks may come faster than the pictures
            self._store.edit(lambda document: clicked(document, tag))
        elif tag.kind not in WORKED_KINDS:
            self._edit(lambda document: clicked(document, tag))
        elif self._held.pop(tag.dual, None) != tag:
            self._held[tag.dual] = tag

    def _move_column(self, column: int, destination: int) -> None:
        """Reorder the symbols. Only the first move of a drag is a step to undo, however long the drag takes."""
        document = self._store.document
        if max(column, destination) >= document.block.length:  # the picture is still that of a longer code
            return
        moved = with_column_moved(document, column, destination)
        if self._before_drag is None:
            self._before_drag = document
            self._store.set(moved)
        else:
            self._store.look(moved)

    def _drop_column(self) -> None:
        """End a drag. If the column is back where it was, there is nothing to undo."""
        if self._store.document == self._before_drag:
            self._store.undo()
        self._before_drag = None

    def _follow(self, link_and_value: tuple[Link, float]) -> None:
        link, value = link_and_value
        self._edit(lambda document: link.follow(document, value))

    def zoom(self, factor: float | None) -> None:
        """Magnify the plot or the drawing by a factor, or fit it to its room if `factor` is None."""
        view = self.plot if self.plot and self.plot.isVisible() else self.canvas
        if factor is None:
            view.fit()
        else:
            view.zoom(factor)
