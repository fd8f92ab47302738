import io

import pypdf
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QImage
from PySide6.QtWidgets import QApplication, QInputDialog, QMessageBox

from tests.gui.driver import LEFT, PLAIN
from tests.views.documents import document
from trellisgui import load_code, parse_code
from trellisgui.document.saving import save_document
from trellisgui.graphics.palette import DARK
from trellisgui.gui.dialogs.manual import ManualDialog
from trellisgui.gui.state.recovery import SLOTS


def drop(user, path=None, text=None):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))]) if path else data.setText(text)
    user.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
    return user.rest()


def test_save_open_and_recent_files(user, answers, tmp_path):
    answers["file"] = tmp_path / "mine"
    saved = user.enter("lte").command("Save").document
    assert user.window.windowTitle() == "mine.trellis – trellisgui"
    recent = user.command("New").window.menus.menus["Open recent"]
    recent.aboutToShow.emit()
    recent.actions()[0].trigger()
    assert user.rest().document == saved


def test_undoing_past_an_open_does_not_save_over_that_file(user, answers, tmp_path):
    save_document(document("lte"), tmp_path / "a.trellis")
    drop(user, tmp_path / "a.trellis").command("Undo").command("Save")
    assert load_code(tmp_path / "a.trellis") == parse_code("lte")


def test_closing_asks_about_a_changed_file(user, answers, tmp_path):
    answers.update(file=tmp_path / "a.trellis", button=QMessageBox.StandardButton.Cancel)
    user.command("Save").enter("gsm")
    assert not user.window.close()
    answers["button"] = QMessageBox.StandardButton.Save
    assert user.window.close() and load_code(tmp_path / "a.trellis") == parse_code("gsm")


def test_closing_asks_about_a_file_that_was_changed_into_the_first_example(user, answers, tmp_path):
    first = user.document
    answers.update(file=tmp_path / "a.trellis", button=QMessageBox.StandardButton.Cancel)
    user.enter("gsm").command("Save").store.set(first)
    assert not user.rest().window.close()
    answers["button"] = QMessageBox.StandardButton.Save
    assert user.window.close() and load_code(tmp_path / "a.trellis") == first.code


def test_bad_files_and_places_get_a_message_and_change_nothing(user, answers, tmp_path):
    before = user.document
    (tmp_path / "a.trellis").write_text('{"format": "trellisgui", "version": 99}')
    assert "Update trellisgui" in drop(user, tmp_path / "a.trellis").message()
    answers["file"] = tmp_path / "missing" / "a.trellis"
    assert "cannot be written" in user.command("Save").message()
    assert (user.document, user.store.file.path) == (before, None)


def test_dropped_text_and_ambiguous_files(user, tmp_path):
    assert drop(user, text="poly2trellis(7, [171 133])").document.code == parse_code("ccsds")
    (tmp_path / "a.txt").write_text("101 111")
    assert "several ways" in drop(user, tmp_path / "a.txt").window.editor.entry.fault.text()


def test_the_next_start_has_the_work_the_theme_and_the_layout(start):
    first = start().enter("gsm").tab("States").command("Dark")
    first.window.workspace.splitter.moveSplitter(180, 1)
    kept, height = first.rest().document, first.window.diagrams.height()
    first.window.close()
    second = start()
    assert (second.document, second.window.context.theme.palette) == (kept, DARK)
    assert second.window.diagrams.height() == pytest.approx(height, abs=3)


def test_closing_during_the_tour_keeps_the_work_from_before_it(start):
    start().enter("gsm").command("Tour of the paper").window.close()
    assert start().document.listed.name == "GSM"


def test_two_windows_at_once_keep_their_own_work(start):
    first, second = start().enter("gsm"), start().enter("lte")
    first.window.close(), second.window.close()
    assert {start().document.listed.name, start().document.listed.name} == {"GSM", "LTE"}


def test_damaged_settings_and_work_do_not_stop_the_start(start, own_settings_folder):
    (own_settings_folder / "recovery").mkdir()
    (own_settings_folder / "recovery" / "work-0.trellis").write_text("{ half")
    (own_settings_folder / "settings.ini").write_bytes(
        b"[General]\ngeometry=\xff\0\nmemory=nan\ntheme=1,2\nrows=@ByteArray(x)\n[["
    )
    user = start()
    assert "work-0.damaged" in user.message() and user.rows()[1][1] == "16"
    assert (own_settings_folder / "recovery" / "work-0.damaged").read_text() == "{ half"


def test_with_no_writable_home_closing_asks_before_losing_work(start, answers, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("TRELLISGUI_HOME", str(tmp_path / "file" / "home"))
    answers["button"] = QMessageBox.StandardButton.Cancel
    assert not start().enter("gsm").window.close()


def test_copy_figure_puts_png_and_svg_on_the_clipboard(user):
    data = user.command("Dark").tab("Distances").command("Copy figure") and QApplication.clipboard().mimeData()
    image = QImage.fromData(data.data("image/png"))
    assert (image.width(), image.pixelColor(0, 0).name()) == (2091, "#ffffff")
    assert b"<svg" in data.data("image/svg+xml").data() and "Free spectrum" in user.window.status.message.text()


def test_export_previews_saves_and_drops_back(user, answers, tmp_path):
    user.click_cell("5", 1).view("unrolled").click(user.window.diagrams.header.export)
    dialog = user.window.command_actions.export_dialog
    narrow = dialog.preview.picture.width()
    user.choose(dialog.settings.preset, "page")
    assert dialog.preview.picture.width() / narrow == pytest.approx(516 / 252, rel=0.01)
    assert "7.14 ×" in dialog.caption.text()
    answers["file"] = tmp_path / "a.pdf"
    exported = user.click(dialog.save).document
    assert float(pypdf.PdfReader(io.BytesIO(answers["file"].read_bytes())).pages[0].mediabox.width) == pytest.approx(
        514.008
    )
    assert drop(user.enter("lte"), answers["file"]).document == exported


def test_export_of_a_table_and_its_command(user):
    dialog = user.tab("Weights").command("Export").window.command_actions.export_dialog
    user.choose(dialog.format, "table.csv").click(dialog.command)
    assert "5,16,1,16" in dialog.preview.text.toPlainText()
    assert (
        QApplication.clipboard().text()
        == "trellisgui figure enumerator forney-1 -N 16 --termination tail-biting -o enumerator.csv"
    )


def test_a_dense_figure_warns_in_the_preview(start):
    assert (
        "too dense"
        in start(document("best-1/2-m7", section_form="whole"))
        .command("Export")
        .window.command_actions.export_dialog.warning.text()
    )


def test_a_screenshot_at_a_chosen_scale(user, answers, tmp_path, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getDouble", lambda *_: (3, True))
    answers["file"] = tmp_path / "a.png"
    user.command("the diagram")
    assert QImage(str(answers["file"])).size() == user.window.diagrams.size() * 3


def test_the_manual_has_its_pages(user):
    manual = user.command("Manual").window.findChild(ManualDialog)
    for row in range(manual.pages.count()):
        manual.pages.setCurrentRow(row)
        assert len(manual.page.toPlainText()) > 500
    assert manual.pages.count() >= 8


def test_a_lock_from_another_host_does_not_hide_the_last_work(start, own_settings_folder):
    (folder := own_settings_folder / "recovery").mkdir()
    save_document(document("gsm"), folder / "work-3.trellis")
    (folder / "work-3.lock").write_text("4242\npython\nanother-host\n")
    assert start().enter("lte").command("Undo").document.listed.name == "GSM"
    assert (folder / "work-3.lock").exists() and load_code(folder / "work-3.trellis") == parse_code("gsm")


def test_locks_from_other_hosts_cannot_use_up_every_slot(start, own_settings_folder):
    (folder := own_settings_folder / "recovery").mkdir()
    for number in range(SLOTS):
        (folder / f"work-{number}.lock").write_text("4242\npython\nanother-host\n")
    assert start().enter("gsm").window.close()
    assert start().document.listed.name == "GSM"


def test_the_systems_theme_is_followed_unless_one_was_chosen(user):
    changed, theme = QApplication.styleHints().colorSchemeChanged, user.window.context.theme
    changed.emit(Qt.ColorScheme.Dark)
    assert theme.palette is DARK
    user.command("Dark")
    changed.emit(Qt.ColorScheme.Light)
    assert theme.palette is DARK
