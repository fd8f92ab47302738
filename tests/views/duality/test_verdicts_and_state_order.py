"""The MacWilliams identities with one failure among several codes, and with the states in another order."""

from tests.views.documents import beside, document, sheet
from trellisgui.graphics.shapes.drawing import Node
from trellisgui.graphics.sheet import warning
from trellisgui.views.common.options import STATE_ORDER
from trellisgui.views.duality import block_identity


def test_one_failure_is_not_hidden_by_the_codes_for_which_the_identity_holds(monkeypatch):
    check = block_identity.macwilliams_note
    monkeypatch.setattr(
        block_identity, "macwilliams_note", lambda block, work: check(block, work) if block.code.n == 2 else warning("")
    )
    notes = sheet("macwilliams", beside(document("[1, 1]", 2), document("[1, 1, 1]"))).notes
    assert [note.tone for note in notes[1:]] == ["good", "warning"]


def test_each_pair_of_states_keeps_its_entry_in_either_order():
    def entries(order):
        shapes = sheet("macwilliams-hwam", STATE_ORDER.set(document("(5, 7)"), order)).figure.shapes
        tags = [shape.tag for shape in shapes if isinstance(shape, Node) and shape.tag and shape.tag.kind == "entry"]
        return {(tag.dual, tag.source, tag.target): tag.tip.partition(": ")[2] for tag in tags}

    first, second = map(entries, STATE_ORDER.choices)
    assert len(first) == 2 * 4 * 4
    assert first == second
