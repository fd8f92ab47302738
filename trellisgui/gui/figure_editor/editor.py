"""The figure editor takes the place of a figure in the window while an author prepares that figure for print.

The figure is that of a view, which is one way to show a code, such as its trellis, and is declared by a Kind. The
canvas at the left shows it at its printed proportions. The panel at the right holds the settings of the picked part,
such as a label or a curve. The settings of the page are in the Export dialog, to which the panel has a link.

Each change to a part is stored as an Edit in the document, the record of all that the user has entered. A worker thread
then builds a new EditableFigure, which knows the parts and their shapes. A part is known by a name such as
"axis/x/label". A *note* is a text that the author attaches to a part, and is then a part itself.
"""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QScrollArea, QWidget

from trellisgui.computing.work import CancelledError, LongWorkError, Work, duration
from trellisgui.document.document import Document
from trellisgui.graphics.shapes.geometry import ShapeIndex
from trellisgui.gui.figure_editor.canvas import EditorCanvas
from trellisgui.gui.figure_editor.inspector import Inspector
from trellisgui.gui.panes.sheet_builder import AUTOMATIC_SECONDS, Picture
from trellisgui.gui.state.context import Context
from trellisgui.gui.state.jobs import Setback
from trellisgui.gui.widgets.basic import button, column, combo, label, row, toned, widget_of
from trellisgui.views.common.declaration import Kind
from trellisgui.views.figure_editing import EditableFigure, editable_figure, edits_of, without_edits

_SIDE_PANEL_WIDTHS = (205, 262)  # pixels; it takes a third of the editor's width, within these limits
_MARGINS = (10, 8, 10, 8)  # pixels, inside that panel
_ADVICE = "Click a part to change it. Double-click a text to rewrite it. Drag a label or the legend."


def _build_figure(document: Document, kind: Kind, work: Work) -> tuple[EditableFigure, Picture]:
    """Build a view's figure for editing, and index its drawing for the screen. This runs on a worker."""
    editable = editable_figure(document, kind, work)
    return editable, Picture(editable.drawing, ShapeIndex(editable.drawing))


class FigureEditor(QWidget):
    """The FigureEditor turns what the user does on the canvas and in the Inspector into edits of the document."""

    finished = Signal()
    page_asked = Signal()  # the user wants the settings of the page

    def __init__(self, context: Context, kind: Kind) -> None:
        super().__init__()
        self._store = context.store
        self._request = context.jobs.latest_request()
        self._kind = kind
        self._requested: object = None  # everything that the latest figure depends on
        self._inspected_part: str | None = None
        self._is_note_new = False  # whether a note was just added, whose text box opens once it is drawn
        self.canvas = EditorCanvas(context.theme)
        self.inspector = Inspector(context.theme)
        tip = "The width, height, font size, style, captions and legend are set under Export"
        self.page = toned(button("Page size and style…", tip, self.page_asked.emit), "link")
        self.warning = label(tone="fault", wraps=True)
        self.hidden = combo("Hidden parts", "Show a part again that was hidden", {}, self._show_again)
        self.reset = button(
            "Reset all",
            "Take back every edit of this figure",
            lambda: self._store.edit(lambda document: without_edits(document, self._kind)),
        )
        self.done = button("Done", "Go back to exploring. The edits stay.", self.finished.emit)
        self._advice = label(_ADVICE, "muted", wraps=True)
        layout = row(self.canvas, self._side_panel(), spacing=0)
        layout.setStretch(0, 2)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.canvas.picked.connect(self._show_settings)
        self.canvas.dragged.connect(
            lambda drag: self._edit(lambda editable, document: editable.dragged(document, *drag))
        )
        self.canvas.changed.connect(lambda change: self._change(*change))
        self.inspector.changed.connect(lambda settings: self._change(self.canvas.part, settings))
        self.inspector.note_asked.connect(self._add_note)
        self.inspector.reset_asked.connect(
            lambda: self._edit(lambda editable, document: editable.reset(document, self.canvas.part or ""))
        )

    def _side_panel(self) -> QWidget:
        """Return the panel at the right. On a low screen its settings scroll, and the buttons under them stay."""
        settings = column(self.inspector, self._advice, self.warning, None, self.hidden, margins=_MARGINS, spacing=8)
        area = QScrollArea()
        area.setWidget(toned(widget_of(settings), "rail"))
        area.setWidgetResizable(True)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        buttons = column(row(self.page, None), row(self.reset, None, self.done), margins=_MARGINS)
        panel = toned(widget_of(column(area, buttons, spacing=0)), "rail")
        panel.setMinimumWidth(_SIDE_PANEL_WIDTHS[0])
        panel.setMaximumWidth(_SIDE_PANEL_WIDTHS[1])
        return panel

    @property
    def is_busy(self) -> bool:
        return self._request.is_busy or self.canvas.is_painting

    def show_view(self, kind: Kind) -> None:
        """Show a view's figure, and build it again if anything that it depends on has changed.

        `kind.relevant` gives the part of the document that the view reads, and `document.figure` holds the page's
        settings. A figure that needs a step longer than AUTOMATIC_SECONDS is not built, and `_fail` says so.
        """
        document = self._store.document
        if kind is not self._kind:
            self._kind = kind
            self.canvas.editable = None
            self.canvas.show_picture(None)
            self.canvas.pick(None)
        wanted = (kind, kind.relevant(document), document.figure)
        if wanted != self._requested:
            self._requested = wanted
            self._request.submit(
                lambda work: _build_figure(document, kind, work), self._show_figure, self._fail, AUTOMATIC_SECONDS
            )
        self._show_settings()

    def _show_figure(self, built: tuple[EditableFigure, Picture]) -> None:
        """Show a newly built figure with its warnings. The picked part stays picked if it is still drawn."""
        editable, picture = built
        self.canvas.show_figure(editable, picture)
        self.warning.setText(" ".join(editable.warnings))
        if self.canvas.part and not editable.shapes_of(self.canvas.part):
            self.canvas.pick(None)
        self._show_settings()
        if self._is_note_new:
            self._is_note_new = False
            self.canvas.rewrite()

    def _fail(self, error: Setback) -> None:
        """Clear the canvas, and say why there is no figure."""
        self.canvas.editable = None
        self._requested = None
        self.canvas.show_picture(None)
        self.canvas.pick(None)
        if isinstance(error, LongWorkError):
            self.warning.setText(f"This takes about {duration(error.seconds)}. Press Done, and compute it first.")
        elif isinstance(error, CancelledError):
            self.warning.setText("Cancelled. Press Done and then Edit to draw the figure again.")
        else:
            self.warning.setText(str(error))

    def _show_settings(self) -> None:
        """Fill the side panel for the picked part, and list the hidden parts."""
        document = self._store.document
        editable = self.canvas.editable
        part = self.canvas.part
        self.inspector.setVisible(bool(editable and part))
        self._advice.setVisible(not (editable and part))
        if editable and part:
            self.inspector.show_part(document, editable, part, part != self._inspected_part)
        self._inspected_part = part
        edits = edits_of(document, self._kind)
        with QSignalBlocker(self.hidden):
            self.hidden.clear()
            self.hidden.addItem("Show again…", "")
            for name, edit in edits.items():
                if edit.hidden:
                    self.hidden.addItem(name.replace("/", " ").replace(":", ": ").replace("-", " "), name)
        self.hidden.setVisible(self.hidden.count() > 1)
        self.reset.setEnabled(bool(edits))

    def _edit(self, change: Callable[[EditableFigure, Document], Document], undo_group: str | None = None) -> None:
        """Apply a change that needs the present figure, or do nothing if there is none.

        Changes of one `undo_group` that follow each other quickly are undone together.
        """
        if editable := self.canvas.editable:
            self._store.edit(lambda document: change(editable, document), undo_group)

    def _change(self, part: str | None, settings: dict[str, Any]) -> None:
        """Give a part new settings. Quick successive changes of its text, or of its size, make one step to undo."""
        if part:
            undo_group = f"{part} {next(iter(settings))}" if settings.keys() & {"text", "size"} else None
            self._edit(lambda editable, document: editable.changed(document, part, **settings), undo_group)

    def _show_again(self, part: str) -> None:
        self._change(part, {"hidden": False})

    def _add_note(self) -> None:
        """Attach a new note to the picked part, and pick the note."""

        def add(editable: EditableFigure, document: Document) -> Document:
            document, self.canvas.part = editable.with_note(document, self.canvas.part or "", self.canvas.point)
            self._is_note_new = True
            return document

        self._edit(add)
