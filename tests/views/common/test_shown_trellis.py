"""A shown trellis names its states, labels its branches and explains its line styles as the options ask."""

from dataclasses import replace

import pytest

from tests.views.documents import beside, document, sheet
from tests.views.test_rules import texts
from trellisgui.codes.trellis import Branch
from trellisgui.errors import CodeError
from trellisgui.graphics.edits.edit import EVERY_VIEW, Edit
from trellisgui.graphics.edits.on_drawings import state_part
from trellisgui.graphics.shapes.drawing import Tag
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.common.shown_trellis import one_side, shown_sides, side_of

PUNCTURED = "(7, 5)\npuncture: 110;101"
TERNARY = "[1+D, 1+2D] over GF(3)"
TWO_INPUTS = "[1+D, D, 1+D; D, 1, 1]"
THREE_INPUTS = "[1+D, 0, 0, 1; 0, 1+D, 0, D; 0, 0, 1+D, 1]"
TWO_PARALLEL = "[1, 1, 0; 0, 1+D, D]"
FOUR_PARALLEL = "[1, 1, 0, 0; 0, 1, 1, 1; 0, 0, 1+D, D]"


def side(text="(7, 5)", **options):
    return one_side(document(text, as_entered=True).with_view(**options))


def key_texts(shown, most_apart=0, **options):
    bundles = shown.bundles(shown.branches([0]), most_apart)
    return [text for line in shown.key(bundles, 500, **options) for text in texts(line)]


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ({}, ["00", "10", "01", "11"]),
        ({"state_order": "matlab"}, ["00", "10", "01", "11"]),
        ({"state_names": "numbers"}, ["0", "1", "2", "3"]),
        ({"state_names": "numbers", "state_order": "matlab"}, ["0", "2", "1", "3"]),
    ],
)
def test_states_are_named_by_digits_or_by_their_place(options, names):
    shown = side(**options)
    assert [shown.name(state) for state in range(4)] == names
    assert as_text(shown.longest_name) == names[3]


@pytest.mark.parametrize(
    ("options", "size", "states"),
    [
        ({}, 3, [0, 1, 2]),
        ({"first_state": 2}, 3, [2, 3, 4]),
        ({"first_state": 6}, 3, [5, 6, 7]),
        ({"first_state": 6}, 20, list(range(8))),
        ({"first_state": 1, "state_order": "matlab"}, 3, [4, 2, 6]),
    ],
)
def test_a_window_stays_inside_the_trellis(options, size, states):
    assert side("13, 17", **options).window(size) == states


def test_an_author_renames_a_state_only_by_an_edit_of_every_view_on_its_side():
    made = document("(7, 5)")
    for view, dual, state, text in [
        (EVERY_VIEW, False, 1, "start"),
        (EVERY_VIEW, True, 2, "d"),
        ("tree", False, 3, "t"),
    ]:
        made = made.with_edit(Edit(view, state_part(dual, state), text=text))
    code, dual = side_of(made, False), side_of(made, True)
    assert [code.name(state) for state in range(4)] == ["00", "start", "01", "11"]
    assert [dual.name(state) for state in range(4)] == ["00", "10", "d", "11"]
    assert as_text(code.longest_name) == "start"
    assert replace(code, author_names=((1, "$5"),)).name_in_markup(1) == "＄5"


@pytest.mark.parametrize(
    ("text", "states", "branches"),
    [
        (TERNARY, "3", "9"),
        (TWO_INPUTS, "4", "16"),
        ("[1+D^19, 1]", "524,288", "$2^{20}$"),
        ("[1+D^20, 1]", "$2^{20}$", "$2^{21}$"),
    ],
)
def test_sizes_from_a_million_on_are_written_as_powers(text, states, branches):
    assert (side(text).size, side(text).size_of_section) == (states, branches)


@pytest.mark.parametrize(
    ("text", "labels", "expected"),
    [
        ("(7, 5)", "output", ["00", "11"]),
        ("(7, 5)", "input/output", ["0/00", "1/11"]),
        ("(7, 5)", "weight", ["0", "2"]),
        ("(7, 5)", "none", ["", ""]),
        (TWO_PARALLEL, "output", ["{000, 110}", "{010, 100}"]),
        (TWO_PARALLEL, "weight", ["{0, 2}", "{1}"]),
        (TWO_PARALLEL, "input/output", ["P", "01/010+P"]),
        (FOUR_PARALLEL, "output", ["P", "0010+P"]),
        (FOUR_PARALLEL, "weight", ["{0, 2, 3}", "{1, 2, 3}"]),
    ],
)
def test_labels_of_the_branches_that_leave_the_zero_state(text, labels, expected):
    shown = side(text, labels=labels)
    assert [
        as_text(shown.label(bundle)).replace(" + ", "+") for bundle in shown.bundles(shown.branches([0]), 0)
    ] == expected


def test_a_monomial_label_counts_the_branches_of_each_weight():
    """The parallel branches send 0000, 1100, 0111 and 1011."""
    shown = side(FOUR_PARALLEL, labels="monomial")
    assert as_text(shown.label(shown.bundles(shown.branches([0]), 0)[0])).replace(" ", "") == "1+x²+2x³"


@pytest.mark.parametrize(("most_apart", "sizes"), [(3, [2, 2]), (4, [1, 1, 1, 1])])
def test_parallel_branches_are_bundled_only_if_the_fan_is_larger_than_asked(most_apart, sizes):
    shown = side(TWO_PARALLEL)
    assert [len(bundle) for bundle in shown.bundles(shown.branches([0]), most_apart)] == sizes


@pytest.mark.parametrize(
    ("text", "dashes"), [(TERNARY, [0, 1, 2]), (TWO_INPUTS, [0, 1, 2, 3]), (THREE_INPUTS, [0, 1, 1, 1, 1, 1, 1, 1])]
)
def test_up_to_four_inputs_each_have_a_line_style(text, dashes):
    shown = side(text)
    branches = sorted(shown.branches([1]), key=lambda branch: branch.input)
    assert [shown.dash([branch]) for branch in branches] == dashes
    assert shown.dash(branches[1:]) == 0


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(7, 5)", ["input 0", "input 1"]),
        (TERNARY, ["input 0", "input 1", "input 2"]),
        (TWO_INPUTS, ["input 00", "input 01", "input 10", "input 11"]),
        (THREE_INPUTS, ["zero input", "nonzero input"]),
        (TWO_PARALLEL, []),
    ],
)
def test_the_key_names_the_input_of_each_line_style(text, expected):
    assert key_texts(side(text)) == expected
    assert key_texts(side(text), has_dashes=False) == []


def test_the_key_says_what_spans_the_parallel_branches():
    shown = side(TWO_PARALLEL, labels="input/output")
    bundle = shown.bundles(shown.branches([0]), 0)[1]
    assert key_texts(shown) == ["P, spanned by 10/110, is 2 parallel branches"]
    assert (shown.coset_basis(bundle), shown.coset_basis(bundle[:1])) == ("10/110", "")


def test_each_step_of_a_punctured_code_crosses_out_its_own_symbols():
    shown = side(PUNCTURED)
    assert [(step.step, step.mask) for step in shown.steps] == [(0, (1, 1)), (1, (1, 0)), (2, (0, 1))]
    assert [step.output_text(step.trellis.step(1, (0,))) for step in shown.steps] == ["10", "1×", "×0"]
    assert key_texts(shown.steps[1], has_dashes=False) == ["× is not sent"]
    assert key_texts(side(PUNCTURED, labels="weight").steps[1], has_dashes=False) == []
    whole = side(PUNCTURED, punctured="periods")
    assert (whole.steps, whole.mask) == ([whole], (1, 1, 1, 1))
    assert not side_of(document(PUNCTURED), True).is_in_steps


def test_tags_describe_their_branch_or_state():
    shown = side(state_order="matlab")
    tip = "10 → 01: input 0, output 10, weight 1"
    assert shown.branch_tag([Branch(1, (0,), (1, 0), 2)], 5) == Tag("branch", tip, False, 1, 2, (0,), 5)
    assert shown.state_tag(1) == Tag("state", "state 10, number 2", False, 1)
    assert shown.state_tag(2, 0) == Tag("state", "state 01, number 1, at time 0", False, 2, time=0)
    parallel = side(FOUR_PARALLEL)
    bundle = parallel.bundles(parallel.branches([0]), 0)[1]
    assert parallel.branch_tag(bundle).tip == "0 → 1: 4 parallel branches, the lightest of weight 1"


def test_the_dual_has_its_own_colour_and_caption_unless_it_is_compared():
    (code, dual), notes = shown_sides(document("(7, 5)"))
    assert (code.owner, dual.owner, notes) == ("code", "dual", ())
    assert (code.lone_caption, dual.lone_caption, as_text(code.symbol)) == ((), dual.symbol, "C")
    assert code.ink == code.hue == replace(dual, is_compared=True).ink != dual.ink
    for choice in ("code", "dual"):
        assert [shown.owner for shown in shown_sides(document("(7, 5)", side=choice))[0]] == [choice]


def test_an_encoder_with_spare_states_has_no_dual_to_draw():
    made = document("[1+D^2, 1+D]", as_entered=True)
    (code,), (note,) = shown_sides(made)
    assert (code.trellis.states, note.tone) == (4, "omission")
    assert side_of(document("[1+D^2, 1+D]"), False).trellis.states == 2
    with pytest.raises(CodeError, match="states to spare"):
        side_of(made, True)


def test_too_many_branches_are_refused_with_their_number():
    with pytest.raises(CodeError, match=r"^2\^13 branches leave each state"):
        side("(7, 5)\npuncture: 1111111111111;1000000000000").branches([0])


@pytest.mark.parametrize("as_entered", [False, True])
def test_a_punctured_encoder_with_spare_states_is_drawn_in_steps_only_as_entered(as_entered):
    made = document("[1+D, 1+D^2]\npuncture: 11;10", as_entered=as_entered)
    assert side_of(made, False).is_in_steps == as_entered


def test_with_several_codes_no_colour_means_a_code_in_one_pane_and_a_dual_in_the_other():
    made = replace(beside(document("(7, 5)"), document("(7, 5)")), current=1)
    for seen in (made, made.alone()):
        assert [shown.ink for shown in shown_sides(seen)[0]] == ["orange", "grey"]
    assert {series.ink for series in sheet("enumerator", made).figure.series} == {"blue", "grey"}
