"""The tips, headings, rows, legend and places of the BCJR view belong to the right step, input and state."""

import math
import re

import pytest

from tests.views.decoding.test_bcjr import (
    COLUMN,
    PUNCTURED,
    TERNARY,
    TWO_INPUTS,
    at,
    case,
    listed_posteriors,
    number,
    texts,
    with_word,
    worksheet,
)
from tests.views.documents import document, sheet
from trellisgui.codes.crc import Crc
from trellisgui.computing.work import Work
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label, Line
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.common.options import STATE_ORDER
from trellisgui.views.decoding import bcjr
from trellisgui.views.decoding.bcjr_layout import FLAT, NARROW, SHADED, TALL
from trellisgui.views.decoding.bcjr_legend import legend_drawing
from trellisgui.views.decoding.bcjr_notes import assumptions, narration
from trellisgui.views.decoding.bcjr_rows import rows_above, rows_below
from trellisgui.views.decoding.bcjr_scene import BcjrScene
from trellisgui.views.decoding.bcjr_tips import branch_tag, posterior_tag, state_tag
from trellisgui.views.decoding.bcjr_trellis import BAND_WIDTH, BRANCH_WIDTH, _value_text, cell, node_shapes
from trellisgui.views.decoding.bcjr_worksheet import first_values, gamma_rule
from trellisgui.views.decoding.document_word import NOISE_DB, NOISE_PERCENT
from trellisgui.views.decoding.trellis_rows import dash_of

WIDE = 516


def scene_of(made):
    return BcjrScene(made, Work())


def numbers(text):
    return [number(found) for found in re.findall(r"−?\d+(?:\.\d+)?(?:×10⁻[⁰¹²³⁴-⁹]+)?", text)]


def entries(row, steps):
    return [[row.entry(step, index) for index in range(row.per_step)] for step in range(steps)]


def spelled(row, steps):
    return " ".join(",".join(entry.text for entry in step) for step in entries(row, steps))


def table_of(made):
    return bcjr.bcjr_table_sheet(made, Page(COLUMN), Work())


def test_a_states_tip_tells_only_what_is_known_and_a_click_turns_between_alpha_and_beta():
    tags = [state_tag(scene_of(case("soft", position)), 2, 0) for position in (1, 2, 10, 11)]  # of 6 steps
    assert [re.findall("[αβ]", tag.tip) for tag in tags] == [[], ["α"], ["α"], ["α", "β"]]
    assert [tag.source for tag in tags] == [2, 11, 2, 2]


def test_a_branchs_tip_gets_its_product_once_the_beta_after_it_is_known():
    def tag(position, step):
        scene = scene_of(with_word(received="11 00 10 11", step=position))
        return branch_tag(scene, scene.branches(step)[-1:])

    # The step, the two states, the input, the output, and γ. The α before the second step is 0.81 / 0.82.
    assert numbers(tag(6, 1).tip) == [2, 10, 11, 1, 1, 0.09]
    alpha, gamma, beta, product = numbers(tag(7, 1).tip)[5:]
    assert (alpha, gamma, product) == pytest.approx((81 / 82, 0.09, alpha * gamma * beta), rel=1e-5)
    assert [tag(0, step).source for step in range(4)] == [10, 11, 3, 4]  # the tail has no posteriors


def test_a_posteriors_tip_has_the_probabilities_of_its_own_input():
    zero, one = listed_posteriors("two inputs")[5]
    tip = posterior_tag(scene_of(case("two inputs")), 2, 1).tip
    assert numbers(tip) == pytest.approx([2, 3, 0, zero, 1, one, math.log(zero / one)], abs=1e-4)
    zero, one, two = listed_posteriors("ternary")[1]
    tip = posterior_tag(scene_of(case("ternary")), 1, 0).tip
    assert numbers(tip) == pytest.approx([2, 0, zero, 1, one, 2, two], abs=1e-5)


@pytest.mark.parametrize(
    ("position", "in_title", "in_formula", "headings"),
    [
        (3, [3], [3, 3, 2, 3], {"alpha": "α_2", "share": "α_3"}),
        (11, [2], [3, 2, 3, 3], {"beta": "β_3", "share": "β_2"}),
        (16, [3], [3, 3], {"alpha": "α_2", "beta": "β_3", "group": "u_3"}),
    ],
)
def test_the_third_step_has_its_subscripts_and_its_shade_in_every_phase(position, in_title, in_formula, headings):
    built = sheet("bcjr", case("soft", position), WIDE)
    shown = texts(built)
    assert (numbers(as_text(built.title)), numbers(shown["worksheet/formula"])) == (in_title, in_formula)
    assert {key: shown[f"worksheet/heading/{key}"] for key in (*headings, "gamma")} == headings | {"gamma": "γ_3"}
    by_part = {shape.part: shape for shape in built.figure.shapes}
    left, right = by_part["node/0/at-2"].x, by_part["node/0/at-3"].x
    assert (by_part["current"].x, by_part["current"].width) == pytest.approx(((left + right) / 2, right - left))
    lines = [shape for shape in built.figure.shapes if shape.part.startswith("input-") and shape.tag]
    assert {numbers(line.tag.tip)[0] for line in lines if line.width == BRANCH_WIDTH} == {3}
    bands = [shape for shape in built.figure.shapes if shape.part == "bands" and shape.tag]
    assert {numbers(band.tag.tip)[0] for band in bands} == ({1, 2, 3} if position == 16 else set())
    newest = {
        part[-1] for part, shape in by_part.items() if part.startswith("node/") and shape.fill in ("blue", "green")
    }
    assert newest == (set() if position == 16 else {str(in_title[0])})


def test_the_worksheet_names_each_branch_and_ends_with_the_total_or_the_ratio():
    def result(built):
        shapes = built.figure.shapes
        return numbers(" ".join(as_text(shape.text) for shape in shapes if shape.part == "worksheet/result"))

    first = sheet("bcjr", with_word(received="11 00 10 11", step=1), WIDE)
    rows = {group: (rows["0"]["branch"], rows["0"]["output"]) for group, rows in worksheet(first).items()}
    assert (rows, result(first)) == ({"00": ("00→00", "00"), "10": ("00→10", "11")}, [0.82])
    *_, zero, one, llr = result(sheet("bcjr", with_word(received="11 00 10 11", step=10), WIDE))
    assert (one / zero, llr) == pytest.approx((9, -2.2), rel=0.01)


@pytest.mark.parametrize(("name", "position", "place"), [("two inputs", 11, 3), ("ternary", 13, 1)])
def test_the_worksheet_and_the_narration_follow_the_current_input(name, position, place):
    expected = listed_posteriors(name)[place]
    built = sheet("bcjr", case(name, position), WIDE)
    assert [number(rows[None]["share"]) for rows in worksheet(built).values()] == pytest.approx(expected, abs=0.000501)
    said = as_text(built.notes[0].text)
    assert numbers(said)[-2:] == pytest.approx([expected.argmax(), expected.max()], abs=0.000501)
    assert re.findall(r"[αγβ]_(\d)", said) == ["1", "2", "2"]


def test_the_narration_reads_out_the_largest_of_many_terms_and_values():
    scene = scene_of(case("ternary", 3))
    said = as_text(narration(scene).text)
    state = [scene.rows.name(3, state) for state in range(scene.rows.count)].index(re.search(r"state (\d+)", said)[1])
    terms = sorted(math.exp(branch.alpha + branch.gamma) for branch in scene.branches(2) if branch.target == state)
    products = [number(a) * number(b) for a, b in re.findall(r"(\S+) × (\S+)", said)]
    assert products == pytest.approx(terms[:0:-1], rel=0.05) and "…" in said
    said = as_text(narration(scene_of(with_word("[1, 1+2D] over GF(5)", message="32", step=8))).text)
    assert re.findall(r"for u_1 = (\d)", said) == ["3"]


@pytest.mark.parametrize(("name", "first_full_step"), [("soft", 2), ("two inputs", 1), ("two inputs tail-biting", 1)])
def test_the_finished_picture_works_out_the_least_certain_input_where_the_trellis_is_full(name, first_full_step):
    scene = scene_of(case(name))
    certainties = listed_posteriors(name).max(axis=1).round(9).reshape(-1, scene.frame.inputs)[first_full_step:]
    step, index = divmod(certainties.argmin(), scene.frame.inputs)
    assert scene.current_input == (first_full_step + step, index)


def test_the_rows_of_a_punctured_word_skip_the_deleted_places():
    message, sent, received = rows_above(scene_of(with_word(PUNCTURED, message="10", received="11 0 1? 0")))
    assert [spelled(row, 4) for row in (message, sent)] == ["1 0 0 0", "1,1 1,× 1,1 0,×"]
    assert spelled(received, 4) == "1,1 0,× 1,? 0,×"
    flat = [entry for step in entries(received, 4) for entry in step if entry.tag]
    assert [(entry.tag.source, entry.is_wrong) for entry in flat] == [(place, place == 2) for place in range(6)]
    assert spelled(rows_above(scene_of(with_word(TWO_INPUTS, "truncated", message="1001")))[0], 2) == "1,0 0,1"


@pytest.mark.parametrize(
    ("received", "shown"), [("-2 3", "−2,3"), ("-2 0.5", "−2.0,0.5"), ("-0.25 1.004", "−0.25,1.00")]
)
def test_soft_values_get_the_decimals_that_they_need(received, shown):
    (row,) = rows_above(scene_of(with_word(termination="truncated", received=received)))
    assert spelled(row, 1) == shown


def test_each_value_of_a_small_field_has_a_row_and_a_larger_field_only_its_likeliest():
    *rows, _ = rows_below(scene_of(case("ternary")))
    for row, expected in zip(rows, listed_posteriors("ternary").T, strict=True):
        assert numbers(spelled(row, 3)) == pytest.approx(expected, abs=0.00501)
    # One symbol is sent twice. It arrives right with the probability 0.9, and as each other value with 0.1 / (q − 1).
    for q, count in ((4, 4), (5, 1)):
        rows = rows_below(scene_of(with_word(f"[1, 1+D] over GF({q})", "truncated", received="3?")))
        assert (len(rows), spelled(rows[-2], 1)) == (count + 1, "0.90")


def test_the_table_has_outputs_as_they_are_sent_and_the_likelihoods_of_the_channel():
    def first_rows(made, count):
        rows = table_of(made).table.rows[:count]
        return [row[:5] for row in rows], [row[6] for row in rows]

    names, gammas = first_rows(case("inverted"), 2)
    assert names == [(1, "00", "00", "0", "01"), (1, "00", "10", "1", "10")]
    assert gammas == pytest.approx([1 / (1 + math.exp(-s * 0.4)) / (1 + math.exp(s * 1.3)) for s in (1, -1)])
    names, gammas = first_rows(case("punctured"), 4)
    assert [row[4] for row in names] == ["00", "11", "0×", "1×"] and gammas == pytest.approx([0.04, 0.64, 0.8, 0.2])
    assert first_rows(with_word(TERNARY, "truncated", received="?2"), 3)[1] == pytest.approx([0.05, 0.9, 0.05])
    assert numbers(gamma_rule(scene_of(case("ternary")))) == [0.8, 0.1]


@pytest.mark.parametrize(("name", "columns"), [("soft", 11), ("two inputs", 13), ("ternary", 10)])
def test_the_table_has_a_title_for_each_cell(name, columns):
    table = table_of(case(name)).table
    assert {len(table.columns), *map(len, table.rows)} == {columns}


@pytest.mark.parametrize(("most_rows", "steps", "omitted"), [(48, 6, []), (47, 5, [[5]])])
def test_a_long_table_says_where_it_ends(monkeypatch, most_rows, steps, omitted):
    monkeypatch.setattr(bcjr, "_MOST_ROWS", most_rows)
    built = table_of(case("soft"))
    assert built.table.rows[-1][0] == steps
    assert [numbers(as_text(note.text)) for note in built.notes if note.tone == "omission"] == omitted


def test_the_limits_on_states_and_branches_are_inclusive(monkeypatch):
    monkeypatch.setattr(bcjr, "BcjrScene", lambda *_: "built")
    for code in ("[1, 1+D^8]", "[1, 1+D^2] over GF(16)"):
        assert bcjr._scene_of(document(code), Work()) == "built"
    for code in ("[1, 1+D^9]", "[1, 1+D] over GF(67)"):
        with pytest.raises(CodeError, match="256 states"):
            bcjr._scene_of(document(code), Work())


def test_a_pass_starts_from_the_states_that_a_path_can_be_in():
    assert numbers(first_values(scene_of(with_word("13, 17", "truncated", message="10", step=3)))) == [2, 1, 4]
    for position, time in ((0, 0), (6, 5)):
        made = with_word(termination="tail-biting", message="00110", step=position)
        assert numbers(first_values(scene_of(made))) == [time, 1, 1]  # the state is 01


def test_the_assumptions_have_the_noise_and_the_first_check_bit():
    def notes(made, is_brief=False):
        return [as_text(note.text) for note in assumptions(scene_of(made), is_brief)]

    assert numbers(notes(case("ternary"), is_brief=True)[0]) == [20]
    assert [len(notes(NOISE_PERCENT.set(case("ternary"), percent))) for percent in (66, 67)] == [1, 2]
    assert len(notes(NOISE_PERCENT.set(case("soft"), 90))) == 1 and "dB" not in notes(case("soft"))[0]
    assert "−2 dB" in notes(NOISE_DB.set(with_word(message="101", noise="gaussian"), -2))[0]
    assert "u_3,2" in notes(with_word(TWO_INPUTS, message="10110").with_block(crc=Crc(0xB)))[-1]


def test_only_the_message_counts_in_the_outcome():
    # Zeros are sent. What arrives is the codeword in which only the last bit of the CRC is 1.
    made = with_word(message="00", received="00 00 00 00 11 10 11").with_block(crc=Crc(0xB))
    assert scene_of(made).wrong_decisions.ravel().tolist() == [False] * 4 + [True]
    assert narration(scene_of(made)).tone == "good"
    assert narration(scene_of(with_word(received="11 10 11"))).tone == "plain"  # what was sent is unknown
    assert not scene_of(with_word(message="10", received="????????")).wrong_decisions.any()


@pytest.mark.parametrize(
    ("code", "word", "signs"),
    [
        ("7, 5", {"message": "1"}, []),
        ("7, 5", {"message": "1", "received": "11 00 1?"}, ["error", "? erased"]),
        ("7, 5", {"message": "1", "received": "-1.5 0.5 -1 1 -1 -1"}, ["wrong sign"]),
        ("7, 5", {"message": "1", "received": "1.5 1 1 1 1 1"}, ["wrong sign", "error"]),
        ("7, 5", {"received": "?? ?? ??"}, ["? erased or undecided"]),
        (PUNCTURED, {"message": "10"}, ["× not sent"]),
    ],
)
def test_the_legend_explains_just_the_signs_that_the_word_has(code, word, signs):
    shapes = legend_drawing(scene_of(with_word(code, **word)), TALL, 900).shapes
    words = [as_text(shape.text) for shape in shapes if isinstance(shape, Label)]
    assert [text for text in words if len(text) > 3] == ["input 0", "input 1", "likely branch", *signs]


def test_few_inputs_have_dashes_of_their_own():
    assert [dash_of(inputs, 2) for inputs in ((0, 0), (0, 1), (1, 0), (1, 1))] == [0, 1, 2, 3]
    assert [dash_of(*given) for given in (((3,), 4), ((3,), 5), ((0, 0), 3), ((0, 2), 3))] == [3, 1, 0, 1]


def test_parallel_branches_share_a_band_and_the_dashes_of_the_likeliest():
    # The second input is sent uncoded, and both inputs are 1 with the probability 0.9.
    made = with_word("[1, D, 0; 0, 0, 1]", "truncated", received="101")
    lines = [shape for shape in sheet("bcjr", made, WIDE).figure.shapes if isinstance(shape, Line) and shape.tag]
    assert [line.width / BAND_WIDTH for line in lines if line.part == "bands"] == pytest.approx([0.1, 0.9])
    assert [line.dash for line in lines if line.part != "bands"] == [1, 3]


def test_alpha_stands_above_beta_or_to_its_left():
    for form, signs in ((TALL, (0, 1)), (NARROW, (0, 1)), (FLAT, (1, 0))):
        _, alpha, beta = node_shapes(form, (0, 0), {"alpha": "a", "beta": "b"}, None, "")
        assert (beta.x > alpha.x, beta.y > alpha.y) == signs
    assert [cell((0, 0), 1, key, 0, "").x for key in ("alpha", "beta")] == [-SHADED.width / 4, SHADED.width / 4]
    assert [_value_text(math.log(value), NARROW) for value in (0.304, 0.999, 1)] == [".30", "1.0", "1"]


def test_states_stand_beside_their_names_in_the_chosen_order():
    made = STATE_ORDER.set(case("soft", 3), "matlab")
    built = sheet("bcjr", made, WIDE)
    by_part = {shape.part: shape for shape in built.figure.shapes}
    rows = sorted(
        (by_part[f"node/{state}/at-3"].y, by_part[f"state/{state}"].y, texts(built)[f"state/{state}"])
        for state in range(4)
    )
    assert [name for node_y, name_y, name in rows if node_y == name_y] == ["00", "01", "10", "11"]
    assert list(worksheet(built)) == ["00", "01", "10", "11"]


@pytest.mark.parametrize(("position", "parts"), [(1, {"later"}), (12, {"earlier", "later"}), (23, {"earlier", "tail"})])
def test_an_excerpt_has_dots_where_the_word_goes_on_and_a_bracket_under_the_tail(position, parts):
    built = sheet("bcjr", at(with_word(message="1011001" * 3), position), COLUMN)
    shapes = built.figure.shapes
    assert {shape.part for shape in shapes} & {"earlier", "later", "tail"} == parts
    x_of = {as_text(shape.text): shape.x for shape in shapes if shape.part == "times"}
    first, last, _ = next(numbers(as_text(note.text)) for note in built.notes if note.tone == "omission")
    assert list(map(int, list(x_of)[1:])) == list(range(int(first) - 1, int(last) + 1))
    assert all(shape.x == pytest.approx(x_of["22"]) for shape in shapes if shape.part == "tail")


@pytest.mark.parametrize("width", [180, WIDE])
def test_the_entries_of_a_step_stand_in_order_between_its_times(width):

    shapes = sheet("bcjr", case("two inputs tail-biting", 2), width).figure.shapes
    x_of = {as_text(shape.text): shape.x for shape in shapes if shape.part == "times"}
    labels = [shape for shape in shapes if shape.part.startswith("received/1/")]
    places = [(label.x, label.y) for label in labels]
    assert [as_text(label.text) for label in labels] == ["2.0", "−0.4", "−0.9"] and places == sorted(set(places))
    assert labels[1].x == pytest.approx((x_of["1"] + x_of["2"]) / 2)
    assert labels[-1].y < min(shape.bounds[1] for shape in shapes if shape.part.startswith("node/") and shape.tag)


def test_the_last_of_the_steps_stays_at_the_last_input():
    last = scene_of(with_word(message="10110")).last_position
    assert [scene_of(with_word(message="10110", step=step)).current_input for step in (last - 1, last)] == [(4, 0)] * 2
