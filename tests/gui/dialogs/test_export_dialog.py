"""The Export dialog says truly what it shows, copies and writes."""

import shlex
import threading

import pypdf
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QApplication

from tests.gui.driver import wait_until
from tests.views.documents import document
from trellisgui.cli.main import main
from trellisgui.computing.work import CancelledError, LongWorkError
from trellisgui.errors import CodeError
from trellisgui.graphics.edits.edit import Edit
from trellisgui.views.catalogue import KINDS
from trellisgui.views.export.files import Exported


def groups(dialog):
    switch = dialog.formats.switch
    return [switch.tabText(index) for index in range(switch.count())]


def switch_to(user, dialog, group):
    switch = dialog.formats.switch
    user.click(switch, switch.tabRect(groups(dialog).index(group)).center())


def test_a_table_is_previewed_captioned_and_saved_and_a_failure_is_told(start, answers, tmp_path):
    user = start(document("(5, 7)", figure={"caption": True}))
    dialog = user.window.command_actions.export_dialog
    dialog.offer(KINDS["enumerator"])
    user.rest().choose(dialog.format, "table.csv")
    assert dialog.preview.text.isVisible() and not dialog.more_panels.isVisible() and not dialog.unselect.isVisible()
    assert dialog.caption.text() == "The whole file." and "Only LaTeX holds" in dialog.figure_caption.text()
    dialog.copy_caption.click()
    assert "N = 8" in QApplication.clipboard().text() and "$" not in QApplication.clipboard().text()

    answers["file"] = tmp_path / "mine.csv"
    user.click(dialog.save)
    assert dialog.caption.text() == f"Saved {answers['file']}"
    assert answers["file"].read_text("utf-8-sig") == dialog.preview.text.toPlainText()
    dialog.command.click()
    assert QApplication.clipboard().text().endswith("-o mine.csv") and dialog.caption.text() == "Copied the command."

    user.choose(dialog.format, "table.tex").click(dialog.command)
    assert QApplication.clipboard().text().endswith("-o enumerator.tex")
    dialog.copy_caption.click()
    assert "$N" in QApplication.clipboard().text() and "Only LaTeX holds" not in dialog.figure_caption.text()
    answers["file"] = tmp_path / "missing" / "mine.tex"
    user.click(dialog.save)
    assert dialog.caption.text() == "mine.tex was not written." and "missing" in user.message()

    outcomes = []
    for setback in (CodeError("No."), LongWorkError(50), CodeError("No."), CancelledError()):
        dialog._no_preview(setback)
        outcomes.append((dialog.save.isEnabled(), dialog.warning.text()[:10]))
    assert outcomes == [(False, "No."), (True, "No preview"), (False, "No."), (True, "")]
    dialog.close()


def test_four_clicks_lead_to_an_exercise_which_the_copied_command_makes_again(user, answers, tmp_path, monkeypatch):
    dialog = user.tab("Decode").click(user.window.diagrams.header.export).window.command_actions.export_dialog
    assert groups(dialog) == ["Figure", "Table", "Slides", "Animation", "Exercise"]
    switch_to(user, dialog, "Exercise")
    answers["file"] = tmp_path / "sheet.pdf"
    user.click(dialog.save).click(dialog.command)
    saved = answers["file"].read_bytes()
    assert [page.extract_text()[:8] for page in pypdf.PdfReader(answers["file"]).pages] == ["Exercise", "Solution"]
    answers["file"].unlink()
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(QApplication.clipboard().text())[1:]) == 0
    assert answers["file"].read_bytes() == saved
    dialog.close()


def test_a_typed_message_gives_an_exercise_with_errors_and_a_refusal_offers_a_zero_tail(user, answers, tmp_path):
    pane = user.tab("Decode").window.diagrams
    bar = pane.bars["decoding"]
    dialog = user.type(bar.message, "110101").click(pane.header.export).window.command_actions.export_dialog
    switch_to(user, dialog, "Exercise")
    assert "two correctable errors" in dialog.caption.text() and not dialog.zero_tail.isVisible()
    answers["file"] = tmp_path / "sheet.pdf"
    user.click(dialog.save)
    assert "Decoded 110101, at distance 2" in pypdf.PdfReader(answers["file"]).pages[1].extract_text()

    bar.other_example.click()
    assert user.rest() and not dialog.save.isEnabled() and dialog.zero_tail.isVisible()
    assert user.click(dialog.zero_tail) and dialog.save.isEnabled() and not dialog.zero_tail.isVisible()
    dialog.close()


def test_the_preview_turns_the_slides_and_the_switch_remembers_each_groups_format(user):
    dialog = user.window.command_actions.export_dialog
    dialog.offer(KINDS["transitions"])
    assert (dialog.kind.name, dialog.format.currentData()) == ("transitions", "table.tex")
    user.choose(dialog.format, "table.md")
    switch_to(user, dialog, "Slides")
    assert dialog.kind.name == "trellis"  # the other mode of the merged view
    switch_to(user, dialog, "Table")
    assert dialog.format.currentData() == "table.md"

    dialog.offer(KINDS["encoder"])
    assert (groups(dialog), dialog.format.currentData()) == (["Figure", "Slides", "Animation"], "pdf")
    user.choose(dialog.format, "animation")
    pager = dialog.preview.pager
    first = pager.page.pixmap.toImage()
    assert groups(dialog)[dialog.formats.switch.currentIndex()] == "Animation"
    assert (pager.number.text(), pager.back.isEnabled(), dialog.caption.text()[:8]) == (
        "Page 1 of 7",
        False,
        "7 frames",
    )
    assert not dialog.settings.preset.isVisible() and dialog.settings.combos["style"].isVisible()
    user.click(pager.forward)
    assert pager.number.text() == "Page 2 of 7" and pager.page.pixmap.toImage() != first
    user.click(pager.back)
    assert pager.page.pixmap.toImage() == first
    dialog.close()


def test_a_cancelled_export_leaves_the_earlier_file(user, answers, tmp_path, monkeypatch):
    dialog = user.command("Export").window.command_actions.export_dialog
    gate = threading.Event()

    def half_done(_document, _kind, _ending, work, *_):
        work.check(0.5)
        gate.wait()
        return Exported(b"new")

    monkeypatch.setattr("trellisgui.gui.dialogs.export.export", half_done)
    answers["file"] = tmp_path / "a.pdf"
    answers["file"].write_bytes(b"old")
    dialog.save.click()
    try:
        wait_until(lambda: dialog.writer.isVisible() and dialog.writer.bar.value() == 50, seconds=20)
        dialog.writer.cancel.click()
    finally:
        gate.set()
    user.rest()
    assert (answers["file"].read_bytes(), dialog.caption.text()) == (b"old", "a.pdf was not written.")
    dialog.close()


def test_the_editor_links_to_the_page_settings_and_both_fit_a_small_screen(start):
    user = start(document("5, 7", figure={"caption": True}), size=(720, 450))
    pane = user.window.results
    user.click(pane.header.edit)
    screen = QRect(0, 0, 720, 450)
    for control in (pane.editor.page, pane.editor.done):
        assert screen.contains(QRect(control.mapTo(user.window, QPoint()), control.size()))
    dialog = user.click(pane.editor.page).window.command_actions.export_dialog
    assert dialog.kind is pane.kind and dialog.settings.combos["legend"].isVisible()
    user.choose(dialog.format, "tex")
    assert screen.contains(dialog.rect())
    dialog.close()


def test_choosing_the_legends_place_resets_it_in_the_panels_and_nowhere_else(start):
    dragged = document("5, 7")
    for view in ("enumerator", "spectrum"):  # only the first is a panel
        dragged = dragged.with_edit(Edit(view, "legend", across=0.5, up=0.5))
    user = start(dragged)
    dialog = user.window.command_actions.export_dialog
    dialog.offer(KINDS["panels"])
    user.choose(dialog.settings.combos["legend"], "below")
    assert [edit.view for edit in user.document.edits] == ["spectrum"]
    dialog.close()
