"""The window has two panes, one for diagrams and one for results. Each shows one view at a time.

A view is one way to show a code, such as its trellis, and is declared by a Kind (`views/common/declaration.py`). From
the document, which is the record of all that the user has entered, a view builds a Sheet: a figure, a table, formulas
and notes. Only the chosen view is built, although a long computation that the user has started goes on after a turn to
another view.

From top to bottom, a pane has a Header in which the view is chosen, the view's bar of controls if it has one, a Body
that shows the sheet, and a footer with the notes. A Veil dims the body or the notes while they are out of date. The
SheetBuilder has the sheet built on worker threads, and its `offer` is the wording of a button that starts long work.

A bar can say two things of its own. Its *doubts* are warnings about what the user has just done. Its *stale note* says
that the sheet is for other settings than the bar now shows, as after a change to the form of a search.
"""

from functools import partial
from typing import cast

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from trellisgui.document.document import Document
from trellisgui.graphics.sheet import Note, Sheet
from trellisgui.graphics.text.rich import plain
from trellisgui.gui.bars.registry import BAR_CLASSES, bar_name_of, bar_names_of
from trellisgui.gui.bars.search import SearchBar
from trellisgui.gui.bars.selection import SelectionBar
from trellisgui.gui.bars.view_bar import ViewBar
from trellisgui.gui.figure_editor.editor import FigureEditor
from trellisgui.gui.panes.body import Body
from trellisgui.gui.panes.header import Header
from trellisgui.gui.panes.sheet_builder import SheetBuilder
from trellisgui.gui.rendering.canvas import EASY_ZOOM
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import button, column, row, toned, widget_of
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.notes import NotesLine
from trellisgui.gui.widgets.veil import Veil
from trellisgui.gui.widgets.warning_box import WarningBox
from trellisgui.views.catalogue import kinds_in

_RESIZE_DELAY = 60  # milliseconds from the last change of size until the drawing is laid out again
_MINIMUM_SIZE = 320, 130  # pixels
_SIDE_MARGINS = 16  # pixels of the pane's width that are not for the drawing
_HEADER_AND_FOOTER = 62  # pixels of the pane's height that are not for the drawing
_LEAST_DRAWING_WIDTH = 120  # points
_LEAST_DRAWING_HEIGHT = 60


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class Pane(QWidget):
    """A Pane follows the document, has its view built off the main thread, and dims what is out of date.

    While the user edits the figure for printing, a FigureEditor takes the place of everything under the header.
    """

    activated = Signal()  # the user turned to this pane
    editing_changed = Signal()

    def __init__(self, context: Context, name: str) -> None:
        """Make one of the two panes. `name` is "diagram" or "result".

        The field of that name in the document's `view` says which view the pane shows.
        """
        super().__init__()
        self._context = context
        self._store = context.store
        self._name = name
        self._kinds = kinds_in(name)
        self._file = context.store.file  # to notice when another one is opened
        self._is_laid_out = False
        self.kind = self._kinds[0]
        self.builder = SheetBuilder(self, context)
        self.body = Body(context, has_results=name == "result")
        self.header = Header(context, self._kinds, self.body.switches)
        self.notes = NotesLine(context.theme)
        self.compute = button("Compute", "Start the long computation", self.builder.compute_all)
        self.warning = WarningBox("Doubts about this view's data", context.theme)
        bar_names = dict.fromkeys(bar_name for kind in self._kinds for bar_name in bar_names_of(kind))
        self.bars = {bar_name: BAR_CLASSES[bar_name](context) for bar_name in bar_names}
        self.bar: ViewBar | None = None  # the main bar of the present view
        self.editor: FigureEditor | None = None  # made when it is first wanted
        self._content = self._lay_out_content()
        self._layout = column(self.header, self._content, spacing=0)
        self.setLayout(self._layout)
        self.setMinimumSize(*_MINIMUM_SIZE)
        self.veil = Veil(self.body)
        self._notes_veil = Veil(self.notes)
        self._editor_veil: Veil | None = None
        self._resize_timer = QTimer(self, singleShot=True, interval=_RESIZE_DELAY)
        self._connect_signals()

    def _lay_out_content(self) -> QWidget:
        """Return a widget that holds everything under the header."""
        top_bars = [bar for bar in self.bars.values() if bar.place == "top"]
        lower_bars = [bar for bar in self.bars.values() if bar.place == "below"]
        footer_bars = [bar for bar in self.bars.values() if bar.place == "footer"]
        footer = row(self.notes, self.compute, *footer_bars, margins=(10, 1, 6, 0))
        footer.setStretch(0, 1)
        self.body.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        parts = *top_bars, self.warning, self.body, *lower_bars, toned(widget_of(footer), "footer")
        content = column(*parts, spacing=0)
        for part in (self.body, *lower_bars):  # so that a warning takes only the height of its text
            content.setStretchFactor(part, 1)
        return toned(widget_of(content), "paper")

    def _connect_signals(self) -> None:
        """Make the pane follow its own parts and the document."""
        self._resize_timer.timeout.connect(self._refresh)
        self.header.edit_asked.connect(self.toggle_editing)
        self.header.chosen.connect(self.turn_to)
        self.header.tabs.tabBarClicked.connect(self.activated)
        self.body.hinted.connect(self.notes.show_hint)
        self._store.changed.connect(self._refresh)
        self._store.lag_changed.connect(self._dim)
        self.builder.changed.connect(self._show_sheet)
        for bar in self.bars.values():
            bar.stale_note_changed.connect(self._show_sheet)
            bar.doubted.connect(partial(self._show_doubts, bar))

    @property
    def sheet(self) -> Sheet:
        return self.builder.shown.sheet

    @property
    def is_busy(self) -> bool:
        """Tell whether the pane is waiting for one of its timers or is still painting.

        Tests and screenshots wait for that. A sheet that a worker is building does not count, but the figure editor's
        figure does.
        """
        if self.editor and self.is_editing:
            return self.editor.is_busy
        is_waiting = self._resize_timer.isActive() or self.builder.is_waiting or self.veil.is_due
        return is_waiting or self.body.canvas.is_painting or self.body.aside.is_painting

    @property
    def is_editing(self) -> bool:
        return self._content.isHidden()

    @property
    def selection(self) -> SelectionBar | None:
        """The bar whose commands the menus offer for the selected path. Only the pane of diagrams has it."""
        return cast(SelectionBar | None, self.bars.get("selection"))

    @property
    def search(self) -> SearchBar | None:
        """The bar that runs searches. Only the pane of results has it."""
        return cast(SearchBar | None, self.bars.get("search"))

    @property
    def simulation(self) -> ViewBar | None:
        """The bar that runs simulations. Only the pane of results has it."""
        return self.bars.get("simulation")

    def improve(self) -> None:
        """Search the neighbours of the current code for a better one."""
        if self.search:
            self.search.improve()

    def run(self, by: int | None) -> None:
        """Move the encoder or decoder that is shown by `by` steps. If `by` is None, start or pause it.

        Nothing happens if the view shows neither.
        """
        if self.bar is None:
            return
        if by is None:
            self.bar.toggle_playing()
        else:
            self.bar.step_playback(by)

    def toggle_editing(self) -> None:
        """Open the figure editor in place of the view, if the view has a figure, or close the editor again."""
        starts_editing = not self.is_editing
        if starts_editing and not self.kind.figure:
            return
        if self.editor is None:
            self.editor = FigureEditor(self._context, self.kind)
            self.editor.finished.connect(self.toggle_editing)
            self.editor.page_asked.connect(self.header.export_asked)
            self._layout.addWidget(self.editor)
            self._editor_veil = Veil(self.editor.canvas)
            self._dim()
        self.editor.setVisible(starts_editing)
        self._content.setVisible(not starts_editing)
        self.header.edit.setChecked(starts_editing)
        self.editing_changed.emit()
        self._refresh()
        if self.is_editing:
            self.editor.canvas.setFocus()

    def zoom(self, factor: float | None) -> None:
        """Magnify the figure by a factor, or fit it to the pane if `factor` is None."""
        if not (self.editor and self.is_editing):
            self.body.zoom(factor)
        elif factor:
            self.editor.canvas.zoom(factor)
        else:
            self.editor.canvas.fit()

    def turn_to(self, name: str) -> None:
        """Show the view with this name."""
        self._store.look(self._store.document.with_view(**{self._name: name}))
        self.activated.emit()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        """Lay the drawing out for the new size once resizing has stopped, or at once for the pane's first size."""
        self._resize_timer.start(_RESIZE_DELAY if self._is_laid_out else 0)
        self._is_laid_out = True

    def _room(self) -> tuple[float, float]:
        """Return the width and height, in points, that a drawing may take at a zoom that is easy to read.

        EASY_ZOOM is the pixels to a point at that zoom. The width is rounded down to a multiple of 10 and the height to
        one of 5, so that a small change of size only zooms the drawing that is there.
        """
        width = (self.width() - _SIDE_MARGINS) / EASY_ZOOM
        height = (self.height() - _HEADER_AND_FOOTER) / EASY_ZOOM
        return max(_LEAST_DRAWING_WIDTH, width // 10 * 10), max(_LEAST_DRAWING_HEIGHT, height // 5 * 5)

    def _refresh(self, _document: Document | None = None) -> None:
        """Turn to the view that the document names, and ask for its sheet or for its figure to edit.

        An unknown name gives the pane's first view. The figure editor closes if another file has been opened, or if the
        view has no figure.
        """
        document = self._store.document
        view_name = getattr(document.view, self._name)
        kind = next((kind for kind in self._kinds if kind.name == view_name), self._kinds[0])
        if kind is not self.kind:
            self.notes.fold()  # so that one view's long notes do not take the room of the next
        self.kind = kind
        self.header.show_view(self.kind, document)
        self._switch_bar()
        is_other_file = self._store.file is not self._file
        self._file = self._store.file
        if is_other_file:
            self.warning.clear()
        if self.is_editing and (is_other_file or not self.kind.figure):
            self.toggle_editing()
        elif self.editor and self.is_editing:
            self.editor.show_view(self.kind)
        elif self._is_laid_out:
            self.builder.want(self.kind, document, self._room())

    def _switch_bar(self) -> None:
        """Show the present view's bars in place of the last one's, whose warnings go with them."""
        previous = self.bar
        self.bar = self.bars.get(bar_name_of(self.kind) or "")
        if self.bar is not previous:
            self.warning.clear()
        wanted = bar_names_of(self.kind)
        for name in sorted(self.bars, key=wanted.__contains__):  # the old bars go before the new ones come
            if self.bars[name].is_active != (name in wanted):
                self.bars[name].set_active(name in wanted)

    def _show_doubts(self, bar: ViewBar, doubts: list[str]) -> None:
        if bar.is_active:
            self.warning.warn(doubts)

    @property
    def _stale_note(self) -> Note | None:
        """The note by which the bar says that the view is for other settings than the bar's present ones."""
        return self.bar.stale_note if self.bar else None

    def _dim(self) -> None:
        """Dim whatever no longer matches the input. The bar's stale note stays bright, since it gives the reason."""
        # The document lags behind while an editor shows an entry that is faulty or not yet applied.
        lags_behind_input = self._store.lags_behind(self._name)
        is_outdated = lags_behind_input or not self.builder.is_current
        self.veil.set_stale(is_outdated or self._stale_note is not None)
        self._notes_veil.set_stale(is_outdated)
        if self._editor_veil:
            self._editor_veil.set_stale(lags_behind_input)

    def _show_sheet(self) -> None:
        """Show the builder's latest sheet in the body, the footer and the bars."""
        builder = self.builder
        self.body.is_current = builder.is_current
        is_new = self.body.show_sheet(builder.shown, self.kind)
        if is_new and not self._store.lags_behind(self._name) and self._stale_note is None:
            self.veil.set_stale(False)  # under a dragged slider, each newer result is shown bright
        self._dim()
        self.compute.setText(builder.offer or "")
        self.compute.setVisible(builder.offer is not None)
        self._show_notes()
        if builder.is_current:
            for bar in self.bars.values():
                bar.show_sheet(self.sheet if bar.is_active else Sheet())

    def _show_notes(self) -> None:
        """Share out the notes between the bar and the footer.

        They get none while the body shows the notes itself, as running text (its `has_prose`).
        """
        notes = list(self.sheet.notes)
        if self._stale_note:
            notes.insert(0, self._stale_note)
        # A sheet with `pending` seconds is only the first part of a long count.
        if self.sheet.pending and self.builder.is_counting:
            notes.insert(0, Note(plain("Counting the rest…"), "omission"))
        if self.body.has_prose:
            notes = []
        if self.bar:
            is_steady = self.sheet.run > 0 or self.kind.is_for_block_codes  # no step or click may resize the picture
            self.notes.show_notes(self.bar.take_notes(notes), is_steady=is_steady)
        else:
            self.notes.show_notes(notes)
