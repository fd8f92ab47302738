"""The bars when the user cancels, undoes or removes something, or picks another path."""

from collections import defaultdict
from dataclasses import replace

from PySide6.QtWidgets import QInputDialog

from tests.gui.bars.test_bars_alone import opened
from tests.gui.bench import Bench
from tests.views.documents import document
from trellisgui.document.points import Simulated
from trellisgui.document.view import Selection
from trellisgui.graphics.sheet import Sheet
from trellisgui.gui.bars import simulation, tour
from trellisgui.gui.bars.search_form import SearchForm
from trellisgui.gui.bars.selection import SelectionBar
from trellisgui.search.question import BestCodes
from trellisgui.views.error_rates.channel_options import ERROR


def test_an_event_can_be_listed_and_keeps_its_name_on_cancel(qtbot, monkeypatch):
    bench, bar = opened(qtbot, SelectionBar, document(selection=Selection("event", weight=5, name="mine")))
    bar.show_sheet(Sheet(steps=1, run=3))
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("", False))
    bar.name_path()
    assert (bench.document.selection.name, bar.list.isVisible()) == ("mine", True)


def test_the_form_proposes_the_shape_of_a_punctured_codes_mother(qtbot):
    form, punctured = SearchForm(), document("(5, 7) punctured by 110;101")
    qtbot.addWidget(form)
    form.show_code(punctured)
    assert form.question(punctured) == BestCodes(q=2, n=2, k=1, memory=2)


def test_a_simulation_ends_at_undo_keeps_its_last_points_and_can_be_removed(qtbot, monkeypatch):
    point = Simulated("a block", "awgn", 1, None)
    monkeypatch.setattr(simulation, "simulated", lambda *_: [point])
    monkeypatch.setattr(simulation, "_PUBLISH_INTERVAL", 1e9)
    bench, bar = opened(qtbot, simulation.SimulationBar, document(result="bounds"))
    bar.toggle()
    bench.store.undo()
    assert bench.rest().document.simulated == ()
    bar.toggle()
    assert bench.rest().document.simulated == (point,)
    bar.remove_simulated_points()
    assert bench.document.simulated == ()


def test_a_curve_of_bit_errors_is_finished_by_its_own_measure(qtbot, monkeypatch):
    monkeypatch.setattr(simulation, "tallies_of", lambda *_: [1])
    monkeypatch.setattr(simulation, "is_swept", lambda _curve, _channels, _floor, is_bit: is_bit)
    bench, bar = opened(qtbot, simulation.SimulationBar, document(result="bounds"))
    for error, text in (("bit", "Simulated"), (next(name for name in ERROR.choices if name != "bit"), "Continue")):
        bench.set(ERROR.set(bench.document, error))
        assert bar.run.text() == text


def test_the_tour_notices_a_word_of_another_weight(qtbot, monkeypatch):
    monkeypatch.setattr(tour, "narrated", lambda *_: ())
    bench = Bench(qtbot)
    bar = bench.show(tour.TourBar(bench.window, bench.context))
    bar.targets = defaultdict(lambda: None)
    bar.start()
    for _ in range(3):  # to the step that selects a tail-biting word
        bar.next.click()
    described = bench.document.selection
    for changes, is_other in (({"index": "1"}, False), ({"weight": described.weight + 1}, True)):
        bench.set(bench.document.with_selection(replace(described, **changes)))
        assert ("another path" in bar.source.text()) == is_other
