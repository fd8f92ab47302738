"""This module holds the Export dialog, which shows the settings of the page beside a preview of the file.

The document is the record of the user's codes, options and figure settings, and the store holds the present one. A view
is one of the program's displays of it, and a Kind is a view's declaration. A Format is a sort of file that can be made
of a view: a figure, a table, slides, an animation or an exercise. The preview and the saved file are both made on a
worker thread by `views/export/`, as on the command line. A Setback is the exception with which such a job ends if it
fails, would take too long, or is cancelled. `kind.relevant(document)` keeps only the parts of the document that the
view reads. The selection is the path or state that the user has clicked, which figures highlight.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QScrollArea, QWidget

from trellisgui.codes.termination import SUBCODE, TAIL_BITING
from trellisgui.computing.work import LongWorkError, duration
from trellisgui.document.document import Document
from trellisgui.document.view import Selection
from trellisgui.graphics.formats.latex_text import as_latex
from trellisgui.graphics.text.rich import Rich, as_html, as_text
from trellisgui.gui.dialogs.choosing import choose_target
from trellisgui.gui.dialogs.export_formats import FormatChooser
from trellisgui.gui.dialogs.export_preview import Preview
from trellisgui.gui.dialogs.export_progress import FileWriter
from trellisgui.gui.dialogs.figure_form import FigureForm
from trellisgui.gui.dialogs.messages import tell
from trellisgui.gui.dialogs.sizing import resize_within
from trellisgui.gui.panes.options import OptionRows, offered
from trellisgui.gui.state.context import Context
from trellisgui.gui.state.jobs import Setback
from trellisgui.gui.widgets.basic import button, column, label, row, toned, widget_of
from trellisgui.gui.widgets.guard import guarded
from trellisgui.views.catalogue import PANELS
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.example_termination import as_decoded, with_word_terminated
from trellisgui.views.export.caption import caption_for
from trellisgui.views.export.command import command_for, needs_document
from trellisgui.views.export.files import Exported, export, settings_for
from trellisgui.views.export.offers import FORMATS, Format, offers_for
from trellisgui.views.export.pages import Series, series_of, step_options

_PATIENCE = 6  # seconds; a preview that is expected to take longer is not made
_MAX_PREVIEW = 20_000  # bytes of a table that the preview shows
_SIZE = (1110, 580)  # pixels, if the main window is large enough
_FORM_WIDTH = 290  # pixels
_SCROLL_BAR_ROOM = 4  # pixels between the form and its scroll bar
# Screens may misreport their dots per inch. Outside these limits, the usual value is assumed.
_LEAST_SCREEN_DPI = 60
_MOST_SCREEN_DPI = 250
_USUAL_SCREEN_DPI = 96
# The line of status for each format that has pages, by its key in FORMATS.
_ABOUT_PAGES = {
    "slides": "{count} slides of 16:9, one for each step.",
    "animation": "{count} frames, which play in a loop.",
    "solved": "Two A4 pages. To hand out the first without the solution, choose the format “Exercise alone”.",
    "exercise": "One A4 page. Nothing in this file gives the answer away.",
}
_ABOUT_ADDED_ERRORS = (
    "Your message gets up to two correctable errors. To choose them, close this and click symbols of the received word."
)


@guarded
class ExportDialog(QDialog):
    """This dialog exports one view. `add_panel` is called to add a view to the figure with panels (a), (b), ..."""

    def __init__(self, parent: QWidget, context: Context, add_panel: Callable[[Kind], object]) -> None:
        super().__init__(parent)
        self._context = context
        self._store = context.store
        self._previewing = context.jobs.latest_request()
        self._add_panel = add_panel
        self._offers: dict[str, Kind] = {}  # the keys of the formats that apply, each with the Kind that gives the file
        self._saved_names: dict[str, str] = {}  # for each suggested name of a file, the one that the user gave it last
        self._caption_text: Rich = ()
        self.setWindowTitle("Export")
        self.formats = FormatChooser(self)
        self.format = self.formats.list
        self.heading = label(tone="heading")
        self.preview = Preview(context.jobs)
        self.writer = FileWriter(context.jobs)
        form = self._make_form()
        self._make_remarks()
        status = row(self.caption, self.unselect, self.zero_tail, self.writer)
        status.setStretchFactor(self.caption, 1)
        right = column(self.preview, self.figure_caption, status, self.warning)
        right.setStretchFactor(self.preview, 1)
        top = row(self.heading, self.formats.switch, None, spacing=12)
        self.heading.setFixedWidth(_FORM_WIDTH)
        self.setLayout(column(top, row(form, right, spacing=12), self._make_buttons(), margins=(12, 10, 12, 10)))
        self.setTabOrder(self.formats.switch, self.format)
        self.formats.chosen.connect(self._refresh)
        self._store.changed.connect(self._refresh)
        self.finished.connect(self._previewing.drop)
        self.finished.connect(self.preview.pager.stop)

    def _make_form(self) -> QScrollArea:
        """Return the controls for the file's format, the view's options and the page, which scroll on a low screen."""
        tip = "Set this view beside others, as (a), (b), (c) of one figure"
        self.more_panels = toned(button("+ Panel", tip, self._make_panels, "Add a panel"), "link")
        self.settings = FigureForm(self._store)
        self.settings.form.insertRow(0, "Format", self.format)
        self.settings.form.insertRow(1, "", self.more_panels)
        self.options = OptionRows(self.settings.form, self._store, first=1)
        area = QScrollArea()
        area.setWidget(widget_of(column(self.settings, None, margins=(0, 0, _SCROLL_BAR_ROOM, 0))))
        area.setWidgetResizable(True)
        area.setFixedWidth(_FORM_WIDTH)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        return area

    def _make_remarks(self) -> None:
        """Create the lines under the preview: the figure's caption, a line of status, and the warnings."""
        self.caption = label(tone="muted", wraps=True)  # the line of status; the figure's caption is `figure_caption`
        self.warning = label(tone="fault", wraps=True)
        tip = "What you picked or typed in the window is drawn too. This clears it, and Undo brings it back."
        self.unselect = toned(button("Clear the selection", tip, self._clear_selection), "link")
        tip = "Only the word to decode changes; the code keeps its termination in the other views"
        self.zero_tail = button("Use zero-tail", tip, self._use_zero_tail)
        self.figure_caption = label(wraps=True, is_html=True)
        self.figure_caption.setAccessibleName("Caption")

    def _make_buttons(self) -> QDialogButtonBox:
        """Return the row of buttons, connected to what they do."""
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.save = buttons.addButton("Save…", QDialogButtonBox.ButtonRole.ActionRole)
        self.command = buttons.addButton("Copy command", QDialogButtonBox.ButtonRole.HelpRole)
        self.command.setToolTip("Copy the command line that makes this file again")
        self.copy_caption = buttons.addButton("Copy caption", QDialogButtonBox.ButtonRole.HelpRole)
        self.copy_caption.setToolTip("A sentence that states the code, N and the termination")
        self.copy_caption.clicked.connect(self._copy_caption)
        self.save.clicked.connect(self._save)
        self.command.clicked.connect(self._copy_command)
        buttons.rejected.connect(self.reject)
        return buttons

    def offer(self, kind: Kind) -> None:
        """Open the dialog on this view's figure, or on its table if it has no figure."""
        self._offers = offers_for(kind, self._store.document)
        self.formats.offer(self._offers, "Figure" if kind.figure else "Table")
        if not self.isVisible() and (window := self.parentWidget()):
            resize_within(self, window, *_SIZE)
        self.open()
        self.save.setFocus()
        self._refresh()

    @property
    def kind(self) -> Kind:
        """Return the Kind that gives the chosen file."""
        return self._offers[self.formats.key]

    @property
    def _form(self) -> Format:
        return FORMATS[self.formats.key]

    def _clear_selection(self) -> None:
        self._store.set(self._store.document.with_selection(Selection()))

    def _use_zero_tail(self) -> None:
        self._store.set(with_word_terminated(self._store.document, SUBCODE))

    def _make_panels(self) -> None:
        """Add the chosen view to the figure with panels, and turn to that figure."""
        self._add_panel(self.kind)
        self.offer(PANELS)

    def _show_controls(self) -> None:
        """Show the controls that bear on the chosen file, and set the order of the Tab key.

        Of the view's options, these are the prominent ones and its choice of labels.
        """
        kind = self.kind
        form = self._form
        document = self._store.document
        self.heading.setText(kind.title)
        options = [] if form.group == "Exercise" else offered(kind, document)  # an exercise chooses its own labels
        if form.pages:
            options = [option for option in options if option not in step_options(document, kind)]
        self.options.put([option for option in options if option.is_prominent or option.flag == "--labels"])
        self.settings.form.setRowVisible(self.more_panels, form.group == "Figure" and not kind.has_panels)
        for before, after in pairwise([self.format, *self.options.controls.values(), self.more_panels]):
            self.setTabOrder(before, after)
        used = settings_for(kind.as_printed(document), form.ending, form.is_table, form.pages)
        self.settings.show_settings(kind.name, used)
        self.unselect.setVisible(not form.is_table and kind.relevant(document).selection.kind != "none")
        is_tail_biting = as_decoded(document).termination == TAIL_BITING and not document.code.is_block
        self.zero_tail.setVisible(form.group == "Exercise" and is_tail_biting)
        self.copy_caption.setEnabled(not form.pages)

    def _refresh(self) -> None:
        """Bring the controls up to date with the document and the chosen format, and ask for a new preview."""
        if not self.isVisible():
            return
        kind = self.kind
        form = self._form
        document = self._store.document
        self._show_controls()
        self.preview.set_stale()
        self._show_caption(caption_for(document, kind))  # a first version, until the preview brings the full one
        submit = partial(self._previewing.submit, failed=self._no_preview, patience=_PATIENCE)
        if form.pages:
            self.caption.setText("Laying out the pages…")
            self.warning.clear()
            submit(partial(series_of, document, kind, form.pages), self._preview_pages)
        elif form.is_table:
            submit(partial(export, document, kind, form.ending, table=True), self._preview_table)
        else:  # every format of figure is previewed as a PNG with the screen's resolution
            document = replace(document, figure=replace(document.figure, dpi=self._screen_dpi(), embed=False))
            submit(partial(export, document, kind, "png"), partial(self._preview_picture, document))

    def _show_caption(self, caption: Rich) -> None:
        """Keep the figure's caption for copying, and show it under the preview if the user has asked for one."""
        self._caption_text = caption
        is_wanted = self._store.document.figure.caption and not self._form.pages
        text = ""
        if is_wanted:
            text = as_html(caption)
            if self._form.ending != "tex":
                text += " <i>Only LaTeX holds a caption; for this file, use Copy caption.</i>"
        self.figure_caption.setText(text)
        self.figure_caption.setVisible(is_wanted)

    def _screen_dpi(self) -> int:
        """Return the resolution at which an inch of the figure is an inch on this screen."""
        dpi = self.screen().physicalDotsPerInch()
        if not _LEAST_SCREEN_DPI < dpi < _MOST_SCREEN_DPI:
            dpi = _USUAL_SCREEN_DPI
        return round(dpi * self.devicePixelRatioF())

    def _show_outcome(self, status: str, remarks: tuple[str, ...], can_save: bool = True) -> None:
        """Write the two lines under the preview."""
        self.caption.setText(status)
        self.warning.setText(" ".join(remarks))
        self.warning.setVisible(bool(self.warning.text()))
        self.save.setEnabled(can_save)

    def _preview_table(self, exported: Exported) -> None:
        """Show the beginning of a table with its warnings, and with the notes that its format has no place for."""
        data = exported.data
        self.preview.show_text(data[:_MAX_PREVIEW].decode("utf-8-sig", "ignore"))  # the cut may split a character
        self._show_caption(exported.caption)
        status = "The beginning of the file." if len(data) > _MAX_PREVIEW else "The whole file."
        self._show_outcome(status, exported.warnings + exported.notes)

    def _preview_picture(self, document: Document, exported: Exported) -> None:
        """Show a picture with its warnings, and state its size in inches."""
        height = self.preview.show_picture(exported.data) / document.figure.dpi
        self._show_caption(exported.caption)
        status = f"True size: {document.figure.width:.2f} × {height:.2f} in."
        if self._form.ending == "tex":
            status += " LaTeX sets the text in your document's typeface."
        self._show_outcome(status, exported.warnings)

    def _preview_pages(self, series: Series) -> None:
        self.preview.show_pages(series.prints)
        status = _ABOUT_PAGES[self.formats.key].format(count=len(series.prints))
        if self._form.group == "Exercise" and self._store.document.transmission.is_bare_message:
            status += f" {_ABOUT_ADDED_ERRORS}"
        self._show_outcome(status, series.warnings)

    def _no_preview(self, error: Setback) -> None:
        """Say why there is no preview. Saving stays possible if the preview was only too slow, or cancelled."""
        self.preview.show_nothing()
        if isinstance(error, LongWorkError):
            reason = f"No preview, since this takes about {duration(error.seconds)}. Saving computes it."
            self._show_outcome("", (reason, "A smaller N or a maximum weight makes it quicker."))
        else:
            self._show_outcome("", (str(error),), can_save=not str(error))  # only a cancelled preview has no message

    def _save(self) -> None:
        """Ask for a file, and queue the job that writes it."""
        kind = self.kind
        form = self._form
        document = self._store.document
        if not (path := choose_target(self, self._context.preferences, "Export", form.file_name(kind))):
            return
        self._saved_names[form.file_name(kind)] = path.name
        self.caption.setText(f"Writing {path.name}…")
        self.writer.write(
            path,
            lambda work: export(document, kind, form.ending, work, form.is_table, form.pages).data,
            partial(self._saved, path),
            partial(self._not_saved, path),
        )

    def _saved(self, path: Path) -> None:
        self.caption.setText(f"Saved {path}")
        self._store.said.emit(f"Exported {path}")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Ignore Enter, so that confirming a field does not also press the dialog's default button."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def _not_saved(self, path: Path, error: Setback) -> None:
        """Say that a file was not written, and why. The dialog may have been closed meanwhile."""
        self.caption.setText(f"{path.name} was not written.")
        self._store.said.emit(f"{path.name} was not written.")
        if not str(error):  # the user cancelled it
            return
        window = self.parentWidget()
        if window and not self.isVisible():
            tell(window, str(error))
        else:
            tell(self, str(error))

    def _copy_caption(self) -> None:
        """Copy the figure's caption, as LaTeX for the formats that usually go into a LaTeX document."""
        caption = self._caption_text
        is_latex = self._form.ending in ("tex", "pdf", "eps")
        QGuiApplication.clipboard().setText(as_latex(caption) if is_latex else as_text(caption))
        self.caption.setText("Copied the caption as LaTeX." if is_latex else "Copied the caption.")

    def _copy_command(self) -> None:
        """Copy the command line that makes the same file again."""
        kind = self.kind
        form = self._form
        store = self._store
        output = self._saved_names.get(form.file_name(kind), form.file_name(kind))
        saved = store.file.path.name if store.file.path else "exploration.trellis"
        QGuiApplication.clipboard().setText(command_for(store.document, kind, output, form.is_table, saved, form.pages))
        if needs_document(store.document, kind, form.pages) and store.file.saved != store.document:
            self.caption.setText(f"Copied the command. It reads {saved}, so save the document under that name.")
        else:
            self.caption.setText("Copied the command.")
