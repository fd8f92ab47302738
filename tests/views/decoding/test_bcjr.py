"""The BCJR view, read back from its shapes and compared with sums over all codewords."""

import itertools
import math
import re
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest

from tests.views.documents import document, said, sheet
from trellisgui import encode, posteriors
from trellisgui.codes.crc import Crc
from trellisgui.computing.work import Work
from trellisgui.decoding.transmission import Transmission
from trellisgui.errors import CodeError
from trellisgui.graphics.formats.latex_text import as_latex
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label, Line, Node, bounds_of
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.gestures import clicked
from trellisgui.views.decoding.bcjr_scene import BcjrScene, number_text, probability_text, signed_text
from trellisgui.views.decoding.bcjr_sums import Group, Term, abridged
from trellisgui.views.decoding.document_word import NOISE_PERCENT, with_noise_drawn

COLUMN = 252
TWO_INPUTS = "[[1+D, D, 1+D], [D, 1, 1]]"
TERNARY = "[1+D, 2+D+D^2] over GF(3)"
PUNCTURED = "(7, 5) puncture: [1 1; 1 0]"
# Each case has a code, a termination, the number of message symbols, and a received word.
CASES = {
    "soft": ("(7, 5)", "subcode", 4, "-1.4 -1.9 -0.5 1.9 0.7 2.3 4.1 0.1 0.4 ? -2.8 -1.6"),
    "feedback": ("[1, (1+D^2)/(1+D+D^2)]", "subcode", 3, "11 0? 10 00 01"),
    "feedback tail-biting": ("[1, (1+D^2)/(1+D+D^2)]", "tail-biting", 4, "0.3 -1.0 2.1 0.4 -0.7 -0.2 1.5 -0.9"),
    "two inputs": (TWO_INPUTS, "truncated", 6, "101 011 010"),
    "two inputs tail-biting": (TWO_INPUTS, "tail-biting", 6, "0.5 -1.2 0.3 2.0 -0.4 -0.9 1.1 0.2 -1.6"),
    "ternary": (TERNARY, "subcode", 3, "12 20 ?1 02 21"),
    "ternary tail-biting": (TERNARY, "tail-biting", 3, "12 20 11"),
    "punctured": (PUNCTURED, "subcode", 4, "11 0 01 0 11 1"),
    "inverted": ("5, 7 inverted: 2", "truncated", 4, "0.4 1.3 -2.2 0.6 -0.1 -1.0 0.8 1.7"),
}


def with_word(code="(7, 5)", termination="subcode", **transmission):
    return replace(document(code, 8, termination), transmission=Transmission(**transmission))


def case(name, step=None):
    code, termination, _, received = CASES[name]
    return NOISE_PERCENT.set(with_word(code, termination, received=received, step=step), 20)


def at(made, step):
    return replace(made, transmission=replace(made.transmission, step=step))


def texts(built):
    return {shape.part: as_text(shape.text) for shape in built.figure.shapes if isinstance(shape, Label)}


def number(text):
    return float(text.translate(str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789", "≈")).replace("×10", "e"))


def received_values(received):
    tokens = received.split() if "." in received else received.replace(" ", "")
    return [None if token == "?" else float(token) for token in tokens]


def listed_posteriors(name):
    """Return P(symbol | received word) as [place in the message, symbol], by listing every codeword."""
    _, termination, length, received = CASES[name]
    code = case(name).code
    sums = np.zeros((length, code.q))
    for message in itertools.product(range(code.q), repeat=length):
        likelihood = 1
        for symbol, value in zip(encode(code, message, termination), received_values(received), strict=True):
            if value is not None and "." in received:
                likelihood *= math.exp(-symbol * value)
            elif value is not None:
                likelihood *= 0.8 if symbol == value else 0.2 / (code.q - 1)
        sums[range(length), message] += likelihood
    return sums / sums.sum(axis=1, keepdims=True)


def worksheet(built):
    """Return the worksheet's cells as {group: {row or None: {column: text}}}."""
    cells = defaultdict(lambda: defaultdict(dict))
    for part, text in texts(built).items():
        if match := re.fullmatch(r"worksheet/(\d+|rest)(?:/(\d+))?/(\w+)", part):
            cells[match[1]][match[2]][match[3]] = text
    return cells


@pytest.mark.parametrize("name", CASES)
def test_posteriors_are_sums_over_all_codewords(name):
    expected = listed_posteriors(name)
    scene = BcjrScene(case(name), Work())
    places = list(np.ndindex(scene.frame.tail_from, scene.frame.inputs))
    assert np.array([scene.record.posteriors(*place) for place in places]) == pytest.approx(expected, rel=1e-9)
    shown = texts(sheet("bcjr", case(name), 516))
    for (step, i), probabilities in zip(places, expected, strict=True):
        is_tied = np.isclose(probabilities, probabilities.max()).sum() > 1
        assert shown[f"decoded/{step}/{i}"] == ("?" if is_tied else str(probabilities.argmax()))
        if scene.q == 2:
            llr = math.log(probabilities[0] / probabilities[1])
            assert number(shown[f"llr/{step}/{i}"]) == pytest.approx(llr, abs=0.0501)
        if scene.frame.inputs == 1:
            assert number(shown[f"posterior-1/{step}/0"]) == pytest.approx(probabilities[1], abs=0.00501)


@pytest.mark.parametrize("name", [name for name in CASES if "." in CASES[name][3]])
def test_the_table_has_the_ratios_of_posteriors(name):
    _, termination, _, received = CASES[name]
    made = case(name)
    table = KINDS["bcjr"].sheet(made, Page(COLUMN), Work(), for_table=True).table
    by_step = {row[0]: row[10::2] for row in table.rows if row[10] is not None}
    expected = posteriors(made.code, received_values(received), termination)
    assert [llr for llrs in by_step.values() for llr in llrs] == pytest.approx(expected)
    for row in table.rows:
        assert row[5] * row[6] * row[7] == pytest.approx(row[8])
        if row[9] is not None:
            assert row[9] == pytest.approx(1 / (1 + math.exp(row[10] if row[3][0] == "1" else -row[10])))


def test_every_alpha_and_beta_is_a_sum_over_parts_of_paths():
    values = received_values(CASES["soft"][3])
    heads, tails = defaultdict(dict), defaultdict(dict)  # by time and state, the likelihood of each part of a path
    for message in itertools.product((0, 1), repeat=4):
        u = (0, 0, *message, 0, 0)
        bits = [bit for t in range(6) for bit in (u[t] ^ u[t + 1] ^ u[t + 2], u[t] ^ u[t + 2])]
        factors = [math.exp(-bit * (value or 0)) for bit, value in zip(bits, values, strict=True)]
        for t in range(7):
            state = u[t + 1] + 2 * u[t]
            heads[t, state][u[: t + 2]] = math.prod(factors[: 2 * t])
            tails[t, state][u[t:]] = math.prod(factors[2 * t :])
    expected = {}
    for key, parts in (("alpha", heads), ("beta", tails)):
        for (t, state), likelihoods in parts.items():
            total = sum(sum(others.values()) for (time, _), others in parts.items() if time == t)
            expected[f"{key}/{state}/at-{t}"] = sum(likelihoods.values()) / total
    built = sheet("bcjr", case("soft"), COLUMN)
    shown = {part: number(text) for part, text in texts(built).items() if re.match(r"(alpha|beta)/\d", part)}
    assert shown == pytest.approx(expected, abs=0.00501)
    tip = next(shape.tag.tip for shape in built.figure.shapes if shape.part == "node/1/at-3")
    assert tip == f"State 10 at time 3: α = {expected['alpha/1/at-3']:.6g}, β = {expected['beta/1/at-3']:.6g}"


@pytest.mark.parametrize("name", ["feedback tail-biting", "two inputs", "ternary", "punctured"])
def test_each_worksheet_adds_up_to_what_the_trellis_shows(name):
    scene = BcjrScene(case(name), Work())
    steps = scene.frame.steps
    expected = listed_posteriors(name)
    for position in (2, steps, steps + 3, 2 * steps + 1, 2 * steps + 4):
        built = sheet("bcjr", case(name, position), 516)
        groups = worksheet(built)
        total = sum(number(rows[None]["sum"]) for rows in groups.values())
        for group, rows in groups.items():
            summary = rows.pop(None)
            for row in (row for row in rows.values() if "branch" in row):
                factors = [number(row[key]) for key in ("alpha", "gamma", "beta") if key in row]
                assert math.prod(factors) == pytest.approx(number(row["product"]), rel=0.1)
            products = [number(row["product"]) for row in rows.values()]
            assert sum(products) == pytest.approx(number(summary["sum"]), rel=0.05)
            share = number(summary["share"])
            assert share == pytest.approx(number(summary["sum"]) / total, abs=0.01)
            if position > 2 * steps + 1:
                assert share == pytest.approx(expected[2, int(group)], abs=0.000501)
            elif group != "rest":
                key, time = ("alpha", position) if position <= steps else ("beta", 2 * steps + 1 - position)
                names = [scene.rows.name(time, state) for state in range(scene.rows.count)]
                in_node = texts(built)[f"{key}/{names.index(group)}/at-{time}"]
                assert share == pytest.approx(number(in_node), abs=0.006)


def test_the_narration_has_the_real_numbers():
    made = with_word(message="10", received="11 00 10 11")  # 11 10 11 00 was sent

    def narration(step):
        return as_text(sheet("bcjr", at(made, step)).notes[0].text)

    # The messages 00, 01, 10 and 11 are at the distances 5, 4, 4 and 3, which weigh as 1 : 9 : 9 : 81.
    assert narration(0).endswith("Every path starts in state 00, so α_0(00) = 1.")
    assert narration(1).endswith("state 10 is 1 × 0.81 = 0.81. Dividing by the total, 0.82, gives α_1(10) = 0.988.")
    assert narration(5).endswith("The paths end in state 00, so β_4(00) = 1.")
    assert narration(6).startswith("Backward, step 4 of 4: β_3(s) ∝")
    assert narration(6).endswith("state 01 is 0.81 × 1 = 0.81. Dividing by the total, 0.82, gives β_3(01) = 0.988.")
    assert narration(10).endswith("= −2.20. So u_1 = 1, with probability 0.900.")
    assert narration(12) == narration(None) == narration(99)
    assert narration(None) == "Decoded 11, by taking the likeliest value of each bit, with 1 wrong message bit."
    built = sheet("bcjr", made)
    wrong = [shape.part for shape in built.figure.shapes if isinstance(shape, Label) and shape.ink == "orange"]
    assert wrong == ["received/1/0", "received/2/1", "received/3/0", "received/3/1", "decoded/1/0", "error"]
    widths = sorted(shape.width for shape in built.figure.shapes if shape.part == "bands" and shape.tag)
    shares = [0.09] * 4 + [0.1, 0.1, 0.81, 0.81, 0.9, 0.9]
    assert np.array(widths) / max(widths) * 0.9 == pytest.approx(shares)
    assert built.run == 12


@pytest.mark.parametrize("page", [Page(COLUMN), Page(room=(480, 130))])
def test_nothing_jumps_and_nothing_is_shown_early(page):
    made = with_word(message="101", received="11 1? 01 10 11")
    places = {}
    sizes = set()
    for position in range(16):
        figure = KINDS["bcjr"].sheet(at(made, position), page, Work()).figure
        sizes.add((figure.width, figure.height))
        left, top, right, bottom = bounds_of(figure.shapes)
        assert left > -0.01 and top > -0.01 and right < figure.width + 0.01 and bottom < figure.height + 0.01
        parts = {shape.part for shape in figure.shapes}
        assert [t for t in range(6) if f"alpha/0/at-{t}" in parts] == list(range(min(position, 5) + 1))
        assert [t for t in range(6) if f"beta/0/at-{t}" in parts] == [t for t in range(6) if position >= 11 - t]
        assert [t for t in range(5) if f"llr/{t}/0" in parts] == [t for t in range(3) if position >= 12 + t]
        assert ("sent/0/0" in parts) == ("unknown" not in parts) == (position == 15)
        is_marked = any(isinstance(shape, Line) and shape.part.startswith("received/") for shape in figure.shapes)
        assert is_marked == (position == 15)
        for shape in figure.shapes:
            if shape.part.startswith(("node/", "key/", "state/", "received/name")):
                assert places.setdefault(shape.part, shape.bounds) == shape.bounds
        assert places.keys() <= parts
    assert len(sizes) == 1


def test_branches_join_their_nodes_with_the_dashes_of_their_inputs():
    shapes = sheet("bcjr", with_word(message="101"), COLUMN).figure.shapes
    nodes = [shape for shape in shapes if isinstance(shape, Node) and shape.part.startswith("node/") and shape.tag]

    def node_at(point):
        nearest = min(nodes, key=lambda node: math.dist(point, (node.x, node.y)))
        return tuple(map(int, re.findall(r"\d+", nearest.part)))

    lines = [shape for shape in shapes if isinstance(shape, Line) and shape.part.startswith("input-") and shape.tag]
    drawn = {(*map(node_at, line.points), line.dash) for line in lines}
    inputs = [(0, 0, *message, 0, 0) for message in itertools.product((0, 1), repeat=3)]
    assert drawn == {
        ((u[t + 1] + 2 * u[t], t), (u[t + 2] + 2 * u[t + 1], t + 1), u[t + 2]) for u in inputs for t in range(5)
    }


def test_a_click_on_a_posterior_shows_its_terms():
    made = case("two inputs")
    tag = next(shape.tag for shape in sheet("bcjr", made).figure.shapes if shape.part == "llr/1/1")
    assert texts(sheet("bcjr", clicked(made, tag)))["worksheet/formula"].endswith("posterior of u_2,2")


def test_the_notes_say_what_is_assumed():
    assert "3-ary symmetric channel with crossover probability 0.2" in said(sheet("bcjr", case("ternary"), COLUMN))
    assert "log-likelihood ratios" in said(sheet("bcjr", case("soft"), COLUMN))
    noiseless = with_word(termination="tail-biting", message="00110")
    assert "likeliest start state, 01" in said(sheet("bcjr", noiseless))
    with_crc = with_word(message="1011").with_block(crc=Crc(0xB))
    assert "Decoded 1011, " in said(sheet("bcjr", with_crc)) and "check bits, from u_5 on" in said(
        sheet("bcjr", with_crc)
    )
    assert "Decoded ??, by taking the likeliest value of each bit, with 2 ties." in said(
        sheet("bcjr", with_word(received="????????"))
    )
    assert [note.tone for note in sheet("bcjr", NOISE_PERCENT.set(noiseless, 50)).notes].count("warning") == 1
    built = sheet("bcjr", case("soft", 2), COLUMN)
    assert "U+" not in "".join(as_latex(shape.text) for shape in built.figure.shapes if isinstance(shape, Label))


def test_the_noise_percentage_serves_a_pasted_word_only_if_it_is_hard():
    def doubts(name, key, view):
        return with_noise_drawn(case(name), {key}, view)[1]

    assert doubts("punctured", "noise_percent", "bcjr") == []
    idle = ["No noise is drawn, since a received word is given."]
    assert doubts("soft", "noise_percent", "bcjr") == doubts("punctured", "noise_db", "bcjr") == idle
    assert doubts("punctured", "noise_percent", "viterbi") == idle


def test_certain_values_give_infinite_ratios():
    shown = texts(sheet("bcjr", with_word(received="-inf 0.5 1.0 -0.3 0.2 0.4 -1.0 0.1")))
    assert shown["llr/0/0"] == "−∞" and shown["alpha/0/at-1"] == "0"
    # What is left are the messages 10 and 11, with the codewords 11 10 11 00 and 11 01 01 11.
    assert number(shown["llr/1/0"]) == pytest.approx((-0.3 + 0.4 - 1.0 + 0.1) - (1.0 + 0.2 + 0.4))


def test_a_long_word_gets_an_excerpt_that_holds_the_current_step():
    made = with_word(message="1011001" * 6)
    for position, step in ((20, 20), (50, 40), (120, 31)):
        built = sheet("bcjr", at(made, position), COLUMN)
        first, last = map(int, re.search(r"Only steps (\d+) to (\d+) of 44 ", said(built)).groups())
        assert first <= step <= last and f"received/{last - 1}/0" in texts(built) and Page(COLUMN).fits(built.figure)


def test_many_states_are_shaded_and_too_many_refused():
    shapes = sheet("bcjr", with_word("nasa", message="101"), COLUMN).figure.shapes
    tints = {shape.part: shape.tint for shape in shapes if re.fullmatch(r"alpha/\d+/at-1", shape.part)}
    assert tints == pytest.approx({"alpha/0/at-1": 1 + math.log10(1 / 82) / 4, "alpha/1/at-1": 1}, abs=0.01)
    with pytest.raises(CodeError, match="up to 256 states"):
        sheet("bcjr", with_word("best-1/2-m9"))


def test_abridging_keeps_the_largest_terms_and_every_sum():
    def rows(groups):
        return [(group.name, [(term.name, round(math.exp(term.product))) for term in group.terms]) for group in groups]

    values = {"a": (1, 5, 2), "b": (30, 10, 20), "c": (1, 1, 1)}
    groups = [Group(name, [Term(math.log(value), "branch") for value in values[name]]) for name in values]
    assert abridged(groups, 9) == groups
    assert rows(abridged(groups, 5)) == [
        ("a", [("", 5), ("2 more", 3)]),
        ("b", [("", 30), ("2 more", 30)]),
        ("", [("3 more", 3)]),
    ]
    with_others = [Group(group.name, [*group.terms, Term(math.log(7), name="other starts")]) for group in groups[:1]]
    assert rows(abridged(with_others, 3)) == [("a", [("", 5), ("2 more", 3), ("other starts", 7)])]
    assert rows(abridged(with_others, 2)) == [("a", [("", 5), ("the rest", 10)])]


def test_numbers_are_written_briefly():
    logarithms = [math.log(0.12345), math.log(0.00012345), -300, -1e30, -math.inf]
    assert list(map(number_text, logarithms)) == ["0.123", "1.2×10⁻⁴", "≈0", "0", "0"]
    assert list(map(probability_text, [0, -1e-5, -20, -math.inf])) == ["1", "1.00", "≈0", "0"]
    assert [probability_text(math.log(0.004), decimals) for decimals in (2, 3)] == ["≈0", "0.004"]
    assert [signed_text(value, 1) for value in (-1.26, -1e-15, 123.4, 1e30)] == ["−1.3", "0.0", "123", "∞"]
