"""What hovering, clicking and typing do to a document, on Example 1, whose next state is 2·state + input mod 4."""

import pytest

from tests.views.documents import document
from trellisgui import CodeError
from trellisgui.document.view import Selection
from trellisgui.graphics.shapes.drawing import Tag
from trellisgui.views.common.gestures import clicked, is_highlighted_by, typed_input, with_input_typed
from trellisgui.views.common.links import DominantWords, NumberedPath, TypicalWords, WordsOfWeight


def branch(source, target, time=None, symbol=0):
    return Tag("branch", "", source=source, target=target, input=(symbol,), time=time)


def test_a_state_lights_the_branches_that_touch_it_at_its_time():
    state = Tag("state", "", source=1, time=3)
    others = [branch(1, 2, 3), branch(0, 1, 2), branch(1, 2, 2), branch(0, 1, 3), branch(0, 0, 3)]
    assert [is_highlighted_by(state, other) for other in others] == [True, True, False, False, False]
    assert not is_highlighted_by(state, branch(1, 2, 3)._replace(dual=True))


def test_a_branch_lights_its_entry_of_the_first_power():
    entry = Tag("entry", "", source=1, target=2)
    others = [entry, entry._replace(power=2), entry._replace(source=2, target=1)]
    assert [is_highlighted_by(branch(1, 2), other) for other in others] == [True, False, False]


def test_clicked_branches_extend_replace_or_restart_a_path():
    made = clicked(clicked(document(), branch(0, 1, 2, 1)), branch(1, 2, 3, 0))
    assert made.selection == Selection("path", time=2, inputs=((1,), (0,)))
    assert clicked(made, branch(1, 3, 3, 1)).selection.inputs == ((1,), (1,))
    assert clicked(made, branch(3, 3, 4, 1)).selection == Selection("path", source=3, time=4, inputs=((1,),))


def test_a_second_click_releases_a_state():
    state = Tag("state", "", source=2)
    once = clicked(document(), state)
    assert (once.selection, clicked(once, state).selection) == (Selection("state", source=2), Selection())


def test_links_lead_to_the_nearest_weight_and_the_numbered_path():
    words = WordsOfWeight(0, False)
    assert DominantWords(words, ((0, 9), (2, 7), (4, 5))).follow(document(), 2.4).selection.weight == 7
    assert TypicalWords(words, ((0.1, 0.25), (0.5, 0.75))).follow(document(sections=8), 0.4).selection.weight == 6
    assert NumberedPath(Selection("weight", weight=5)).follow(document(), 3).selection.index == "2"


def test_a_typed_input_fills_its_last_section_with_zeros():
    made = with_input_typed(document("802.11-3/4"), "1011")
    assert (made.selection.inputs, made.selection.step, typed_input(made)) == (((1, 0, 1), (1, 0, 0)), 2, "101100")
    assert len(with_input_typed(document(), "1" * 2000).selection.inputs) == 2000
    with pytest.raises(CodeError, match="up to 2000"):
        with_input_typed(document(), "1" * 2001)
