"""The bars of the selection, the search, the simulation and the tour, each without a window."""

from collections import defaultdict
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QInputDialog

from tests.gui.bench import Bench, choose, heard, without_markup
from tests.views.documents import document
from trellisgui.codes.crc import Crc
from trellisgui.document.view import Selection
from trellisgui.graphics.sheet import Sheet
from trellisgui.gui.bars import search
from trellisgui.gui.bars.panels import PanelsBar
from trellisgui.gui.bars.search_form import SearchForm
from trellisgui.gui.bars.selection import SelectionBar
from trellisgui.gui.bars.simulation import SimulationBar
from trellisgui.gui.bars.tour import TourBar
from trellisgui.search.question import BestCodes, BestCrcs, Neighbours, Search


def opened(qtbot, bar_class, first=None):
    bench = Bench(qtbot, first)
    bar = bench.show(bar_class(bench.context))
    bar.set_active(True)
    return bench.rest(), bar


def test_paths_are_counted_from_one_and_wrap_round(qtbot, monkeypatch):
    bench, bar = opened(qtbot, SelectionBar, document(selection=Selection("weight", weight=5, index="6", step=2)))
    bar.show_sheet(Sheet(steps=5, run=3))
    assert (bar.number.text(), bar.isVisible(), bar.list.isVisible()) == ("2", True, True)
    indices = []
    for button in (bar.previous, bar.previous, bar.next):
        button.click()
        indices.append(bench.document.selection.index)
    for text in (" 4 ", "x", "²"):
        bar.number.setText(text)
        bar.number.returnPressed.emit()
        indices.append(bench.document.selection.index)
    assert (indices, bench.document.selection.step) == (["0", "4", "0", "3", "3", "3"], None)
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: (" best ", True))
    bar.name_path()
    bar.keep.click()
    assert [path.name for path in bench.document.selection.kept] == ["best"]
    bar.show_sheet(Sheet())
    assert [widget.isVisible() for widget in (bar, bar.play, bar.number, bar.keep)] == [True, False, False, False]
    bar.clear.click()
    bar.show_sheet(Sheet())
    assert not bar.isVisible()


@pytest.mark.parametrize(("step", "by", "after"), [(None, 1, 1), (None, -1, 3), (1, 1, 2), (9, -1, 2), (3, 1, 3)])
def test_the_encoder_steps_within_its_path(qtbot, step, by, after):
    bench, bar = opened(qtbot, SelectionBar, document(selection=Selection("weight", step=step)))
    bar.show_sheet(Sheet(run=3))
    bar.step_playback(by)
    assert (bench.document.selection.step, bench.store.can_undo) == (after, False)


@pytest.mark.parametrize(("step", "played"), [(None, [0, 1, 2]), (1, [1, 2]), (2, [0, 1, 2]), (3, [0, 1, 2])])
def test_playing_starts_over_at_the_end_of_the_path_or_of_the_input(qtbot, step, played):
    typed = Selection("input", inputs=((1,), (0,)), step=step)
    bench, bar = opened(qtbot, SelectionBar, document(selection=typed))
    bar.show_sheet(Sheet(run=3))
    bar.toggle_playing()
    for expected in played:
        assert (bench.document.selection.step, bar._play_timer.isActive()) == (expected, True)
        bar._play_timer.timeout.emit()
    assert (bench.document.selection.step, bar._play_timer.isActive()) == (3, False)


def test_the_form_asks_about_the_current_block(qtbot):
    bench = Bench(qtbot, document("(13, 17)", 20, "subcode").with_block(crc=Crc(0x13)))
    form, block = bench.show(SearchForm()), bench.document.block
    form.show_code(bench.document)
    choose(form.what, "crc")
    form.arrange(bench.document)
    assert form.question(bench.document) == BestCrcs(block.code, 20, block.termination, 4)
    assert [field.isVisible() for field in (form.degree, form.k, form.period, form.merit)] == [
        True,
        False,
        False,
        False,
    ]
    for question in (Neighbours(block.code, 20, block.termination, Crc(0x13)), Neighbours(block.code)):
        form.show_question(question)
        form.arrange(bench.document)
        assert form.question(bench.document) == question and form.merit.isVisible()
    assert form.merit.itemText(1) == "zero-tail (subcode), N = 20"


@pytest.fixture
def rounds(monkeypatch):
    """Stand in for the search, which is too large from memory 5 on. Collect the seconds that each run is given."""
    given = []

    def search_rounds(begun, _work, seconds):
        given.append(seconds)
        yield replace(begun, parts=begun.parts + 1, is_finished=begun.parts == 1)

    monkeypatch.setattr(search, "search_rounds", search_rounds)
    monkeypatch.setattr(search, "size_and_cost", lambda question, _: ("Some.", getattr(question, "memory", 0) >= 5))
    return given


def test_the_method_follows_the_size_until_the_user_chooses(qtbot, rounds):
    bench, bar = opened(qtbot, search.SearchBar)

    def method_at(memory):
        bar.form.memory.setValue(memory)
        bench.rest()
        return bar.method.currentData(), bar.seed.isVisible(), bar.size_and_cost.property("tone")

    assert [method_at(5), method_at(4)] == [("local", True, "fault"), ("exhaustive", False, "muted")]
    choose(bar.method, "random")
    assert method_at(3) == ("random", True, "muted")
    choose(bar.form.what, "neighbours")
    assert (bar.method.currentData(), bar.method.isVisible()) == ("exhaustive", False)


def test_a_saved_search_fills_the_bar_and_goes_on(qtbot, rounds):
    saved = Search(BestCodes(q=2, n=3, k=2, memory=4), "random", seed=7, keep=5)
    bench, bar = opened(qtbot, search.SearchBar, replace(document(), search=saved))
    labels = [bar.run.text()]
    for _ in range(2):
        bar.run.click()
        labels.append(bar.run.text())
        bench.rest()
        labels.append(bar.run.text())
    assert labels == ["Search", "Cancel", "Continue", "Cancel", "Done"]
    assert bench.document.search == replace(saved, parts=2, is_finished=True)
    assert (rounds, bar.run.isEnabled(), bar.stale_note) == ([20, 20], False, None)
    bar.form.n.setValue(4)
    assert (bar.run.text(), bar.run.isEnabled(), bar.stale_note.tone) == ("Search", True, "warning")


def test_measured_points_are_added_refused_and_removed(qtbot, tmp_path):
    bench, bar = opened(qtbot, SimulationBar, document(result="bounds"))
    doubts = heard(bar.doubted)
    (tmp_path / "mine.csv").write_text("Eb/N0 (dB),FER\n1,0.1\n2,0.01\n")
    bar.add_points(tmp_path / "mine.csv")
    (curve,) = bench.rest().document.measured
    assert (curve.name, curve.points, doubts) == ("mine", ((1, 0.1), (2, 0.01)), [[]])
    bar.add_points(tmp_path / "missing.csv")
    assert bench.rest().document.measured == (curve,) and doubts[-1][0].startswith("No points were added. ")
    bar.remove_points()
    assert (bench.document.measured, doubts[-1], bar.run.text()) == ((), [], "Simulate")


def test_a_simulation_stops_when_its_code_changes_but_not_for_a_name(qtbot, monkeypatch):
    monkeypatch.setattr("trellisgui.gui.bars.simulation.simulated", lambda *_: [])
    bench, bar = opened(qtbot, SimulationBar, document(result="bounds"))
    bar.toggle()
    bench.store.set(bench.document.with_row(0, name="mine"))
    assert (bar.run.text(), len(bench.jobs.running)) == ("Stop", 1)
    bench.store.set(bench.document.with_block(sections=9))
    assert (bar.run.text(), bench.jobs.running) == ("Simulate", [])


def test_each_panel_has_its_own_list(qtbot):
    bench, bar = opened(qtbot, PanelsBar, document(panel_b="tree"))
    _, second, third, _ = bar.choices.values()
    choose(third, "states")
    assert (second.currentData(), dict(bench.document.view.options)["panel_c"]) == ("tree", "states")


def test_the_tour_numbers_its_steps_and_gives_the_work_back(qtbot, monkeypatch):
    monkeypatch.setattr("trellisgui.gui.bars.tour.narrated", lambda *_: ())
    bench = Bench(qtbot, document("(13, 17)"))
    bar = bench.show(TourBar(bench.window, bench.context))
    bar.targets = defaultdict(lambda: None)
    bar.start()
    seen = []
    for _ in range(12):
        bench.rest()
        text = without_markup(bar.text.text())
        seen.append((text.partition(".")[0], bar.back.isEnabled(), bar.next.isEnabled(), "Type a code" in text))
        bar.next.click()
    assert seen == [(f"{number} of 12", number > 1, number < 12, number in (1, 12)) for number in range(1, 13)]
    bar.back.click()
    assert (bar.step, bar.mine.isVisible(), bar.restore.isVisible()) == (10, True, False)
    bar.leave.click()
    assert (bench.document, bar.isVisible(), bench.said) == (document("(13, 17)"), False, [])
