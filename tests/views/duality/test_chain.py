"""The numbers in the picture of the paper's argument, read back from its shapes and compared with listed paths."""

import cmath
import re
from collections import Counter

import numpy as np
import pytest

from tests import oracle
from tests.views.documents import document, said, sheet
from trellisgui import parse_code
from trellisgui.analysis import duality
from trellisgui.codes.minimal import dual_trellis, trellis_of
from trellisgui.codes.termination import TERMINATIONS
from trellisgui.computing.work import Work
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label, Node, bounds_of
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.gestures import LINK, clicked

TERNARY = "[1+D, 1+2D+2D^2] over GF(3)"
SMALL_TERNARY = "[1+D, 2+D, D] over GF(3)"
TWO_INPUTS = "[1+D, D, 1+D; D, 1, 1]"
RECURSIVE = "[1, (1+D^2)/(1+D+D^2)]"
WIDE = Page(room=(1500, 700))
X = 0.3  # formulas are compared at this value of x


def link(number, text, sections=3, termination="subcode", page=WIDE):
    return KINDS["duality"].sheet(document(text, sections, termination, link=number), page, Work())


def trellises(text):
    return trellis_of(parse_code(text)), dual_trellis(parse_code(text))


def labels(shapes, part):
    return [shape.text for shape in shapes if isinstance(shape, Label) and shape.part == part]


def value(texts, **symbols):
    """Evaluate a formula that the program has typeset."""
    source = "".join(f"**({run.text})" if run.level > 0 else run.text for text in texts for run in text)
    source = re.sub(r"\s", "", source).replace("−", "-")
    return eval(re.sub(r"(?<=[\d)xyωc])(?=[xyω(])", "*", source), {}, symbols)  # noqa: S307


def split(text, separator="="):
    """Cut rich text at each equals sign."""
    pieces = [[]]
    for run in text:
        first, *others = run.text.split(separator)
        pieces[-1].append(run._replace(text=first))
        pieces += [[run._replace(text=other)] for other in others]
    return pieces


def matrix(figure, part, states, **symbols):
    cells = range(states)
    return np.array([[value(labels(figure.shapes, f"{part}/{i}/{j}/label"), **symbols) for j in cells] for i in cells])


def listed_power(trellis, sections, x):
    power = np.zeros((trellis.states, trellis.states))
    for path in oracle.paths(trellis, sections):
        power[path[0].source, path[-1].target] += x ** sum(branch.weight for branch in path)
    return power


def symbols_of(trellis):
    q = trellis.field.order
    y = (1 - X) / (1 + (q - 1) * X)
    c = (1 + (q - 1) * X) ** trellis.n / q ** (trellis.k + trellis.memory)
    return {"x": X, "y": y, "c": c, "ω": cmath.exp(2j * cmath.pi / trellis.field.characteristic)}


def test_each_pair_of_branches_shows_its_own_sum():
    built = link(1, SMALL_TERNARY)
    tags = {shape.tag for shape in built.figure.shapes if shape.tag and shape.tag.kind == "factor"}
    code, dual = trellises(SMALL_TERNARY)
    assert Counter(tag.dual for tag in tags) == {False: 9, True: 27}
    ordered = sorted(tags)
    for own, other in zip([tag for tag in ordered if not tag.dual] * 3, [t for t in ordered if t.dual], strict=True):
        shapes = built.working(built.figure, [own, other])
        a, b = code.step(own.source, own.input), dual.step(other.source, other.input)
        rows = [[as_text(labels(shapes, f"link-1/sum/{i}/{j}")[0]) for j in (0, 2, 4)] for i in (0, 1, 4)]
        assert rows[0] == [f"s = {a.source}", "a = " + "".join(map(str, a.output)), f"s′ = {a.target}"]
        assert rows[1] == [f"t = {b.source}", "b = " + "".join(map(str, b.output)), f"t′ = {b.target}"]
        products = [a.source * b.source % 3, np.dot(a.output, b.output) % 3, a.target * b.target % 3]
        assert rows[2] == list(map(str, products)) and as_text(labels(shapes, "link-1/sum/total")[0]) == "= 0"


def test_the_checks_can_fail():
    code, dual = trellises("(13, 17)")
    assert duality.are_orthogonal(code, dual) and not duality.are_orthogonal(code, code)
    assert not duality.are_orthogonal(code, trellises("(15, 17)")[1])


@pytest.mark.parametrize("text", [TERNARY, TWO_INPUTS, "gf4"])
def test_the_drawn_matrices_satisfy_the_drawn_equation_and_the_working_adds_up(text):
    built = link(2, text)
    code, dual = trellises(text)
    symbols = symbols_of(code)
    table, own, conjugate, other = (
        matrix(built.figure, f"link-2/{name}", code.states, **symbols)
        for name in ("table", "code", "conjugate", "dual")
    )
    assert own == pytest.approx(listed_power(code, 1, symbols["y"])) and other == pytest.approx(
        listed_power(dual, 1, X)
    )
    assert symbols["c"] * table @ own @ conjugate == pytest.approx(other)
    tags = [shape.tag for shape in built.figure.shapes if shape.tag and shape.tag.kind == "cell" and shape.tag.dual]
    for tag in tags[::3]:
        shapes = built.working(built.figure, [tag])
        _, *stages = split(labels(shapes, "link-2/sum")[0])
        assert [value([stage], **symbols) for stage in stages] == pytest.approx([other[tag.source, tag.target]] * 3)
        marks = {shape.part.removeprefix("link-2/mark/"): shape for shape in shapes if isinstance(shape, Node)}
        (cell,) = (shape for shape in built.figure.shapes if shape.tag == tag)
        (column,) = (shape for shape in built.figure.shapes if shape.part == f"link-2/conjugate/0/{tag.target}")
        found = (marks["dual"].x, marks["dual"].y, marks["table"].y, marks["conjugate"].x)
        assert found == pytest.approx((cell.x, cell.y, cell.y, column.x))


def test_the_powers_are_those_of_the_listed_paths():
    built = link(3, SMALL_TERNARY, 2)
    code, dual = trellises(SMALL_TERNARY)
    assert matrix(built.figure, "link-3/code", 3, x=X) == pytest.approx(listed_power(code, 2, X))
    assert matrix(built.figure, "link-3/dual", 3, x=X) == pytest.approx(listed_power(dual, 2, X))
    assert (matrix(built.figure, "link-3/gram", 3) == 3 * np.identity(3)).all()
    assert as_text(labels(built.figure.shapes, "link-3/result")[0]) == "= (1 + 2x)⁶ F Λ²(y) F^*/27"
    assert "agree in every entry" in said(built)


@pytest.mark.parametrize(
    ("text", "sections", "termination"),
    [*((TWO_INPUTS, 2, name) for name in TERMINATIONS), (SMALL_TERNARY, 2, "truncated"), (RECURSIVE, 1, "subcode")],
)
def test_the_shaded_sums_obey_the_stated_equation(text, sections, termination):
    built = link(4, text, sections, termination)
    code, dual = trellises(text)
    y = symbols_of(code)["y"]
    sums = []
    for owner, trellis, x in (("code", code, y), ("dual", dual, X)):
        entries = matrix(built.figure, f"link-4/{owner}", code.states, x=x)
        assert entries == pytest.approx(listed_power(trellis, sections, x))
        tags = [s.tag for s in built.figure.shapes if s.tag and s.tag.kind == "cell" and s.fill]
        shaded = {(tag.source, tag.target) for tag in tags if tag.dual == (owner == "dual")}
        sums.append(sum(entries[pair] for pair in shaded))
        if owner == "code":
            assert shaded == {pair for pair in np.ndindex(entries.shape) if TERMINATIONS[termination].allows(*pair)}
    factor = split(split(labels(built.figure.shapes, "link-4/conclusion")[0])[-1], "×")[0]
    assert sums[1] == pytest.approx(value([factor], x=X) * sums[0]) and "exactly the dual's shading" in said(built)


def test_the_bridge_turns_the_zero_state_into_all_ones_and_back():
    shapes = link(4, SMALL_TERNARY, 2, "truncated").figure.shapes
    columns = [
        [as_text(labels(shapes, f"link-4/bridge/{owner}/{i}/{j}/label")[0]) for i in range(3)]
        for owner in ("code", "dual")
        for j in range(2)
    ]
    assert ["".join(column) for column in columns] == ["100", "111", "111", "300"]


@pytest.mark.parametrize(
    ("text", "sections", "termination", "repeats"),
    [("forney-1", 1, "projection", ["code's shaded sum is divided by 2"]), (SMALL_TERNARY, 2, "truncated", [])],
)
def test_the_enumerators_count_words_and_not_paths(text, sections, termination, repeats):
    built = link(5, text, sections, termination)
    own = TERMINATIONS[termination]
    expected = []
    for trellis, ends in zip(trellises(text), (own, own.orthogonal), strict=True):
        paths = [path for path in oracle.paths(trellis, sections) if ends.allows(path[0].source, path[-1].target)]
        expected.append(sum(X ** sum(map(bool, word)) for word in set(map(oracle.word_of, paths))))
    lines = [labels(built.figure.shapes, f"link-5/{name}") for name in ("code", "dual", "transform")]
    read = [value([split(first)[1], *others], x=X) for first, *others in lines]
    assert read == pytest.approx([*expected, expected[1]])
    assert re.findall(r"\w+'s shaded sum is divided by \d+", said(built)) == repeats


def test_a_column_holds_every_entry_for_eight_states_and_says_what_is_shortened():
    built = sheet("duality", document("(13, 17)", 16), 252)
    parts = {shape.part for shape in built.figure.shapes}
    assert {f"link-{name}/7/7/label" for name in ("2/table", "2/code", "2/dual", "4/code", "4/dual")} <= parts
    assert Page(252).fits(built.figure) and bounds_of(built.figure.shapes)[2] <= 252
    assert "shortened to its first term" in said(built) and "Every link checks out" in said(built)
    assert "in the order 000, 100, 010, 110, 001, 101, 011, 111." in said(built)


def test_tail_biting_is_said_to_keep_the_trace_which_holds_although_the_diagonals_differ():
    code, dual = trellises(SMALL_TERNARY)
    built = link(4, SMALL_TERNARY, 2, "tail-biting")
    factor = split(split(labels(built.figure.shapes, "link-4/conclusion")[0])[-1], "×")[0]
    own = value([factor], x=X) * listed_power(code, 2, symbols_of(code)["y"]).diagonal()
    other = listed_power(dual, 2, X).diagonal()
    assert own.sum() == pytest.approx(other.sum()) and own != pytest.approx(other)
    assert "keeps that sum, the trace" in " ".join(map(as_text, labels(built.figure.shapes, "link-4/sentence")))
    overview = link(0, SMALL_TERNARY, 2, "tail-biting").figure
    assert as_text(labels(overview.shapes, "link-4/rung/label")[0]) == "F keeps the trace"


@pytest.mark.parametrize(("sections", "is_divided"), [(1, True), (4, False)])
def test_a_sum_that_counts_words_twice_is_not_called_an_enumerator(sections, is_divided):
    sentence = labels(link(5, "forney-1", sections, "projection").figure.shapes, "link-5/sentence")[0]
    assert as_text(sentence).startswith("Divided by their constant terms") == is_divided


@pytest.mark.parametrize("text", ["forney-1", "(13, 17)"])
def test_in_print_the_rows_are_named_outside_the_product_and_margins_hold_only_states(text):
    built = sheet("duality", document(text, 16, "subcode"), 252)
    shapes = [shape for shape in built.figure.shapes if isinstance(shape, Label)]
    names = [shape for shape in shapes if re.match(r"link-2/\w+/left-", shape.part)]
    entries = [shape for shape in shapes if re.match(r"link-2/\w+/\d", shape.part)]
    assert max(name.x for name in names) < min(entry.x for entry in entries)
    states = {as_text(name.text) for name in names}
    assert len(states) == trellises(text)[0].states
    assert {as_text(shape.text) for shape in shapes if re.search("/(left|above)-", shape.part)} == states


@pytest.mark.parametrize("room", [(200, 150), (280, 110), (660, 190)])
def test_each_title_stays_inside_its_tab(room):
    tabs = [s for s in link(0, "forney-1", page=Page(room=room)).figure.shapes if s.part.startswith("tab/")]
    assert [width_of(tab.text, tab.size) < tab.width for tab in tabs] == [True] * 6


def test_large_codes_are_cut_or_refused_and_long_counts_are_put_off():
    assert "first 64 of 128 states" in said(link(4, "(247, 371)"))
    with pytest.raises(CodeError, match="up to 256 states"):
        link(0, "best-1/2-m9")
    built = KINDS["duality"].sheet(document("(13, 17)", 20000, link=5), WIDE, Work(patience=0.4))
    assert built.pending > 0.4 and "not counted yet" in said(built)


def test_the_strip_stands_still_from_slide_to_slide():
    page = Page(460, height=180, is_slide=True)
    tabs = [
        next(s for s in link(number, "forney-1", page=page).figure.shapes if s.part == "tab/3") for number in (0, 1, 4)
    ]
    assert np.ptp([(*tab.bounds, tab.size) for tab in tabs], axis=0).max() < 0.01


def test_clicks_open_a_link_and_choose_a_termination():
    made = document(link=4)
    tags = {shape.part: shape.tag for shape in sheet("duality", made).figure.shapes if shape.tag}
    assert [LINK.of(clicked(made, tags[f"tab/{number}"])) for number in range(6)] == list(range(6))
    figure = link(4, "forney-1").figure
    choices = {shape.part: shape.tag for shape in figure.shapes if shape.tag and shape.tag.kind == "termination"}
    for name, termination in TERMINATIONS.items():
        assert clicked(made, choices[f"link-4/choice/{name}"]).block.termination == termination
