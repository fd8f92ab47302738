"""Each kind of tag and link, and typed states and inputs, lead to the document that they promise."""

from dataclasses import replace

import pytest

from tests.views.documents import beside, document
from trellisgui import CodeError, parse_code
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import SUBCODE
from trellisgui.document.view import Pick, Selection
from trellisgui.graphics.shapes.drawing import Tag
from trellisgui.views.common import gestures, links
from trellisgui.views.common.gestures import clicked, is_highlighted_by, with_state_found


@pytest.mark.parametrize(
    ("tag", "selection", "diagram"),
    [
        (Tag("weight", "", True, source=6), Selection("weight", True, weight=6), "unrolled"),
        (Tag("row", "", source=1, time=4), Selection("row", source=1, time=4), "unrolled"),
        (Tag("entry", "", source=1, target=2), Selection("entry", source=1, target=2), "trellis"),
    ],
)
def test_a_click_selects_what_the_tag_stands_for(tag, selection, diagram):
    made = clicked(document(), tag)
    assert (made.selection, made.view.diagram) == (selection, diagram)
    assert dict(made.view.options).get("path_side") == ("dual" if tag.dual else None)
    assert clicked(document(diagram="ring"), tag).view.diagram == "ring"


def test_a_click_changes_a_tap_or_a_received_symbol():
    assert clicked(document("5, 7"), Tag("tap", "", target=1, time=2)).code == parse_code("[1+D^2, 1+D]")
    assert clicked(document(), Tag("symbol", "", source=3)).transmission.changes == ((3, 1),)


def test_a_state_of_one_section_lights_its_copies_and_branches_only():
    state = Tag("state", "", source=1)
    others = {"state": True, "branch": True, "entry": False, "tap": False, "row": False, "weight": False}
    assert {kind: is_highlighted_by(state, Tag(kind, "other", source=1)) for kind in others} == others
    assert is_highlighted_by(state, Tag("branch", "", source=0, target=1))
    assert not is_highlighted_by(state, Tag("state", "", source=0, target=1))


def test_the_steps_of_a_punctured_code_make_up_whole_periods():
    made = document("5, 7\npuncture: 11;10")
    first = clicked(made, Tag("branch", "", source=2, input=(1,), step=0, time=4))
    assert first.selection == Selection("path", source=2, time=2, inputs=((1, 0),))
    for time in (5, None):
        second = clicked(first, Tag("branch", "", source=1, input=(1,), step=1, time=time))
        assert second.selection == Selection("path", source=2, time=2, inputs=((1, 1),))


def test_kept_paths_stay_on_their_own_side():
    kept = gestures.with_path_kept(document(selection=Selection("weight", weight=5)))
    assert (kept.selection, kept.view.diagram) == (Selection(kept=(Pick("weight", weight=5),)), "unrolled")
    assert [len(clicked(kept, Tag("state", "", dual)).selection.kept) for dual in (False, True)] == [1, 0]
    assert gestures.with_path_kept(document()) == document()
    assert gestures.with_path_kept(document(selection=Selection("row"), diagram="tree")).view.diagram == "tree"


@pytest.mark.parametrize(
    ("code", "text", "options", "state", "first_state"),
    [
        ("13, 17", " 1,1 0", {}, 3, None),
        ("13, 17", "6", {}, 6, None),
        ("13, 17", "6", {"state_order": "matlab"}, 3, None),
        ("13, 17", "001", {}, 4, None),
        ("13, 17", "001", {"state_names": "numbers"}, 1, None),
        ("133, 171", "63", {}, 63, None),
        ("247, 371", "3", {}, 3, 3),
        ("247, 371", "3", {"state_order": "matlab"}, 96, 3),
    ],
)
def test_a_state_is_found_by_its_digits_or_its_number(code, text, options, state, first_state):
    made = with_state_found(document(code, diagram="hwam", **options), text)
    assert (made.selection, made.view.diagram) == (Selection("state", source=state), "trellis")
    assert dict(made.view.options).get("first_state") == first_state


@pytest.mark.parametrize("text", ["8", "102", "x"])
def test_an_unknown_state_is_refused(text):
    with pytest.raises(CodeError, match="Type its 3 digits, or its number from 0 to 7"):
        with_state_found(document("13, 17"), text)


def test_links_turn_to_their_code_and_block():
    made = beside(document("5, 7"), document("13, 17"))
    events = links.EventsOfWeight(1, True).follow(made, 5.8)
    assert (events.current, events.selection) == (1, Selection("event", True, weight=6))
    assert [gestures.with_paths_listed(shown).view.result for shown in (events, made)] == ["events", "words"]
    dominant = links.DominantWords(links.WordsOfWeight(1, False), ((5, 7), (11, 9)))
    for fixed, sections in ((None, 11), (20, 20)):
        moved = links.OtherBlock(1, SUBCODE, dominant, fixed).follow(made, 11)
        assert (moved.current, moved.sections, moved.termination, moved.selection.weight) == (1, sections, SUBCODE, 9)
    inner = links.InnerWords(links.WordsOfWeight(0, False)).follow(made.with_block(crc=Crc(0xB)), 5)
    assert (inner.block, inner.selection.weight) == (made.block, 5)
    assert links.ListedBranch((Tag("state", ""), Tag("state", "", source=3))).follow(made, 1).selection.source == 3
    loop = gestures.with_loop_selected(made)
    assert (loop.selection.kind, loop.view.diagram) == ("loop", "states")


def test_a_typed_input_is_also_the_message_unless_it_is_for_the_dual():
    messages = [gestures.with_message_typed(document(), text).transmission.message for text in ("1 0 1", "0xA", "")]
    assert messages == ["101", "0xA", ""]
    dual = gestures.with_message_typed(document("lte", path_side="dual"), "101")
    assert (dual.selection, dual.transmission.message) == (
        Selection("input", True, inputs=((1, 0), (1, 0)), step=2),
        "",
    )
    with pytest.raises(CodeError, match="no erasures"):
        gestures.with_input_typed(document(), "1?1")


def test_a_clicked_branch_stops_the_animation_and_continues_only_its_own_side():
    made = document(selection=Selection("path", inputs=((1,),), step=1))
    tag = Tag("branch", "", source=1, input=(0,))
    assert clicked(made, tag).selection == Selection("path", inputs=((1,), (0,)))
    assert clicked(made, tag._replace(dual=True)).selection == Selection("path", True, source=1, inputs=((0,),))


def test_a_later_step_without_a_time_changes_the_last_period():
    made = document("5, 7\npuncture: 11;10", selection=Selection("path", inputs=((0, 0), (1, 0))))
    assert clicked(made, Tag("branch", "", source=1, input=(1,), step=1)).selection.inputs == ((0, 0), (1, 1))


def test_a_typical_weight_is_for_the_length_of_the_clicked_code():
    made = beside(document(sections=8), document("13, 17"))
    made = made.with_row(1, block=replace(made.codes[1].block, sections=20), has_own_length=True)
    assert links.TypicalWords(links.WordsOfWeight(1, False), ((0, 0.5),)).follow(made, 0).selection.weight == 10


def test_a_typed_input_is_limited_in_sections_and_restarts_the_decoder():
    assert len(gestures.with_input_typed(document("802.11-3/4"), "1" * 6000).selection.inputs) == 2000
    made = document()
    made = replace(made, transmission=replace(made.transmission, step=3))
    assert gestures.with_message_typed(made, "11").transmission.step is None
