"""What the bars hand to a search, a simulation or the decoder, and what they keep of the results."""

import math
from dataclasses import replace
from itertools import count
from types import SimpleNamespace

from tests.gui.bars.test_bars_alone import opened
from tests.gui.bench import choose
from tests.views.documents import beside, document
from trellisgui.codes.crc import Crc
from trellisgui.decoding.transmission import MAX_TEXT, Transmission
from trellisgui.errors import CodeError
from trellisgui.graphics.sheet import Sheet
from trellisgui.gui.bars import search, simulation
from trellisgui.gui.bars.decoding import DecodingBar
from trellisgui.search.question import BestCodes, Neighbours


def test_trying_all_has_no_seed_or_time_limit_and_follows_the_code(qtbot, monkeypatch):
    asked = []

    def refuse(begun, _work, seconds):
        asked.append((begun.question, begun.seed, seconds))
        raise CodeError("No.")

    monkeypatch.setattr(search, "search_rounds", refuse)
    monkeypatch.setattr(search, "size_and_cost", lambda *_: ("Some.", False))
    bench, bar = opened(qtbot, search.SearchBar, document("(5, 7)"))
    bench.set(document("[1+D, 1+2D, 1] over GF(3)"))
    bar.seed.setValue(7)
    choose(bar.method, "exhaustive")
    bar.toggle()
    bench.rest()
    assert bar.size_and_cost.text() == "No."
    bench.set(document("(13, 17)", 20, "subcode").with_block(crc=Crc(0x13)))
    assert bar.form.degree.value() == 4
    bar.improve()
    block = bench.rest().document.block
    neighbours = Neighbours(block.code, 20, block.termination, Crc(0x13))
    assert asked == [(BestCodes(q=3, n=3, k=1, memory=1), 0, math.inf), (neighbours, 0, math.inf)]
    bar.toggle()
    bench.store.undo()
    assert not bar.is_running


def test_each_simulated_point_is_handed_over_once(monkeypatch):
    batches = []
    monkeypatch.setattr(simulation, "simulated", lambda *_: "abcde")
    monkeypatch.setattr(simulation, "time", SimpleNamespace(monotonic=count(step=0.2).__next__))
    rest = simulation._simulate(None, SimpleNamespace(publish=lambda points: batches.append("".join(points))))
    assert (batches, rest) == (["ab", "cd"], ["e"])


def test_a_simulation_is_finished_only_when_every_curve_is(qtbot, monkeypatch):
    first = beside(document("(5, 7)", result="bounds"), document("(13, 17)"))
    swept = [first.block]
    monkeypatch.setattr(simulation, "tallies_of", lambda _, block: [block])
    monkeypatch.setattr(simulation, "is_swept", lambda curve, *_: curve[0] in swept)
    _, bar = opened(qtbot, simulation.SimulationBar, first)
    assert (bar.run.text(), bar.run.isEnabled()) == ("Continue", True)
    swept.append(first.codes[1].block)
    bar.set_active(True)
    assert (bar.run.text(), bar.run.isEnabled()) == ("Simulated", False)


def test_typing_the_longest_word_finishes_the_decoding(qtbot):
    word = Transmission(noise="none", changes=((1, 1),), step=3)
    bench, bar = opened(qtbot, DecodingBar, replace(document("(5, 7)", 8, "subcode"), transmission=word))
    for steps, shown in ((0, (False, 0)), (2, (True, 2)), (12, (True, 3))):
        bar.show_sheet(Sheet(run=steps))
        assert (bar.slider.isEnabled(), bar.slider.value()) == shown
    assert bar.received.placeholderText() == "with noise"
    bar.message.textEdited.emit("1" * MAX_TEXT)
    assert bench.document.transmission == replace(word, message="1" * MAX_TEXT, step=None)
