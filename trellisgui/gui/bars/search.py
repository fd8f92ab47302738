"""This bar sets up a search for good codes, estimates its size, and runs it. It stands above the table of results.

A Search (`search/question.py`) holds a question (what to look for), the method, a seed, the number of results to keep,
and the progress so far. It runs on a worker thread. Its progress goes into the document, the record that the window
shows and saves, so that it can be cancelled, saved and continued. The *outlook* is a sentence that says how many
candidates there are and estimates how long trying them all would take.

The method "exhaustive" tries every candidate. For a set time, "random" tries seeded draws, and "local" climbs from such
draws to better neighbours. The *neighbours* of a code differ from it in a tap or two.
"""

import math
import time
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QSizePolicy

from trellisgui.codes.code import Code
from trellisgui.computing.work import CancelledError, Work
from trellisgui.document.document import Document
from trellisgui.graphics.sheet import Note
from trellisgui.graphics.text.rich import plain
from trellisgui.gui.bars.search_form import SearchForm
from trellisgui.gui.bars.view_bar import ViewBar
from trellisgui.gui.state.context import Context
from trellisgui.gui.state.jobs import Job, Setback
from trellisgui.gui.widgets.basic import button, column, combo, label, row, show_value, spin, toned, widget_of
from trellisgui.gui.widgets.guard import guarded
from trellisgui.search.question import MAX_KEPT, Method, Question, Search
from trellisgui.search.running import methods_for, search_rounds
from trellisgui.views.search.ranking import answers_question, size_and_cost

_PUBLISH_INTERVAL = 0.3  # seconds between updates of the table while a search runs
_LEAST_WIDTH_FOR_ONE_ROW = 900  # pixels; a narrower bar has its settings in two rows
_DEFAULT_SECONDS = 20
_DEFAULT_KEPT = 10
_STALE_NOTE = Note(plain("These results are for other settings. Press Search for the present ones."), "warning")
_METHODS: dict[Method, str] = {"exhaustive": "Try all", "random": "Random", "local": "Local"}


def _search(search: Search, seconds: float, work: Work) -> Search:
    """Advance a search until it ends or about `seconds` have passed, and return its last state.

    Meanwhile its state is published now and then, which hands it to the main thread.
    """
    last_published = 0.0
    latest = search
    for latest in search_rounds(search, work, seconds):
        if work.publish and time.monotonic() - last_published > _PUBLISH_INTERVAL:
            work.publish(latest)
            last_published = time.monotonic()
    return latest


def _without_progress(search: Search) -> Search:
    """Return a search with the same settings that has not yet begun."""
    return Search(search.question, search.method, search.seed, search.keep)


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class SearchBar(ViewBar):
    """The bar has the form for the question, the choice of method, and one button to search, cancel or continue."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._jobs = context.jobs
        self._job: Job | None = None
        self._outlook_request = context.jobs.latest_request()
        self._outlook_question: Question | None = None  # what the outlook was last requested for
        self._seen_search: Search | None = None  # the settings of the document's search at the last `_fill_form`
        self._seen_code: Code | None = None  # the current code at that time
        self._is_method_chosen = False  # until the user chooses one, the method follows the size of the search
        self.form = SearchForm()
        self.form.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.form.changed.connect(self._show)
        tip = "Try every candidate; or for a set time, seeded draws, or climbs from such draws to better neighbours"
        self.method = combo("Method", tip, {str(key): text for key, text in _METHODS.items()}, self._choose_method)
        self.seconds = spin(
            "Seconds", "How long to search; Continue adds as much", range(1, 10**6), self._show, width=64
        )
        self.seconds.setSuffix(" s")
        self.seed = spin("Seed", "The seed of the random draws", range(10**9), self._show, width=56)
        self.keep = spin("Keep", "How many results the table holds", range(1, MAX_KEPT + 1), self._show, width=50)
        show_value(self.seconds, _DEFAULT_SECONDS)
        show_value(self.keep, _DEFAULT_KEPT)
        self.run = button("Search", "Start, stop or go on with the search", self.toggle)
        self.run.setMinimumWidth(self.fontMetrics().horizontalAdvance("Continue") + 24)
        self.size_and_cost = label(tone="muted", wraps=True)
        self.size_and_cost.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._limits = widget_of(row(label("for"), self.seconds, label(" seed"), self.seed, spacing=4))
        method_row = row(self.form.merit, self.method, self._limits, None)
        self._settings = row(self.form, method_row, spacing=8)
        start = row(self.run, self.size_and_cost, label("keep"), self.keep, spacing=8)
        start.setStretch(1, 1)
        self.setLayout(column(self._settings, start, margins=(8, 4, 8, 4), spacing=3))
        toned(self, "header").setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._store.changed.connect(self._show)
        self._store.drafts_dropped.connect(self._stop)  # after Undo, Redo or Open

    @property
    def is_running(self) -> bool:
        return self._jobs.is_running(self._job)

    def set_active(self, is_active: bool) -> None:
        super().set_active(is_active)
        self._show()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        """Put the method beside the question in a wide bar, and under it in a narrow one."""
        if self.width() > _LEAST_WIDTH_FOR_ONE_ROW:
            self._settings.setDirection(QBoxLayout.Direction.LeftToRight)
        else:
            self._settings.setDirection(QBoxLayout.Direction.TopToBottom)

    def _requested_search(self) -> Search:
        """Return the document's search, with its progress, if it has the bar's settings, and otherwise a new one."""
        document = self._store.document
        method = self.method.currentData()
        seed = 0 if method == "exhaustive" else self.seed.value()
        new_search = Search(self.form.question(document), method, seed, self.keep.value())
        if document.search and _without_progress(document.search) == new_search:
            return document.search
        return new_search

    def improve(self) -> None:
        """Turn to the search, and start it on the current code's neighbours.

        If the code has a CRC, they are ranked by their terminated block codes, and not as convolutional codes.
        """
        self._stop()
        self._store.look(self._store.document.with_view(result="search"))
        show_value(self.form.what, "neighbours")
        if self._store.document.block.crc:
            show_value(self.form.merit, "block")
        self._show()
        self.toggle()

    def toggle(self) -> None:
        """Start or continue the search that the bar describes, or cancel the one that is running."""
        if self.is_running:
            self._stop()
            return
        search = self._requested_search()
        if search.is_finished:
            return
        seconds = math.inf if search.method == "exhaustive" else self.seconds.value()
        job = Job(partial(_search, search, seconds), self._store_progress, self._failed, advanced=self._store_progress)
        self._job = self._jobs.start(job)
        self._seen_search = _without_progress(search)
        self._store.set(replace(self._store.document, search=search))
        self._show()

    def _stop(self) -> None:
        self._jobs.drop(self._job)
        self._show()

    def _store_progress(self, search: Search) -> None:
        self._store.look(replace(self._store.document, search=search))
        self._show()

    def _failed(self, error: Setback) -> None:
        self._show()
        if not isinstance(error, CancelledError):
            self._write_outlook(str(error), is_fault=True)

    def _choose_method(self, _method: str) -> None:
        self._is_method_chosen = True
        self._show()

    def _write_outlook(self, text: str, is_fault: bool) -> None:
        self.size_and_cost.setText(text)
        self.size_and_cost.setProperty("tone", "fault" if is_fault else "muted")
        self.size_and_cost.style().polish(self.size_and_cost)

    def _show_outlook(self, estimate: tuple[str, bool]) -> None:
        """Show the outlook. `estimate` holds its text, and whether there are too many candidates to try them all.

        Unless the user has chosen a method or a search is running, also select the method that suits this size.
        """
        text, is_too_large = estimate
        self._write_outlook(text, is_too_large)
        if not self._is_method_chosen and self._outlook_question and not self.is_running:
            # The first method is the exhaustive one. The last suits a large search best, or is the only one.
            methods = methods_for(self._outlook_question)
            show_value(self.method, methods[-1] if is_too_large else methods[0])
            self._show()

    def _fill_form(self, document: Document) -> None:
        """Fill the form from a search that a file or Undo has brought, or from the code while there is no search."""
        search = _without_progress(document.search) if document.search else None
        if search and search != self._seen_search:
            self.form.show_question(search.question)
            show_value(self.method, search.method)
            show_value(self.seed, search.seed)
            show_value(self.keep, search.keep)
            self._is_method_chosen = search.method != "exhaustive"
        elif not search and document.code != self._seen_code:
            self.form.show_code(document)
        self._seen_search = search
        self._seen_code = document.code

    def _show(self, _changed: object = None) -> None:
        """Bring the whole bar up to date after a change of the document or of a setting, if its view is shown."""
        if not self.is_active:
            return
        document = self._store.document
        self._fill_form(document)
        self.form.arrange(document)
        question = self.form.question(document)
        self._mark_stale(document.search is not None and not answers_question(document.search, question))
        self._offer_methods(question)
        self._request_outlook(question)
        self._label_button()

    def _mark_stale(self, is_stale: bool) -> None:
        """Tell the pane whether the results that it shows answer another question than the form's."""
        note = _STALE_NOTE if is_stale else None
        if note != self.stale_note:
            self.stale_note = note
            self.stale_note_changed.emit()

    def _offer_methods(self, question: Question) -> None:
        """List only the methods that can answer the question, and show the time and seed where they apply."""
        methods = methods_for(question)
        for index, method in enumerate(_METHODS):
            self.method.view().setRowHidden(index, method not in methods)  # type: ignore[attr-defined]
        if self.method.currentData() not in methods:
            show_value(self.method, "exhaustive")
        self.method.setVisible(len(methods) > 1)
        self._limits.setVisible(self.method.currentData() != "exhaustive")

    def _request_outlook(self, question: Question) -> None:
        """Have a worker estimate the size of the search, if the question is new."""
        if question != self._outlook_question:
            self._outlook_question = question
            self._outlook_request.submit(
                lambda work: size_and_cost(question, work.budget),
                self._show_outlook,
                lambda error: self._write_outlook(str(error), is_fault=True),
            )

    def _label_button(self) -> None:
        """Write on the button what a press would do."""
        search = self._requested_search()
        if self.is_running:
            self.run.setText("Cancel")
        elif search.is_finished:
            self.run.setText("Done")
        elif search.parts:  # some of the candidates have been tried
            self.run.setText("Continue")
        else:
            self.run.setText("Search")
        self.run.setEnabled(self.is_running or not search.is_finished)
