"""The sidebar's notices come and go with their causes."""

from dataclasses import replace

from tests.gui.bench import Bench
from tests.views.documents import beside, document
from trellisgui.gui.code_editor import summary
from trellisgui.gui.sidebar.panel import Sidebar


def test_a_missed_amount_of_information_and_an_encoder_that_is_not_minimal_are_named(qtbot, monkeypatch):
    monkeypatch.setattr(summary, "free_distance_if_quick", lambda *_: 5)
    pair = beside(document("[1, 1+D, 0; D, D+D^2, 1]"), document("5, 7"))
    bench = Bench(qtbot, replace(pair, information=7).with_lengths_shared())
    sidebar = bench.show(Sidebar(bench.context, [], lambda: None))
    facts = sidebar.editor.facts
    assert sidebar.length_notice.isVisible() and sidebar.length_notice.text().endswith("carries 8.")
    assert "not minimal" in facts.alarm.text() and facts.peculiarities.isHidden()
    bench.set(document("5, 7 inverted: 1"))
    assert (sidebar.length_notice.isVisible(), facts.alarm.text(), facts.peculiarities.isVisible()) == (False, "", True)
