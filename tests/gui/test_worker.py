import subprocess
import sys
import threading

import pytest
from numba.core.event import trigger_event
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

import trellisgui.computing.compiling  # noqa: F401, for it listens to numba
from tests.gui.driver import wait_until
from tests.views.documents import document
from trellisgui.computing.cache import RESULTS
from trellisgui.computing.work import Cost
from trellisgui.gui.dialogs.messages import tell_unexpected
from trellisgui.gui.panes.sheet_builder import indexed
from trellisgui.views.common import enumerators
from trellisgui.views.common.links import WordsOfWeight
from trellisgui.views.export.files import export

LONG = document("75063, 56711", 200)


def begin_long_work(user):
    pane = user.window.results
    pane.compute.click()
    wait_until(user.window.status.progress.isVisible)
    return pane


def test_the_newest_request_wins(user):
    latest_request, gate, delivered = user.window.context.jobs.latest_request(), threading.Event(), []
    started = threading.Event()
    latest_request.submit(lambda _: started.set() or gate.wait(), delivered.append, delivered.append)
    started.wait()
    latest_request.submit(
        lambda _: (10**40, threading.current_thread() is threading.main_thread()), delivered.append, delivered.append
    )
    user.rest()
    gate.set()
    user.rest()
    assert delivered == [(10**40, False)]


def test_an_old_result_is_dimmed_and_takes_no_clicks(user, monkeypatch):
    gate, pane = threading.Event(), user.window.results
    with monkeypatch.context() as patch:
        patch.setattr("trellisgui.gui.panes.sheet_builder.indexed", lambda sheet: gate.wait() and indexed(sheet))
        user.store.set(user.document.with_block(sections=5))
        wait_until(pane.veil.isVisible)
        user.result.table.link_clicked.emit((WordsOfWeight(0, False), 5))
    assert user.document.selection.kind == "none"
    user.store.set(user.document.with_block(sections=4))
    gate.set()
    assert "(8, 4, 2)" in user.rest().notes() and not pane.veil.isVisible()


def test_long_work_shows_low_weights_and_a_button_and_can_be_cancelled(start):
    user = start(document("5261, 7173", 600, side="code"))
    assert user.rows()[1][0] == "15" and "Compute the rest, about" in user.window.results.compute.text()
    pane = begin_long_work(user)
    user.click(user.window.status.cancel)
    wait_until(lambda: not any(thread.name.startswith("trellisgui-kernel") for thread in threading.enumerate()))
    assert pane.compute.isVisible() and user.rows()[1][0] == "15" and not user.window.status.progress.isVisible()


def test_closing_in_mid_computation_leaves_no_thread(start):
    user = start(LONG)
    begin_long_work(user)
    assert user.window.close()
    assert not any(thread.name.startswith("trellisgui") for thread in threading.enumerate())


def test_work_past_the_budget_names_what_would_fit(start):
    user = start(document(sections=10**9))
    assert user.rows()[1][:2] == ["5", "1000000000"] and "would fit: N up to" in user.notes()


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_told_and_the_work_survives(user, monkeypatch, capsys):
    monkeypatch.setattr(sys, "excepthook", lambda _kind, error, _trace: tell_unexpected(user.window, error))
    with monkeypatch.context() as patch:
        patch.setattr(
            "trellisgui.gui.panes.sheet_builder.indexed", lambda sheet: 1 / 0 if sheet.table else indexed(sheet)
        )
        user.type(user.window.editor.block.sections, "7")
    (box,) = user.window.findChildren(QMessageBox)
    assert "Your work is unharmed" in box.text() and "ZeroDivisionError" in capsys.readouterr().err
    QTest.keyClick(box, Qt.Key.Key_Escape)
    assert not box.isVisible()
    assert "(8, 4, 2)" in user.type(user.window.editor.block.sections, "4").notes()


@pytest.mark.qt_no_exception_capture
def test_an_error_inside_a_qt_event_is_told_too(user, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", lambda _kind, error, _trace: tell_unexpected(user.window, error))
    with monkeypatch.context() as patch:
        patch.setattr(user.diagram.canvas, "fit", lambda: 1 / 0)
        user.diagram.canvas.resize(300, 200)
    assert "Your work is unharmed" in user.message()


@pytest.fixture
def slow_counts(monkeypatch):
    """Whole enumerators claim an hour, and each waits for its turn from the test."""
    turns, count, begun = threading.Semaphore(0), enumerators.count_codewords, []

    def slowly(block, max_weight, work, **options):
        if max_weight is None:
            work.admit(Cost(3600, 0), "This", "")
            begun.append(block)
            while not turns.acquire(timeout=0.01):
                work.check()
        return count(block, max_weight, work, **options)

    RESULTS.clear()
    monkeypatch.setattr(enumerators, "count_codewords", slowly)
    return turns, begun


def test_long_work_outlasts_all_that_does_not_change_what_it_counts(slow_counts, start):
    (turns, begun), user = slow_counts, start()
    pane = begin_long_work(user)
    for change in ({"labels": "weight"}, {"result": "spectrum"}, {"result": "enumerator"}, {"diagram": "states"}):
        user.store.set(user.document.with_view(**change))
        wait_until(lambda: pane.builder.is_current)
    user.result.table.link_clicked.emit((WordsOfWeight(0, False), 5))
    wait_until(lambda: pane.builder.is_current)
    assert not pane.compute.isVisible()
    turns.release(2)
    assert "MacWilliams identity holds" in user.rest().notes() and len(begun) == 2


def test_long_work_shows_its_parts_and_ends_with_its_inputs(slow_counts, start):
    (turns, begun), user = slow_counts, start()
    pane = begin_long_work(user)
    turns.release()
    wait_until(lambda: user.rows()[-1][0] == "26" and len(begun) == 2)
    assert len(user.rows()[0]) == 3  # the dual is still being counted
    user.store.set(user.document.with_block(sections=20))
    assert user.rest().window.results.compute.isVisible() and not pane.builder.is_counting


@pytest.mark.parametrize("first", [document(result="enumerator"), document("[1]", result="spectrum", side="dual")])
def test_while_computing_no_other_view_and_no_old_error_shows(start, monkeypatch, first):
    user, gate = start(first), threading.Event()
    assert user.notes()
    with monkeypatch.context() as patch:
        patch.setattr("trellisgui.gui.panes.sheet_builder.indexed", lambda sheet: gate.wait() and indexed(sheet))
        user.store.set(document(result="spectrum"))
        shown = user.notes(), user.result.table.isVisible(), user.result.plot.isVisible()
        gate.set()
        user.rest()
    assert shown == ("", False, False)


def test_a_second_export_waits_for_the_first(user, answers, tmp_path, monkeypatch):
    dialog, gate = user.command("Export").window.command_actions.export_dialog, threading.Event()
    monkeypatch.setattr("trellisgui.gui.dialogs.export.export", lambda *given: gate.wait() and export(*given))
    for name in "ab":
        answers["file"] = tmp_path / f"{name}.pdf"
        dialog.save.click()
    answers["button"] = QMessageBox.StandardButton.Cancel
    is_closed = user.window.close()
    gate.set()
    user.rest()
    assert not is_closed and sorted(path.name for path in tmp_path.iterdir()) == ["a.pdf", "b.pdf"]


def test_the_window_starts_without_loading_the_compiler():
    check = "import sys, trellisgui.gui.app; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0


def test_a_first_compilation_is_named_in_place_of_an_estimate(user):
    gate, seen = threading.Event(), []
    user.window.context.jobs.latest_request().submit(lambda _: gate.wait(), seen.append, seen.append)
    with trigger_event("numba:compile"):
        wait_until(lambda: "Compiling" in user.window.status.left.text())
    wait_until(lambda: user.window.status.left.text() == "Working")
    gate.set()
    assert user.rest() and seen == [True]
