"""The library, the form of figure settings, the file choosers and the manual."""

from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from tests.gui.bench import Bench, choose, type_over, without_markup
from tests.gui.driver import wait_until
from tests.views.documents import beside, document
from trellisgui import parse_code
from trellisgui.document.figure_edits import with_height_of_view
from trellisgui.graphics.settings import FigureSettings
from trellisgui.gui.dialogs.choosing import choose_source, choose_target
from trellisgui.gui.dialogs.figure_form import FigureForm
from trellisgui.gui.dialogs.library import LibraryDialog
from trellisgui.gui.dialogs.manual import ManualDialog
from trellisgui.gui.dialogs.messages import tell_unexpected
from trellisgui.gui.state.preferences import Preferences


def row_of(dialog, name):
    (item,) = dialog.tree.findItems(name, Qt.MatchFlag.MatchExactly | Qt.MatchFlag.MatchRecursive, 1)
    return item


def test_ticked_codes_with_different_numbers_of_inputs_carry_equal_information(qtbot):
    bench = Bench(qtbot)
    dialog = LibraryDialog(bench.window, bench.store)
    for name in ("lte", "802.11-3/4"):
        dialog.search.setText(name)
        row_of(dialog, name).setCheckState(0, Qt.CheckState.Checked)
    assert dialog.open_button.text() == "Compare these 2"
    dialog.accept()
    assert [listed.code for listed in bench.document.codes] == [parse_code("lte"), parse_code("802.11-3/4")]
    # Of the multiples of k = 3, 39 is the nearest to the 40 bits of an LTE block.
    assert bench.said == [
        "Not every code can carry exactly 40 information bits. At the nearest N, 802.11 rate 3/4 carries 39."
    ]


def test_a_click_ticks_a_row_after_the_keyboard_has_ticked_another(qtbot):
    bench = Bench(qtbot)
    dialog = LibraryDialog(bench.window, bench.store, "ccsds")
    dialog.show()
    dialog.tree.setCurrentItem(row_of(dialog, "ccsds"))
    QTest.keyClick(dialog.tree, Qt.Key.Key_Space)
    other = row_of(dialog, "ccsds-inverted")
    box = dialog.tree.visualItemRect(other)
    states = []
    for place in (box.center(), QPoint(box.left() + 8, box.center().y()), box.center()):  # text, check box, text
        QTest.mouseClick(dialog.tree.viewport(), Qt.MouseButton.LeftButton, pos=place)
        states.append(other.checkState(0) == Qt.CheckState.Checked)
    assert states == [True, False, True]


@pytest.mark.parametrize(
    ("first", "name", "promise"),
    [
        (document(), "gsm", "Opens zero-tail (subcode) with N = 228, as it is used."),
        (document(), "ccsds", "Opens zero-tail (subcode) with N = 64, a length to start from."),
        (
            beside(document(), document("gsm")),
            "lte",
            "Opens tail-biting with N = 8, which the codes in your list share.",
        ),
    ],
)
def test_the_library_says_how_a_code_opens_and_adds_it(qtbot, first, name, promise):
    bench = Bench(qtbot, first)
    dialog = LibraryDialog(bench.window, bench.store, "zzzz")
    assert (dialog.about.text(), dialog.add.isEnabled()) == ("No code has all these words.", False)
    dialog.search.setText(name)
    dialog.tree.setCurrentItem(row_of(dialog, name))
    assert without_markup(dialog.about.text()).endswith(promise)
    dialog.add.click()
    current, *others = (old.code for old in first.codes)
    assert [listed.code for listed in bench.document.codes] == [current, parse_code(name), *others]


def test_generators_that_are_cut_short_end_in_an_ellipsis(qtbot):
    bench = Bench(qtbot)
    for name, is_cut in (("cassini", True), ("lte", False)):
        dialog = LibraryDialog(bench.window, bench.store, name)
        dialog.tree.setCurrentItem(row_of(dialog, name))
        assert dialog.about.text().split("<br>")[1].endswith("…") == is_cut


def test_each_control_of_the_form_sets_its_own_setting(qtbot):
    bench = Bench(qtbot)
    form = bench.show(FigureForm(bench.store))
    form.show_settings("spectrum", {"width", "dpi", "x_min"})
    controls = (form.preset, form.dpi, form.limits["x_min"], form.combos["style"])
    assert [control.isVisible() for control in controls] == [True, True, False, False]
    assert (form.preset.currentData(), form.dpi.value(), form.boxes["embed"].isChecked()) == ("column", 600, True)
    choose(form.preset, "slide")
    choose(form.combos["style"], "mono")
    choose(form.combos["captions"], "both")
    choose(form.combos["numbers"], "scientific")
    form.dpi.setValue(300)
    form.boxes["embed"].click()
    type_over(form.table_ranges["columns"], "2-3")
    type_over(form.limits["y_max"], "-6.5")
    assert bench.document.figure == FigureSettings(
        10,
        font_size=18,
        style="mono",
        captions="both",
        numbers="scientific",
        dpi=300,
        embed=False,
        columns="2-3",
        y_max=-6.5,
    )
    form.lengths["width"].setValue(4.25)
    form.show_settings("spectrum", {"x_min", "y_min"})
    assert (form.limits["x_min"].isVisible(), form.limits["y_min"].isVisible()) == (False, True)
    assert (form.preset.currentData(), form.lengths["font_size"].value()) == ("other", 18)


def test_the_form_reads_a_decimal_comma_and_refuses_a_doubtful_one_in_sight(qtbot):
    bench = Bench(qtbot, document(figure={"x_min": 0}))
    form = bench.show(FigureForm(bench.store))
    bench.store.changed.connect(lambda: form.show_settings("spectrum", {"x_min"}))
    field = form.limits["x_min"]
    bench.store.changed.emit(bench.document)
    assert field.text() == "0"
    bench.window.activateWindow()
    field.setFocus()
    wait_until(field.hasFocus, seconds=5)
    for text, value in (("0,001", 0.001), ("1,000", None), ("-2,5", -2.5), ("2e12", None), ("1e12", 1e12)):
        type_over(field, text)
        assert (field.text(), field.isVisible(), bench.document.figure.x_min) == (text, True, value)
        assert form.fault.isVisible() == (value is None)


def test_a_height_belongs_to_its_view_and_steps_over_what_is_too_low(qtbot):
    bench = Bench(qtbot)
    form = bench.show(FigureForm(bench.store))
    heights = []
    for typed in (0.25, 0.5, 0.25):
        form.show_settings("spectrum", {"height"})
        form.lengths["height"].setValue(typed)
        heights.append([with_height_of_view(bench.document, view).figure.height for view in ("spectrum", "trellis")])
    assert heights == [[2, None], [0.5, None], [None, None]]


@pytest.mark.parametrize(
    ("typed", "button", "chosen"),
    [("new", "No", "new.png"), ("NEW.PNG", "No", "NEW.PNG"), ("old", "Yes", "old.png"), ("old", "No", None)],
)
def test_a_missing_ending_is_added_but_overwrites_nothing_unasked(qapp, answers, tmp_path, typed, button, chosen):
    (tmp_path / "old.png").touch()
    answers.update(file=tmp_path / typed, button=QMessageBox.StandardButton[button])
    assert choose_target(None, Preferences(is_remembered=False), "Save", "a.png") == (chosen and tmp_path / chosen)


def test_the_folder_of_a_chosen_file_is_remembered(answers):
    preferences = Preferences(is_remembered=False)
    for name, chosen in (("codes/a.txt", Path("codes/a.txt")), ("", None)):
        answers["file"] = name
        assert (choose_source(None, preferences), preferences.text("folder")) == (chosen, "codes")


def test_the_manual_fits_the_window_and_follows_only_its_own_links(qtbot):
    window = Bench(qtbot).window
    manual = ManualDialog(window)
    assert manual.size().toTuple() == (900 - 24, 640)
    for link in ("decoding.md#top", "elsewhere.md"):
        manual.page.anchorClicked.emit(QUrl(link))
        assert "The encoder runs as entered" in manual.page.toPlainText()


def test_repeated_bugs_open_one_box_but_are_all_printed(qtbot, capsys):
    window = Bench(qtbot).window
    for text in ("first", "second"):
        tell_unexpected(window, ValueError(text))
    (box,) = window.findChildren(QMessageBox)
    assert "ValueError: first" in box.detailedText() and "ValueError: second" in capsys.readouterr().err
