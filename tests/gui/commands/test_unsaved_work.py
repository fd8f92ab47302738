"""Unsaved work is asked about or set aside, whichever way it is left."""

from dataclasses import replace
from unittest.mock import Mock

import pytest
from PySide6.QtWidgets import QMessageBox

from tests.gui.bench import Bench
from tests.views.documents import document
from trellisgui import parse_code
from trellisgui.document.saving import save_document
from trellisgui.gui.commands.files import Files
from trellisgui.gui.state.store import File

Button = QMessageBox.StandardButton
SAVED = document("(5, 7)", 8)
CHANGED = document("(5, 7)", 9)


@pytest.fixture
def bench(qtbot):
    return Bench(qtbot, SAVED)


@pytest.fixture
def files(bench, answers):
    files = Files(bench.window, bench.context, None, Mock())
    yield files
    answers["button"] = Button.Discard
    assert files.close()


def test_new_and_open_stop_at_cancel_and_at_a_save_that_fails(bench, files, answers, tmp_path):
    save_document(document("(13, 17)"), tmp_path / "other.trellis")
    bench.store.open(CHANGED, File(tmp_path / "missing" / "mine.trellis", SAVED))
    for answers["button"] in (Button.Cancel, Button.Save):
        files.new()
        files.open(tmp_path / "other.trellis")
        assert bench.rest().document == CHANGED


def test_a_text_is_read_in_the_chosen_octal_and_is_never_saved_over(bench, files, tmp_path):
    bench.set(SAVED.with_listed(SAVED.listed.with_octal("lsb")))
    (tmp_path / "code.txt").write_text("13, 17")
    files.open(tmp_path / "code.txt")
    assert (bench.rest().document.code, bench.store.file.path) == (parse_code("[1+D+D^3, 1+D+D^2+D^3]"), None)


def test_saving_says_that_a_faulty_entry_is_left_out(bench, files, answers, tmp_path):
    answers["file"] = tmp_path / "mine.trellis"
    bench.store.set_draft(bench.window, True)
    files.save()
    assert bench.said == [f"Saved {answers['file']}, with the last entry that could be read"]


@pytest.mark.parametrize(("present", "keeps_path"), [(SAVED, True), (CHANGED, False)])
def test_discarded_changes_come_back_without_their_file(bench, answers, tmp_path, present, keeps_path):
    path = tmp_path / "mine.trellis"
    bench.store.open(present, File(path, SAVED))
    files = Files(bench.window, bench.context, None, Mock())
    assert files.close()
    files.recovery.keep.assert_called_with(present, path if keeps_path else None)


def test_the_tour_keeps_the_interrupted_work_and_an_edited_step(bench, answers):
    step = document("(13, 17)")
    bench.store.open(step, File(interrupts=bench.store.own_work))
    files = Files(bench.window, bench.context, None, Mock())
    files._timer.timeout.emit()
    bench.store.open(step, replace(bench.store.file))
    bench.set(CHANGED)
    bench.store.open(SAVED, File())
    assert files.close()
    assert files.recovery.keep.call_args_list[0].args == (SAVED, None)
    files.recovery.keep_replaced.assert_called_once_with(CHANGED)
