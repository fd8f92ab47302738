"""The views of decoding on a block code's minimal trellis, read back from their shapes and compared with a listing."""

import itertools
import math
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest

from tests.views.decoding.test_viterbi_as_read import COLUMN, metric_nodes, picture, row, sending, written
from tests.views.documents import document, said, sheet
from trellisgui import CodeError, decode, encode, figure, parse_code
from trellisgui.algebra import linear
from trellisgui.computing.work import Work
from trellisgui.decoding.word_trellis import trellis_of_one_block
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Line
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.decoding.document_word import other_length, word_as_text
from trellisgui.views.decoding.exercise import exercise_sheets

pytestmark = pytest.mark.filterwarnings("ignore:Read as a constant matrix")

WIDE = 600
HAMMING = "[1,1,0,1,0,0,0; 0,1,1,0,1,0,0; 1,1,1,0,0,1,0; 1,0,1,0,0,0,1]"  # the message stands last
TERNARY = "[2,1,0,1,1; 1,1,2,0,2] over GF(3)"
ZERO_COLUMN = "[1,0,1,1,0; 1,0,0,1,1]"
WEIGHT_ONE = "[1,1,0,1; 0,0,1,0]"
CASES = [
    (HAMMING, "1101011"),
    (HAMMING, "1?0??10"),
    (HAMMING, "-1.5 0.25 2.0 -0.5 -1.0 0.75 3.0"),
    (TERNARY, "21?02"),
    ("[1,2,3,1; 2,0,1,1] over GF(4)", "3120"),
    (ZERO_COLUMN, "11010 01101"),
    (WEIGHT_ONE, "1011"),
    ("[1,1; 0,1]", "10"),
    ("[1,1,0,1; 0,1,1,1] inverted: 2", "1011"),
]


def values_of(received):
    tokens = received.split() if "." in received else received.replace(" ", "")
    return [None if token == "?" else float(token) for token in tokens]


def codewords(text, length):
    code = parse_code(text)
    messages = itertools.product(range(code.q), repeat=code.k * length // code.n)
    return {encode(code, message): message for message in messages}


def cost(symbols, received):
    pairs = [(symbol, value) for symbol, value in zip(symbols, values_of(received), strict=False) if value is not None]
    if "." in received:
        return sum(abs(value) for symbol, value in pairs if symbol != (value < 0))
    return sum(symbol != value for symbol, value in pairs)


def drawn_branches(built, parts):
    """Return (source node, target node, dash) for the lines of these parts, where a node is (depth, state)."""
    nodes = metric_nodes(built)
    lines = [s for s in built.figure.shapes if isinstance(s, Line) and s.part.startswith(parts) and not s.group]

    def nearest(point):
        return min(nodes, key=lambda node: math.dist((nodes[node].x, nodes[node].y), point))

    return [(nearest(line.points[0]), nearest(line.points[-1]), line.dash) for line in lines]


def spelled(branches):
    """Return for each node the words that the paths into it spell with their dashes."""
    words = defaultdict(list, {(0, 0): [()]})
    for source, target, dash in sorted(branches):
        words[target] += [(*word, dash) for word in words[source]]
    return words


@pytest.mark.parametrize(("text", "received"), CASES)
def test_each_node_holds_the_least_cost_of_the_paths_into_it_and_the_last_survivor_is_decoded(text, received):
    built = picture(text, received=received, width=WIDE)
    length = len(values_of(received))
    listed = codewords(text, length)
    paths = spelled(drawn_branches(built, ("survivors", "dropped")))
    survivors = spelled(drawn_branches(built, "survivors"))
    if "parallel" not in said(built):
        assert sorted(paths[length, 0]) == sorted(listed)
    for place, node in metric_nodes(built).items():
        (survivor,) = survivors[place]
        assert float(as_text(node.text)) == cost(survivor, received) == min(cost(w, received) for w in paths[place])
    (best,) = survivors[length, 0]
    assert cost(best, received) == min(cost(word, received) for word in listed)
    assert best == decode(parse_code(text), values_of(received), soft="." in received).codeword
    assert row(built, "decoded").replace(" ", "") == "".join(map(str, best))
    assert row(built, "decoded-message").replace(" ", "") == "".join(map(str, listed[best]))


@pytest.mark.parametrize(
    ("text", "received", "is_upper"),
    [
        (HAMMING, "1?11011", False),
        (TERNARY, "21?02", True),
        ("[1,1,0; 0,1,1]", "0??", True),
        ("[1,0,1; 1,1,0]", "1??", False),
    ],
)
def test_the_caption_says_that_the_upper_branch_wins_a_tie_only_if_it_does(text, received, is_upper):
    built = picture(text, received=received, width=WIDE)
    nodes = metric_nodes(built)
    winners = {target: source for source, target, _ in drawn_branches(built, "survivors")}
    upper_wins = []
    for source, target, dash in drawn_branches(built, "dropped"):
        total = int(as_text(nodes[source].text)) + (received[source[0]] not in ("?", str(dash)))
        if total == int(as_text(nodes[target].text)):
            upper_wins.append(nodes[winners[target]].y < nodes[source].y)
    assert upper_wins and all(upper_wins) == is_upper
    assert ("the upper branch survives" if is_upper else "either branch may be kept") in said(built)


@pytest.mark.parametrize("text", [HAMMING, TERNARY])
def test_the_trellis_is_arranged_like_that_of_the_minimal_trellis_view(text):
    def arrangement(built, part):
        """Return each line as its depth, the ranks of its ends from the top, and its dashes."""
        lines = [s for s in built.figure.shapes if isinstance(s, Line) and part in s.part and not s.group]
        ends = np.array([(*line.points[0], *line.points[-1]) for line in lines]).round(3)
        depths = np.unique(ends[:, 0], return_inverse=True)[1]
        ranks = [
            [sorted(set(ends[depths == depth, y])).index(line[y]) for y in (1, 3)]
            for depth, line in zip(depths, ends, strict=True)
        ]
        return sorted(zip(depths.tolist(), ranks, (line.dash for line in lines), strict=True))

    minimal = sheet("minimal-trellis", document(text, sections=1), WIDE)
    assert arrangement(picture(text, step=0, width=WIDE), "ahead") == arrangement(minimal, "/branch/")


@pytest.mark.parametrize(("text", "received"), CASES)
def test_bcjr_gives_each_symbol_the_share_of_the_codewords_that_have_it(text, received):
    q = parse_code(text).q
    length = len(values_of(received))
    sums = np.zeros((length, q))
    for word in codewords(text, length):
        odds = math.exp(-1) if "." in received else 0.1 / (q - 1) / 0.9
        sums[range(length), word] += odds ** cost(word, received)
    table = KINDS["bcjr"].sheet(sending(text, received=received), Page(), Work(), for_table=True).table
    expected = {(j + 1, str(a)): sums[j, a] / sums[j].sum() for j, a in np.argwhere(sums).tolist()}
    assert {(cells[0], cells[4]): cells[9] for cells in table.rows} == pytest.approx(expected)


def test_the_example_is_one_block_with_an_error_that_is_corrected():
    built = picture(HAMMING, "tail-biting", width=COLUMN)
    rows = [row(built, name).replace(" ", "") for name in ("message", "sent", "received", "decoded")]
    assert rows == ["1011", "1001011", "1011011", "1001011"]
    assert said(built).startswith("Decoded the message 1011, at distance 1: the one that was sent.")
    assert written(built, "key/survivors") == ["symbol 0", "symbol 1"] and not written(built, "state/")
    assert not other_length(sending(HAMMING, "tail-biting", message="1011"))


def test_a_miscorrection_is_counted_in_the_message_and_in_the_codeword():
    words = said(picture(HAMMING, message="0000", received="1100000", width=COLUMN))
    assert "message 1000, at distance 1, with 1 wrong message symbol. Its codeword differs" in words
    assert "from the sent one in 3 places." in words and "The sent path is discarded at depth 4." in words


def test_the_narration_finds_a_state_by_its_place_and_the_table_by_its_name():
    made = sending("[1,1,0; 0,1,1]", received="100", step=2)
    assert "in the bottom state, 0+0=0 beats 1+1. The sums into the top state are equal." in said(
        sheet("viterbi", made)
    )
    built = sheet("comparisons", made)
    assert "in state 1, 0+0=0 beats 1+1. The sums into state 0 are equal." in said(built)
    assert [(*cells[:3], cells[4]) for cells in built.table.rows] == [
        *[(1, "0", "0", "0"), (1, "1", "0", "1")],
        *[(2, "0", "0", "0"), (2, "0", "1", "1"), (2, "1", "0", "1"), (2, "1", "1", "0")],
    ]
    back = replace(made, transmission=replace(made.transmission, received="110", step=5))
    assert "highlighted state at depth 2 is the branch with symbol 1, from depth 1." in said(sheet("viterbi", back))


@pytest.mark.parametrize("kind", ["comparisons", "bcjr"])
@pytest.mark.parametrize(("text", "received"), CASES[3:])
def test_a_tables_inputs_are_the_coefficients_of_the_minimal_span_rows(kind, text, received):
    code = parse_code(text)
    trellis = trellis_of_one_block(code)
    table = KINDS[kind].sheet(sending(text, received=received), Page(), Work(), for_table=True).table
    assert as_text(table.columns[3].title) == "input"
    source, target = (2, 1) if kind == "comparisons" else (1, 2)
    paths = [("0", [], [])]  # each has its last state, its inputs and its symbols
    for step in range(1, code.n + 1):
        paths = [
            (cells[target], [*inputs, cells[3]], [*symbols, int(cells[4])])
            for state, inputs, symbols in paths
            for cells in table.rows
            if (cells[0], cells[source]) == (step, state)
        ]
    assert len(paths) == code.q**code.k
    for _, inputs, symbols in paths:
        coefficients = np.array([[int(entry) for entry in inputs if entry is not None]], np.uint8)
        word = linear.product(code.field, coefficients, trellis.rows)[0].tolist()
        assert [symbol ^ (place in code.inverted) for place, symbol in enumerate(word)] == symbols


def test_a_state_order_for_a_block_code_gives_a_warning():
    with pytest.warns(Warning, match="state_order is ignored"):
        figure("viterbi", "hamming-7-4", state_order="matlab")


def test_the_steps_to_come_are_faint_and_give_nothing_away():
    def ahead(received):
        shapes = picture(HAMMING, received=received, step=0, width=WIDE).figure.shapes
        return [shape for shape in shapes if shape.part == "ahead" and not shape.group]

    assert ahead("0000000") == ahead("1011011") and len(ahead("0000000")) == 2 + 4 + 8 + 16 + 8 + 4 + 2


def test_bcjr_says_whether_its_symbols_make_a_codeword():
    assert "the codeword that was sent. Its message is 1011." in said(sheet("bcjr", sending(HAMMING)))
    words = said(sheet("bcjr", sending("[1,1,0; 0,1,1]", received="-1.0 -1.0 -1.0")))
    assert words.startswith("Decoded 111, by taking the likeliest value of each bit. This is no codeword")
    assert "no branch" in written(sheet("bcjr", sending(ZERO_COLUMN, received="10110", step=13)), "worksheet/1")


@pytest.mark.parametrize("text", [HAMMING, "(5, 7)"])
def test_the_exercise_has_another_word_than_the_slides(text):
    exercise, solution = exercise_sheets(sending(text), Page(WIDE), Work())
    slides = picture(text, width=WIDE)
    assert row(exercise, "received") != row(slides, "received") and row(solution, "decoded") != row(slides, "decoded")
    assert "no errors" not in said(solution)


def test_the_exercise_shows_the_whole_code_and_its_generator_but_no_answer():
    exercise, solution = exercise_sheets(sending(HAMMING, "tail-biting"), Page(WIDE), Work())
    assert sorted(spelled(drawn_branches(exercise, "survivors"))[7, 0]) == sorted(codewords(HAMMING, 7))
    assert "has the rows 1101000, 0110100, 1110010, 1010001." in said(exercise)
    assert [row(built, "decoded-message") for built in (exercise, solution)] == ["", "0110"]


@pytest.mark.slow
def test_a_trellis_that_is_too_large_is_refused_by_its_states_and_still_has_its_words():
    made = sending("rm-2-6")
    for kind in ("viterbi", "bcjr", "comparisons"):
        with pytest.raises(CodeError, match=r"has 16,384 at its widest\. “Words”"):
            sheet(kind, made)
    assert "at distance 2: the one that was sent" in said(sheet("coding", made))
    assert word_as_text(made, "decoded", Work()) == "1011001011101011001011"
    assert "With up to 512 states, there is no room for metrics" in said(sheet("viterbi", sending("golay-24-12")))
