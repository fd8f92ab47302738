"""The captions of the unrolled trellis, the ring and the tree say what a reader needs in order to read them."""

import pytest

from tests.views.documents import document, said, sheet
from tests.views.paths.test_what_is_drawn import COLUMN, bits, branches, drawn, tree_levels
from tests.views.test_rules import of_type, texts
from trellisgui.document.view import Selection
from trellisgui.graphics.shapes.drawing import Line
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.export.caption import caption_for

RECURSIVE = "[1, (1+D^2)/(1+D+D^2)]"


def test_a_tree_says_why_its_root_is_not_the_zero_state():
    word = Selection("row", time=0)  # the input 0010, whose response wraps round
    built = drawn("tree", "(7, 5)", 4, "tail-biting", word)
    assert tree_levels(built)[0] == "01"  # the last two inputs, newest first
    assert "The root is the state 01, where this tail-biting path of N = 4 sections starts and ends." in said(built)


@pytest.mark.parametrize("termination", ["tail-biting", "subcode", "truncated"])
@pytest.mark.parametrize("sections", [2, 4, 43])
def test_a_typed_input_in_a_tree_starts_at_zero_and_has_no_tail(sections, termination):
    """(7, 5) sends 11 10 00 for the input 101."""
    typed = Selection("input", inputs=bits("101"), step=3)
    built = drawn("tree", "(7, 5)", sections, termination, typed, width=None, depth=4)
    assert branches(built, "accent") == {(0, 0, 1), (1, 1, 2), (2, 2, 1)}
    assert texts(built.figure, "key/path") == ["path of input 101"]
    assert said(built).startswith(
        "Step 3 of 3: in state 01, input 1 gives output 00 and state 10. "
        "Without a tail, the output sequence has weight 3."
    )
    assert "root" not in said(built) and "tree ends" not in said(built)


def test_a_tree_says_if_it_is_shorter_than_the_input():
    built = drawn("tree", "(7, 5)", selection=Selection("input", inputs=bits("10110")), depth=3)
    assert "The tree ends after 3 of the input's 5 steps." in said(built)


@pytest.mark.parametrize("kind", ["tree", "ring", "unrolled"])
def test_the_elements_of_an_extension_field_are_defined(kind):
    assert "2 and 3 denote α and α²" in said(sheet(kind, document("gf4", 4), COLUMN))
    assert "α" not in said(sheet(kind, document("gf3", 4), COLUMN))


@pytest.mark.parametrize(
    ("kind", "text", "sections", "typed", "quoted"),
    [
        ("ring", "(7, 5)", 12, "00010111", "000101110000"),
        ("unrolled", "(7, 5)", 3, "10011", "100"),
        ("unrolled", RECURSIVE, 5, "1", "11100"),  # the feedback polynomial returns the encoder to the zero state
        ("ring", RECURSIVE, 5, "1", "10000"),
        ("unrolled", RECURSIVE, 100, "1", "111, followed by zeros,"),
    ],
)
def test_a_caption_quotes_the_input_of_every_section(kind, text, sections, typed, quoted):
    made = document(text, sections, "subcode", Selection("input", inputs=bits(typed)), as_entered=True)
    assert f"The path of the input {quoted} is highlighted." in as_text(caption_for(made, KINDS[kind]))


@pytest.mark.parametrize("kind", ["ring", "unrolled"])
def test_the_key_quotes_the_input_with_its_tail(kind):
    built = drawn(kind, "(7, 5)", 7, "subcode", Selection("input", inputs=bits("10110")))
    assert texts(built.figure, "key/path") == ["path of input 1011000"]


@pytest.mark.parametrize("kind", ["hwam", "ring", "unrolled"])
@pytest.mark.parametrize("side", ["code", "dual"])
def test_the_duals_states_are_defined_where_it_is_drawn(kind, side):
    built = sheet(kind, document("(7, 5)", side=side, path_side=side), COLUMN)
    assert ("The dual's state variables" in said(built)) == (side == "dual")


def test_shifts_are_not_counted_for_a_sample_of_the_words():
    built = sheet("unrolled", document("golay", 3), COLUMN)
    assert "3 of the 759" in said(built)
    assert ["shifts" in text for text in texts(built.figure, "key/light")] == [False] * 3


def test_the_lightest_words_on_a_ring_leave_the_zero_state_in_turn():
    """LTE's three words have the inputs 1, 111 and 11001, and so last 7, 9 and 11 sections."""
    lines = of_type(sheet("ring", document("lte", 40), COLUMN).figure, Line)
    tags = [line.tag for line in lines if line.tag and line.ink != "faint"]
    times = [tag.time for tag in tags if tag.source or tag.target]
    assert len(times) == len(set(times)) == 7 + 9 + 11


def test_the_key_of_a_ring_says_where_each_path_leaves_the_zero_state():
    figure = sheet("ring", document("lte", 40), COLUMN).figure
    tags = [line.tag for line in of_type(figure, Line) if line.tag and line.ink != "faint"]
    departures = sorted(tag.time for tag in tags if tag.target and not tag.source)
    assert sorted(int(text.rpartition("from t = ")[2]) for text in texts(figure, "key/light")) == departures


def test_sections_of_unequal_width_are_all_numbered():
    built = drawn("unrolled", "23, 35", 10, "subcode", unrolled_form="used", unrolled_labels="output")
    assert texts(built.figure, "times") == ["t", *map(str, range(11))]


def test_a_punctured_trellis_says_what_its_times_count():
    assert "t counts periods of 2 steps." in said(drawn("unrolled", "(7, 5)\npuncture: 11;10", 3))


def test_the_full_sections_of_a_large_trellis_are_the_widest():
    figure = drawn("unrolled", "(23, 35)", 10, unrolled_form="used").figure
    widths = {line.tag.time: line.points[-1][0] - line.points[0][0] for line in of_type(figure, Line) if line.tag}
    assert len(widths) == 10 and min(widths[4], widths[5]) > 2 * max(widths[0], widths[9])


def test_a_ring_is_called_tail_biting_whichever_termination_is_chosen():
    made = document("(7, 5)", 5, "subcode")
    caption = as_text(caption_for(made, KINDS["ring"], sheet("ring", made, COLUMN)))
    assert "tail-biting" in caption and "zero-tail" not in caption
