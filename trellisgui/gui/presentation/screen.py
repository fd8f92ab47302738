"""Shows a view full screen with its explanation in large type, and steps through it at the keys of a clicker.

A view is one way to look at a code, and a Kind declares it. A view with `steps` shows a process, such as decoding. The
forward keys go through those steps and then on to the next view. The presentation shows the window's own document, so
the figure can be pointed at and clicked as usual, and the window is at the same place afterwards.
"""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QKeySequence, QResizeEvent, QShortcut
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from trellisgui.document.document import Document
from trellisgui.document.view import Selection
from trellisgui.graphics.sheet import Note
from trellisgui.gui.panes.body import Body
from trellisgui.gui.panes.sheet_builder import SheetBuilder
from trellisgui.gui.presentation.explanation import Explanation
from trellisgui.gui.rendering.canvas import EASY_ZOOM
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import button, column, label, row, toned
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.theme import figure_font
from trellisgui.gui.widgets.veil import Veil
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.declaration import Kind
from trellisgui.views.guide.lecture import explanation_of, heading_of, neighbour

_FORWARD_KEYS = ("Right", "Down", "Space", "PgDown", "Return")
_BACK_KEYS = ("Left", "Up", "PgUp", "Backspace", "Shift+Space")

_PLAIN_HEIGHT = 480  # pixels; on a screen of this height, everything would have its usual size
# These sizes are in pixels at that height.
_TITLE_FONT = 22
_TEXT_FONT = 16
_MARGIN = 16


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class Presentation(QWidget):
    """A Presentation is a window of its own, laid out for the screen that the main window is on."""

    def __init__(self, window: QWidget, context: Context) -> None:
        super().__init__(window, Qt.WindowType.Window)
        self._store = context.store
        self.area = window.screen().geometry()
        self._scale = max(1.0, self.area.height() / _PLAIN_HEIGHT)
        self.kind = KINDS["trellis"]
        self._last_step: int | None = None  # None until the view has been built, and 0 if it has no steps
        self._before_example: Selection | None = None  # the user's selection, while an example input replaces it
        self.builder = SheetBuilder(self, context)
        self.body = Body(context, has_results=True, scale=self._scale, prefers_plot=True)
        self.explanation = Explanation(context.theme, round(self._scale * _TEXT_FONT))
        self._lay_out()
        self._veil = Veil(self.body)
        self.setWindowTitle("Presentation")
        self._bind_keys()
        self._store.changed.connect(self._refresh)
        self.builder.changed.connect(self._show_sheet)

    def _lay_out(self) -> None:
        self.title = self._large_label(_TITLE_FONT, None)
        self.code = self._large_label(_TEXT_FONT, "muted")
        self.code.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.code.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        heading = row(self.title, self.code)
        heading.setStretch(1, 1)
        self.compute = button("Compute", "Start the long computation", self.builder.compute_all)
        self.back = button("‹ Back", "One step back (Left, Up or Page Up)", partial(self.step, -1), "Back")
        self.forward = button("›", "One step on (Right, Down, Space or Page Down)", partial(self.step, 1), "Forward")
        self.leave = button("Leave (Esc)", "Return to the window", self.close, "Leave")
        controls = [toned(control, "flat") for control in (self.back, self.forward, self.leave)]
        footer = row(*controls[:2], self.compute, None, controls[2])
        margin = round(self._scale * _MARGIN)
        layout = column(heading, self.body, self.explanation, footer, margins=(margin, margin // 2, margin, 4))
        layout.setStretchFactor(self.body, 1)
        toned(self, "paper").setLayout(layout)
        for widget in self.findChildren(QWidget):
            widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # or the figure would take the keys for itself

    def _large_label(self, pixels: int, tone: str | None) -> QLabel:
        text = label(tone=tone)
        text.setFont(figure_font(round(self._scale * pixels)))
        return text

    def _bind_keys(self) -> None:
        actions = dict.fromkeys(_FORWARD_KEYS, partial(self.step, 1)) | dict.fromkeys(
            _BACK_KEYS, partial(self.step, -1)
        )
        actions["Home"] = partial(self._go_to, 0)
        actions["End"] = partial(self._go_to, None)
        for key, action in actions.items():
            QShortcut(QKeySequence(key), self).activated.connect(action)
        QShortcut(QKeySequence("Esc"), self).activated.connect(self.close)

    def begin(self, kind: Kind) -> None:
        """Fill the screen with a view, at its first step."""
        self.setGeometry(self.area)  # a display without a window manager would ignore the request for full screen
        self.showFullScreen()
        self.activateWindow()
        self._turn_to(kind, step=0)

    def _turn_to(self, kind: Kind, step: int | None) -> None:
        """Show another view at one of its steps, or finished if `step` is None."""
        document = self._without_example().with_view(**{kind.pane: kind.name})
        if kind.steps:
            document = kind.steps.at(document, step)
        self.kind = kind
        self._last_step = None
        self._store.look(document)
        self._refresh()
        self._show_sheet()

    def _without_example(self) -> Document:
        """Return the document with the user's own selection back, if the example's path is still selected."""
        document = self._store.document
        if self._before_example is not None and document.selection.kind == "input":
            document = document.with_selection(self._before_example)
        self._before_example = None
        return document

    @property
    def _position(self) -> int:
        """Return the step that is shown. The finished picture counts as the last step."""
        last = self._last_step or 0
        step = self.kind.steps.of(self._store.document) if self.kind.steps else None
        return last if step is None else min(step, last)

    def _example(self) -> Document | None:
        """Return the document with an example to step through, if the view needs one and has one."""
        document = self._store.document
        if self.kind.steps and (changed := self.kind.steps.with_example(document)) != document:
            return self.kind.steps.at(changed, 0)
        return None

    def step(self, by: int) -> None:
        """Go one step on (`by` is 1) or back (-1). Past the view's last or first step comes the neighbouring view."""
        if self._last_step is None and self.kind.steps:
            return  # it is not yet known how many steps there are
        document = self._store.document
        if 0 <= self._position + by <= (self._last_step or 0):
            self._go_to(self._position + by)
        elif by > 0 and (example := self._example()):
            self._before_example = document.selection
            self._last_step = None
            self._store.look(example)
        elif by < 0 and self._before_example is not None:
            self._turn_to(self.kind, step=None)
        elif other := neighbour(self.kind, document, by):
            self._turn_to(other, step=0 if by > 0 else None)

    def _go_to(self, step: int | None) -> None:
        if self.kind.steps:
            self._store.look(self.kind.steps.at(self._store.document, step))

    def _refresh(self, _document: Document | None = None) -> None:
        """Ask for the view's sheet. A click in the figure may have opened another view, which is then shown."""
        if not self.isVisible():
            return
        document = self._store.document
        opened = KINDS.get(getattr(document.view, self.kind.pane), self.kind)
        if opened is not self.kind:
            self.kind = opened
            self._last_step = None
        self.title.setText(self.kind.title)
        self.code.setText(heading_of(document))
        zoom = self._scale * EASY_ZOOM
        if layout := self.layout():
            layout.activate()
        self.builder.want(self.kind, document, (self.body.width() // zoom, self.body.height() // zoom))

    def _show_sheet(self) -> None:
        builder = self.builder
        sheet = builder.shown.sheet
        self.body.is_current = builder.is_current
        self.body.show_sheet(builder.shown, self.kind)
        self._veil.set_stale(not builder.is_current)
        self.compute.setText(builder.offer or "")
        self.compute.setVisible(builder.offer is not None)
        self._explain(() if self.body.has_prose else sheet.notes)
        if builder.is_current:
            self._last_step = sheet.run if self.kind.steps else 0
            self.forward.setText(f"{self._what_follows()} ›".replace("&", "&&"))

    def _explain(self, notes: Sequence[Note]) -> None:
        """Write the text under the figure. Once the steps have begun, only their narration and warnings remain."""
        if self.kind.steps and self.kind.steps.of(self._store.document):
            self.explanation.show_text((), [note for note in notes if note.tone != "remark"])
        else:
            self.explanation.show_text(explanation_of(self.kind), notes)

    def _what_follows(self) -> str:
        """Return the words that say where the forward keys lead."""
        if self._position < (self._last_step or 0):
            return "Next step"
        if self._example():
            return "Run the encoder"
        other = neighbour(self.kind, self._store.document, 1)
        return f"Next: {other.title}" if other else "The end"

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._refresh()

    def closeEvent(self, _event: QCloseEvent) -> None:
        self._store.look(self._without_example())
        if window := self.parentWidget():
            window.activateWindow()
