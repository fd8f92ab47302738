"""The unrolled trellis, the ring and the tree draw the states, branches, labels and notes that each case calls for."""

import cmath
import math
from collections import Counter

import pytest

from tests.views.documents import document, said, sheet
from tests.views.test_rules import of_type, texts
from trellisgui.document.view import Pick, Selection
from trellisgui.errors import CodeError
from trellisgui.graphics.shapes.drawing import Label, Line, Node
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.inputs import Input

PUNCTURED = "(7, 5)\npuncture: 110;101"
TWO_INPUTS = "[1+D, D, 1+D; D, 1, 1]"
THREE_INPUTS = "[1, D, 0, 0; 0, 1, D, 0; 0, 0, 1, D]"
TWO_PARALLEL = "[1, 1, 0; 0, 1+D, D]"
LARGE = "[1+D^9, 1+D+D^9]"  # 512 states, too many to draw whole
COLUMN = 252
PERIODS = "The time t counts periods of {} steps. The dots above a step mark the outputs that are sent."


def bits(text):
    return tuple((int(bit),) for bit in text)


def drawn(kind, text, sections=4, termination="subcode", selection=None, width=COLUMN, **options):
    return sheet(kind, document(text, sections, termination, selection, as_entered=True).with_view(**options), width)


def branches(built, ink=None):
    """Return (time, source, target) for each line that stands for a branch, or only for those in one ink."""
    lines = [line for line in of_type(built.figure, Line) if line.tag and ink in (None, line.ink)]
    return {(line.tag.time, line.tag.source, line.tag.target) for line in lines}


def named_states(built):
    labels = [label for label in of_type(built.figure, Label) if label.tag and label.tag.kind == "state"]
    return [label.tag.source for label in sorted(labels, key=lambda label: label.y)]


def rows_under(built):
    """Return each row of symbols under the trellis as its title and then its cells."""
    labels = [label for label in of_type(built.figure, Label) if label.part.startswith("row/")]
    rows = {}
    for label in sorted(labels, key=lambda label: (label.y, label.x)):
        rows.setdefault(label.y, []).append(as_text(label.text))
    return list(rows.values())


@pytest.mark.parametrize(
    ("kind", "title"), [("unrolled", "Trellis"), ("ring", "Circular tail-biting trellis"), ("tree", "Code tree")]
)
def test_a_title_names_the_dual_and_a_selection_can_be_stepped_and_run(kind, title):
    built = drawn(kind, "(7, 5)", selection=Selection("event", weight=5))
    assert (as_text(built.title), built.steps, built.run) == (title, 1, 3)
    assert as_text(drawn(kind, "(7, 5)", path_side="dual").title) == f"{title} of the dual"


@pytest.mark.parametrize(
    ("selection", "options", "states_block"),
    [
        (Selection(), {}, True),
        (Selection("event"), {}, False),
        (Selection("loop"), {}, False),
        (Selection("event"), {"up_to": 1}, True),
        (Selection("event"), {"up_to": 1, "unrolled_form": "whole"}, False),
        (Selection("event"), {"unrolled_form": "words"}, True),
        (Selection("event", kept=(Pick("weight"),)), {}, True),
    ],
)
def test_a_caption_states_the_block_unless_only_unterminated_paths_are_drawn(selection, options, states_block):
    unstated = KINDS["unrolled"].unstated(document(selection=selection, **options))
    assert unstated == (Input.NONE if states_block else Input.SECTIONS | Input.TERMINATION | Input.CRC)


@pytest.mark.parametrize(
    ("text", "options", "key", "notes"),
    [
        ("(7, 5)", {}, ["input 0", "input 1", "on no codeword"], ""),
        ("(7, 5)", {"unrolled_form": "used"}, ["input 0", "input 1"], ""),
        (
            "(7, 5)",
            {"unrolled_form": "used", "up_to": 6},
            ["input 0", "input 1"],
            "This form draws every path, whatever its weight.",
        ),
        (
            "(7, 5)",
            {"up_to": 5},
            ["input 0", "input 1", "other branches", "input 100… (2 shifts)"],
            "The 2 codewords of weight 5 are shifts of the highlighted path.",
        ),
        (
            "(7, 5)",
            {"unrolled_form": "words", "sections": 2},
            ["input 0", "input 1", "on no codeword"],
            "No word is nonzero.",
        ),
        (TWO_INPUTS, {"unrolled_form": "used"}, ["input 00", "input 01", "input 10", "input 11"], ""),
        (THREE_INPUTS, {"unrolled_form": "used"}, ["zero input", "nonzero input"], ""),
        (TWO_PARALLEL, {"unrolled_form": "used"}, [], "Each line stands for 2 parallel branches."),
        (PUNCTURED, {"unrolled_form": "used"}, ["input 0", "input 1", "× is not sent"], PERIODS.format(3)),
    ],
)
def test_the_key_and_notes_of_an_unrolled_trellis(text, options, key, notes):
    built = drawn("unrolled", text, **options)
    assert (texts(built.figure, "key/"), said(built)) == (key, notes)


@pytest.mark.parametrize(
    ("text", "labels", "sections", "notes"),
    [
        ("(7, 5)", "weight", 3, "The labels give the output weights of the branches."),
        ("(7, 5)", "output", 6, "The labels give the outputs of the branches, and hold for the other sections too."),
        ("13, 17", "input/output", 4, "Left of each state are the inputs and outputs of the branches that leave it."),
        (
            "13, 17\npuncture: 11;10",
            "output",
            2,
            PERIODS.format(2) + " Left of each state are the outputs of the branches that leave it, before puncturing.",
        ),
        ("13, 17\npuncture: 11;10", "weight", 2, PERIODS.format(2) + " There are too many branches to label."),
    ],
)
def test_a_note_says_where_the_labels_are(text, labels, sections, notes):
    assert said(drawn("unrolled", text, sections, "truncated", unrolled_labels=labels)) == notes


@pytest.mark.parametrize(
    ("text", "labels", "title", "heads", "second_row"),
    [
        ("taps: 1011, 1111", "weight", "weight", [], ["1", "1"]),
        ("taps: 1011, 1111\npuncture: 11;10", "input/output", "in/out", [], ["0/01", "1/10"]),
        (TWO_INPUTS, "output", "output", [], ["111", "100", "010", "001"]),
        (
            "[1, 1, 0; 0, 1+D^3, D]",
            "output",
            "output for input",
            ["00", "01", "10", "11"],
            ["001", "011", "111", "101"],
        ),
    ],
)
def test_the_table_in_the_margin_has_a_column_for_each_input(text, labels, title, heads, second_row):
    figure = drawn("unrolled", text, unrolled_labels=labels).figure
    assert (texts(figure, "margin/title"), texts(figure, "margin/input")) == ([title], heads)
    assert texts(figure, "margin/1/") == second_row
    samples = [line for line in of_type(figure, Line) if line.part.startswith("input-") and not line.group]
    assert [line.dash for line in sorted(samples, key=lambda line: line.points)] == list(
        range(len(second_row) - len(heads))
    )


def test_times_count_sections_and_the_pattern_crosses_out_what_is_deleted():
    figure = drawn("unrolled", PUNCTURED, 2).figure
    columns = [node.x for node in of_type(figure, Node) if node.name.startswith("s0-")]
    times = [(as_text(label.text), label.x) for label in of_type(figure, Label) if label.part == "times"]
    assert times[1:] == [("0", columns[0]), ("1", columns[3]), ("2", columns[6])]
    marks = sorted((mark for mark in figure.shapes if mark.part == "pattern"), key=lambda mark: (mark.y, mark.x))
    assert "".join("0" if isinstance(mark, Label) else "1" for mark in marks) == "110110" + "101101"
    assert [sum(x < mark.x for x in columns) for mark in marks[:6]] == [1, 2, 3, 4, 5, 6]


def test_the_closing_arrow_runs_from_the_last_time_to_the_first():
    figure = drawn("unrolled", "(7, 5)", termination="tail-biting").figure
    columns = [node.x for node in of_type(figure, Node) if node.name.startswith("s0-")]
    tail, head = (line for line in of_type(figure, Line) if line.part == "closing")
    assert (tail.points[0][0], head.points[-1][0], tail.arrow, head.arrow) == (columns[-1], columns[0], False, True)


@pytest.mark.parametrize(("text", "noun", "steps"), [("(7, 5)", "sections", 1000), (PUNCTURED, "steps", 3000)])
@pytest.mark.parametrize("kind", ["unrolled", "ring"])
def test_a_long_trellis_has_a_break_and_says_how_much_is_drawn(kind, text, noun, steps):
    built = drawn(kind, text, 1000, "tail-biting")
    times = {time for time, _, _ in branches(built)}
    assert {0, 1, steps - 2, steps - 1} <= times
    assert said(built).endswith(f"Only {len(times)} of the {steps:,} {noun} are drawn.")
    marks = [shape for shape in built.figure.shapes if shape.part == "break"]
    assert len(marks) == {"unrolled": 3, "ring": 9}[kind] and built.figure.width <= COLUMN


def test_every_line_joins_the_dots_of_its_two_states_in_the_chosen_order():
    built = drawn("unrolled", "(7, 5)", state_order="matlab")
    dots = {(node.tag.time, node.tag.source): node for node in of_type(built.figure, Node) if node.name}
    for line in of_type(built.figure, Line):
        if tag := line.tag:
            ends = dots[tag.time, tag.source], dots[tag.time + 1, tag.target]
            assert line.points == tuple((node.x, node.y) for node in ends)
    assert (named_states(built), len(branches(built)), dots[3, 1].name) == ([0, 2, 1, 3], 32, "s2-t3")


def test_a_clicked_state_has_its_branches_in_the_accent_colour():
    built = drawn("unrolled", "(7, 5)", 1, "tail-biting", Selection("state", source=1))
    assert branches(built, "accent") == {(0, 0, 1), (0, 2, 1), (0, 1, 2), (0, 1, 3)}


@pytest.mark.parametrize("kind", ["unrolled", "ring", "tree"])
def test_only_the_screen_gives_the_current_path_the_accent_colour(kind):
    selection = Selection("path", inputs=bits("11"), kept=(Pick("path", inputs=bits("01")),))
    assert branches(drawn(kind, "(7, 5)", selection=selection, width=None), "accent") == {(0, 0, 1), (1, 1, 3)}
    assert branches(drawn(kind, "(7, 5)", selection=selection), "accent") == set()


def test_an_event_is_drawn_as_a_block_of_its_own_length():
    built = drawn("unrolled", "(7, 5)", 9, "tail-biting", Selection("event", weight=5))
    assert texts(built.figure, "times") == ["t", "0", "1", "2", "3"]
    assert (texts(built.figure, "key/unused"), texts(built.figure, "closing")) == (["on no such path"], [])
    assert said(built).endswith("The path belongs to the unterminated code, so N and the termination play no part.")


def test_light_events_lie_on_an_endless_trellis_from_the_zero_state():
    built = drawn("unrolled", "(7, 5)", 9, "tail-biting", unrolled_form="events", up_to=6, unrolled_labels="weight")
    assert Counter(time for time, _, _ in branches(built)) == {0: 2, 1: 4, 2: 8, 3: 8, 4: 8}
    assert (texts(built.figure, "break"), texts(built.figure, "closing")) == (["⋯"] * 3, [])
    assert rows_under(built) == [list("a212"), list("b2112"), list("c21012")]


def test_events_of_an_encoder_with_spare_states_are_refused():
    with pytest.raises(CodeError, match="Events belong to a minimal trellis"):
        drawn("unrolled", "[1+D^2, 1+D]", unrolled_form="events")


def test_rows_under_the_trellis_are_titled_and_three_paths_have_no_row_of_distances():
    kept = (Pick("path", inputs=bits("10"), name="sent"), Pick("path", inputs=bits("01")))
    selections = [Selection("path", inputs=bits("11"), kept=kept[:count]) for count in range(3)]
    rows = [rows_under(drawn("unrolled", "(7, 5)", selection=selection)) for selection in selections]
    assert rows == [
        [["input", "1", "1"], ["output", "11", "01"], ["Σ weight", "2", "3"]],
        [["sent", "11", "10"], ["path 2", "11", "01"], ["distance", "0", "2"]],
        [["sent", "11", "10"], ["path 2", "00", "11"], ["path 3", "11", "01"]],
    ]


def test_a_running_encoder_at_the_end_of_its_path_stands_in_the_last_state():
    figure = drawn("unrolled", "(7, 5)", selection=Selection("path", time=1, inputs=bits("11"), step=2)).figure
    running, state = (
        [(n.x, n.y) for n in of_type(figure, Node) if key in (n.part, n.name)] for key in ("running", "s3-t3")
    )
    assert running == state != []


@pytest.mark.parametrize(
    ("text", "width", "is_whole"),
    [
        ("13, 17", COLUMN, True),
        ("23, 35", COLUMN, False),
        ("23, 35", None, True),
        ("53, 75", None, False),
    ],
)
def test_a_trellis_too_large_to_read_shows_its_lightest_words(text, width, is_whole):
    built = drawn("unrolled", text, 7, width=width)
    assert texts(built.figure, "key/unused") == ["on no codeword" if is_whole else "other branches"]


@pytest.mark.parametrize(
    ("selection", "options", "states"),
    [
        (Selection("input", inputs=bits("1")), {}, [0, 1, 2, 4, 8, 16, 32, 64, 128, 256]),
        (Selection("path", inputs=bits("11")), {}, [0, 1, 3, 6, 7]),
        (Selection("state", source=5), {}, [0, 5, 10, 11]),
        (Selection(), {"unrolled_form": "whole", "first_state": 100}, [0, *range(100, 116)]),
    ],
)
def test_a_large_trellis_has_rows_only_for_the_states_that_matter(selection, options, states):
    built = drawn("unrolled", LARGE, 10, selection=selection, **options)
    assert named_states(built) == states
    assert f"Only {len(states)} of the 512 states are drawn." in said(built)


def test_a_path_that_rests_in_the_steps_left_out_is_said_to():
    built = drawn("unrolled", "23, 35", 300, selection=Selection("input", inputs=bits("0" * 150 + "1")))
    times = {time for time, _, _ in branches(built)}
    assert set(range(150, 155)) <= times
    assert said(built).endswith(
        f"Only {len(times)} of the 300 sections are drawn; in the others the path stays in the zero state."
    )


def test_a_path_too_long_for_the_page_is_said_to_be_cut():
    built = drawn("unrolled", "(7, 5)", 300, selection=Selection("input", inputs=bits("1" * 200)))
    assert said(built).endswith("sections are drawn. Part of a path lies outside the picture.")


def test_crowded_rows_are_named_at_even_intervals_and_at_the_end():
    states = named_states(drawn("unrolled", "133, 171", unrolled_form="whole"))
    assert states == [*range(0, 64, 8), 63]


def test_a_ring_numbers_its_sections_and_names_its_states_on_the_top_spoke():
    built = drawn("ring", PUNCTURED, 4, "tail-biting", state_order="matlab")
    dots = {node.name: complex(node.x, node.y) for node in of_type(built.figure, Node)}
    centre = (dots["s0-t0"] + dots["s0-t6"]) / 2
    numbers = {
        as_text(label.text): complex(label.x, label.y)
        for label in of_type(built.figure, Label)
        if label.part == "times"
    }
    assert list(numbers) == ["0", "1", "2", "3"]
    for section, place in enumerate(numbers.values()):
        ratio = (place - centre) / (dots[f"s0-t{3 * section}"] - centre)
        assert abs(ratio) > 1 and cmath.phase(ratio) == pytest.approx(0, abs=1e-9)
    names = sorted((node for node in of_type(built.figure, Node) if node.text), key=lambda node: node.y)
    assert [as_text(node.text) for node in names] == ["00", "01", "10", "11"]
    assert [complex(node.x, node.y) for node in names] == pytest.approx([dots[f"s{row}-t0"] for row in range(4)])
    assert (
        said(built) == "Time runs clockwise. The steps of a section are punctured by 11, 1×, ×1, where × is not sent."
    )


def test_each_branch_of_a_ring_joins_the_dots_of_its_states():
    figure = drawn("ring", "(7, 5)", 5, "tail-biting").figure
    dots = {(node.tag.time, node.tag.source): (node.x, node.y) for node in of_type(figure, Node) if node.name}
    lines = [line for line in of_type(figure, Line) if line.tag]
    assert len(lines) == 40
    for line in lines:
        assert math.dist(line.points[0], dots[line.tag.time, line.tag.source]) < 1e-6
        assert math.dist(line.points[-1], dots[line.tag.time + 1, line.tag.target]) < 1e-6


def test_a_crowded_ring_names_only_its_outermost_and_innermost_states():
    built = drawn("ring", "23, 35", 8, "tail-biting", Selection("input", inputs=bits("1")))
    assert [as_text(node.text) for node in of_type(built.figure, Node) if node.text] == ["0000", "1111"]
    assert said(built).endswith("0000 on the outside to 1111 on the inside, with the first symbol changing fastest.")


@pytest.mark.parametrize(("kind", "is_closed"), [("path", False), ("input", True)])
def test_a_path_that_grows_by_clicks_stays_open_on_the_ring(kind, is_closed):
    figure = drawn("ring", "(7, 5)", 6, "tail-biting", Selection(kind, inputs=bits("100"))).figure
    (band,) = (line for line in of_type(figure, Line) if line.part == "path/1" and not line.group)
    assert (math.dist(band.points[0], band.points[-1]) < 1e-6) == is_closed


def tree_levels(built):
    """Return the labels of each level of a tree, and the states of its boxes, each from the top down."""
    labels = [label for label in of_type(built.figure, Label) if label.tag]
    columns = {}
    for shape in sorted([*labels, *of_type(built.figure, Node)], key=lambda shape: (shape.x, shape.y)):
        columns.setdefault(shape.x, []).append(as_text(shape.text))
    return [" ".join(column) for column in columns.values()]


@pytest.mark.parametrize(
    ("text", "selection", "levels"),
    [
        ("(7, 5)", Selection(), ["00", "00 11", "00 10", "00 11 10 01", "00 10 01 11"]),
        ("(7, 5)", Selection("state", source=2), ["01", "11 00", "00 10", "00 11 10 01", "00 10 01 11"]),
        (PUNCTURED, Selection("state", source=1), ["10", "10 01", "01 11", "1× 0× 0× 1×", "00 10 01 11"]),
    ],
)
def test_a_tree_grows_from_its_root_with_input_zero_on_top(text, selection, levels):
    assert tree_levels(drawn("tree", text, selection=selection, depth=2)) == levels


@pytest.mark.parametrize(
    ("text", "key"),
    [(TWO_INPUTS, "inputs 00, 01, 10, 11 from the top down"), (THREE_INPUTS, "inputs 000 to 111 from the top down")],
)
def test_the_key_of_a_tree_gives_the_order_of_the_inputs(text, key):
    assert texts(drawn("tree", text, depth=1).figure, "key/") == [key]


def test_a_tree_says_what_it_shows_and_what_it_leaves_out():
    assert said(drawn("tree", "(7, 5)", labels="none")) == "The boxes give the states."
    selection = Selection("path", source=1, time=2, inputs=bits("01"), kept=(Pick("path", inputs=bits("1")),))
    built = drawn("tree", "(7, 5)", selection=selection, depth=2)
    assert {time for time, _, _ in branches(built)} == {2, 3}
    assert texts(built.figure, "key/path") == ["path 2, weight 1"]
    assert said(built).endswith(
        "The boxes give the states, and the labels the outputs of the branches. "
        "Weights and distances are those of the whole paths. The root is the state 10, where the path starts. "
        "A path that does not start at this root is left out."
    )
    wide = drawn("tree", "(7, 5)\npuncture: 111111;100000", punctured="periods")
    leaves = len(of_type(wide.figure, Node)) - 1
    assert f"Only {leaves} of the 64 branches from a state are drawn." in said(wide)


def test_a_tree_follows_a_running_encoder_and_refuses_too_many_leaves():
    running = Selection("path", inputs=bits("110"), step=2)
    assert branches(drawn("tree", "(7, 5)", selection=running, width=None, depth=3), "accent") == {(0, 0, 1), (1, 1, 3)}
    with pytest.raises(CodeError, match="A tree of depth 6 has 4,096 leaves; up to 1024 can be drawn"):
        drawn("tree", TWO_INPUTS, depth=6)


def test_a_path_does_not_take_the_number_of_a_kept_one():
    """The first kept path lies in the dual, so it is not drawn."""
    kept = (Pick("event", dual=True, weight=5), Pick("path", inputs=bits("1")))
    built = drawn("unrolled", "(7, 5)", selection=Selection("path", inputs=bits("11"), kept=kept))
    assert texts(built.figure, "key/path") == ["path 2, weight 2", "path 3, weight 3"]


@pytest.mark.parametrize(("source", "inputs"), [(0, "11"), (8, "0")])
def test_a_path_with_a_loose_end_is_not_said_to_rest(source, inputs):
    built = drawn("unrolled", "23, 35", 300, selection=Selection("path", source=source, time=9, inputs=bits(inputs)))
    assert said(built).endswith("of the 300 sections are drawn.")
