"""What the picture of the paper's argument says in words, and where it puts each side, against listed paths."""

import math
import re
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest

from tests import oracle
from tests.views.documents import said
from tests.views.duality.test_chain import SMALL_TERNARY, TERNARY, TWO_INPUTS, WIDE, X, labels, link, trellises, value
from trellisgui.analysis.duality import basis_branches
from trellisgui.codes.termination import TERMINATIONS
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing, Label, Line, Node
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.duality.chain import on_screen
from trellisgui.views.duality.chain.link import Form, Room

SLIDE = Page(460, height=180, is_slide=True)


def text_of(built, part):
    """Join the lines of a part. Subscripts are written on the line, as in s0 and sN."""
    return " ".join("".join(run.text for run in line).strip() for line in labels(built.figure.shapes, part))


def shapes_of(built, prefix):
    return [shape for shape in built.figure.shapes if shape.part.startswith(prefix)]


def listed_dimension(trellis, sections, termination):
    paths = [path for path in oracle.paths(trellis, sections) if termination.allows(path[0].source, path[-1].target)]
    return round(math.log(len(set(map(oracle.word_of, paths))), trellis.field.order))


def test_the_stated_end_terms_are_the_inner_product_of_any_two_words():
    formula = text_of(link(1, SMALL_TERNARY), "link-1/reasoning").split("dual word =")[1].rstrip(".")
    assert formula in text_of(link(4, SMALL_TERNARY), "link-4/reasoning")
    formula = compile(formula.strip().replace("·", "*").replace("−", "-"), "", "eval")
    for own, dual in product(*(list(oracle.paths(trellis, 2)) for trellis in trellises(SMALL_TERNARY))):
        ends = {"s0": own[0].source, "sN": own[-1].target, "t0": dual[0].source, "tN": dual[-1].target}
        assert np.dot(oracle.word_of(own), oracle.word_of(dual)) % 3 == eval(formula, {}, ends) % 3  # noqa: S307


@pytest.mark.parametrize(
    ("name", "own_ends", "dual_ends", "rung"),
    [
        ("subcode", "s0 = sN = 0", "wherever the dual path starts and ends", "F: only 0 → any state"),
        ("projection", "s0 and sN are free", "t0 = tN = 0", "F: any state → only 0"),
        ("truncated", "s0 = 0 and sN is free", "starts anywhere and ends in 0", "F swaps “only 0” and “any”"),
        ("reverse-truncated", "s0 is free and sN = 0", "starts in 0 and ends anywhere", "F swaps “only 0” and “any”"),
        ("tail-biting", "sN = s0", "tN = t0", "F keeps the trace"),
    ],
)
def test_each_termination_has_its_own_reason_and_dimensions(name, own_ends, dual_ends, rung):
    code, dual = trellises(SMALL_TERNARY)
    ends = TERMINATIONS[name]
    built = link(4, SMALL_TERNARY, 2, name)
    reasoning = text_of(built, "link-4/reasoning")
    assert f"Here {own_ends}," in reasoning and dual_ends in reasoning
    assert f"{listed_dimension(code, 2, ends)} + {listed_dimension(dual, 2, ends.orthogonal)} = 6" in reasoning
    assert ("too small" in reasoning) == (name == "subcode")
    assert text_of(built, "link-4/sentence").endswith(f" {ends.orthogonal_name}.")
    for owner, side in (("code", ends), ("dual", ends.orthogonal)):
        assert text_of(built, f"link-4/{owner}/title-0").startswith(f"{side.name}:")
        expected = (
            [] if side.end == "same" else ["only 0" if e == "zero" else "any state" for e in (side.start, side.end)]
        )
        assert re.findall("only 0|any state", text_of(built, f"link-4/{owner}/title-1")) == expected
    overview = link(0, "[1, 1+D]", 2, name)
    assert text_of(overview, "link-4/rung/label") == rung
    assert f"code's weights ({name}) fix the dual's ({ends.orthogonal_name})" in said(overview)


@pytest.mark.parametrize(("text", "sections"), [(TWO_INPUTS, 3), (TWO_INPUTS, 1), (SMALL_TERNARY, 2)])
def test_the_duals_subcode_is_too_small_by_the_listed_words(text, sections):
    _, dual = trellises(text)
    fewer, needed = (listed_dimension(dual, sections, TERMINATIONS[name]) for name in ("subcode", "projection"))
    assert f"too small: dimension {fewer}, not {needed}." in text_of(link(4, text, sections), "link-4/reasoning")


def test_without_memory_the_duals_subcode_is_not_called_too_small():
    assert text_of(link(4, "[1, 1, 1]"), "link-4/reasoning").endswith("is the same as its projection.")


@pytest.mark.parametrize("page", [Page(), SLIDE, Page(324)])
def test_the_reasoning_stands_clear_of_the_picture_and_is_left_out_of_print(page):
    built = link(4, "forney-1", 16, page=page)
    reasoning = shapes_of(built, "link-4/reasoning")
    assert bool(reasoning) == (page.is_screen or page.is_slide)
    sentence = shapes_of(built, "link-4/sentence")
    picture_top = min(shape.bounds[1] for shape in shapes_of(built, "link-4/") if shape not in reasoning + sentence)
    assert all(sentence[-1].y < line.y < picture_top for line in reasoning)


@pytest.mark.parametrize("name", TERMINATIONS)
@pytest.mark.parametrize(("number", "page"), [(4, Page()), (0, Page(324)), (0, Page(252))])
def test_a_box_keeps_the_bridge_apart_from_the_two_powers(name, number, page):
    built = link(number, "forney-1", 4, name, page=page)
    (box,) = shapes_of(built, "link-4/bridge/box")
    left, top, right, bottom = box.bounds
    for owner, is_inside in (("bridge/code", True), ("bridge/dual", True), ("code", False), ("dual", False)):
        cells = [shape for shape in shapes_of(built, f"link-4/{owner}/") if isinstance(shape, Node)]
        assert {left < cell.x < right and top < cell.y < bottom for cell in cells} == {is_inside}
    assert page.is_screen or page.fits(built.figure)


def test_only_the_windows_overview_says_what_to_click():
    assert re.search("Click.*open.*termination in the sidebar", text_of(link(0, "forney-1"), "hint"))
    assert not text_of(link(0, "forney-1", page=SLIDE), "hint")


def test_the_overview_has_the_code_above_the_dual_and_each_column_opens_its_link():
    built = link(0, SMALL_TERNARY, 2)
    (code,), (dual,) = shapes_of(built, "row/code"), shapes_of(built, "row/dual")
    assert [as_text(row.text)[:4] for row in (code, dual)] == ["code", "dual"]
    for number in range(1, 6):
        (arrow,) = (shape for shape in shapes_of(built, f"link-{number}/rung") if isinstance(shape, Line))
        (_, tail), (_, head) = arrow.points
        above = [shape.bounds[3] for shape in shapes_of(built, f"link-{number}/code")]
        below = [shape.bounds[1] for shape in shapes_of(built, f"link-{number}/dual")]
        assert max(code.y, *above) < tail < head < min(dual.y, *below)
        (card,), (tab,) = shapes_of(built, f"link-{number}/card"), shapes_of(built, f"tab/{number}")
        assert (card.tag.source, card.x) == (number, tab.x)
    assert [text_of(built, f"link-5/{owner}/title-0")[:6] for owner in ("code", "dual")] == ["(6, 1,", "(6, 5,"]
    assert [text_of(built, f"link-5/{owner}").split(" =")[0] for owner in ("code", "dual")] == ["A(x)", "A⊥(x)"]


@pytest.mark.parametrize("number", range(6))
def test_only_the_open_tab_is_shaded(number):
    assert [tab.part for tab in shapes_of(link(number, "[1, 1+D]"), "tab/") if tab.fill] == [f"tab/{number}"]


def test_a_first_term_that_is_a_bare_number_gets_dots():
    built = link(0, "(13, 17)", 8, page=Page(324))
    assert "first terms only" in text_of(built, "link-4/code/title-0") + text_of(built, "link-4/code/title-1")
    assert text_of(built, "link-4/code/0/0/label").replace(" ", "") == "1+⋯"
    assert min(shape.size for shape in built.figure.shapes if isinstance(shape, Label)) >= 6.5
    assert Page(324).fits(built.figure)


def test_each_drawn_branch_joins_its_states_and_stands_beside_its_output():
    built = link(1, TERNARY, page=WIDE)
    for owner, trellis in zip(("code", "dual"), trellises(TERNARY), strict=True):
        names = {round(box.y, 3): as_text(box.text) for box in shapes_of(built, f"link-1/{owner}/state/")}
        drawn = set()
        for line in shapes_of(built, f"link-1/{owner}/branch/"):
            source, target = (names[round(y, 3)] for _, y in line.points)
            drawn.add((source, text_of(built, line.part.replace("branch", "output")), target))
        name = trellis.state_name
        assert drawn == {(name(b.source), trellis.spell(b.output), name(b.target)) for (b,) in oracle.paths(trellis, 1)}


def test_the_written_out_products_are_those_of_the_two_branches():
    built = link(1, TERNARY)
    tags = sorted({shape.tag for shape in built.figure.shapes if shape.tag and shape.tag.kind == "factor"})
    for pair in zip([tag for tag in tags if not tag.dual][::4], [tag for tag in tags if tag.dual][::-4], strict=True):
        shapes = built.working(built.figure, pair)
        for column in (0, 2, 4):
            own, dual, _, written = (as_text(labels(shapes, f"link-1/sum/{i}/{column}")[0]) for i in range(4))
            assert re.findall(r"(\d)·(\d)", written) == list(zip(own[-2:], dual[-2:], strict=True))


def test_the_chooser_shades_each_termination_and_then_its_partner():
    built = link(4, "forney-1", termination="truncated")
    boxes = [shape for shape in built.figure.shapes if shape.tag and shape.tag.kind == "termination"]
    assert [box.part for box in boxes if box.outline == "accent"] == ["link-4/choice/truncated"]
    squares = sorted(shapes_of(built, "link-4/choice/truncated/squares"), key=lambda square: square.x)
    row, *column = (square.bounds for square in squares)
    assert row[2] - row[0] == pytest.approx(4 * (row[3] - row[1]))
    assert len(column) == 4 and len({bounds[0] for bounds in column}) == 1


@pytest.mark.parametrize("text", [SMALL_TERNARY, TWO_INPUTS])
def test_the_stated_constant_is_that_of_the_identity(text):
    code, _ = trellises(text)
    q = code.field.order
    runs = labels(link(2, text).figure.shapes, "link-2/definitions")[0]
    end = next(i for i, run in enumerate(runs) if "," in run.text)
    stated = value([[run._replace(text=re.sub("[c=]", "", run.text)) for run in runs[:end]]], x=X)
    assert stated == pytest.approx((1 + (q - 1) * X) ** code.n / (code.states * code.fan))


def test_the_map_of_a_section_has_a_square_at_each_branch_and_fades_with_its_weight():
    built = link(2, "(23, 35)")
    for owner, trellis in zip(("code", "dual"), trellises("(23, 35)"), strict=True):
        weights = {(b.source, b.target): b.weight for (b,) in oracle.paths(trellis, 1)}
        squares = [s for s in shapes_of(built, f"link-2/{owner}/squares") if isinstance(s, Node)]
        assert {(s.tag.source, s.tag.target): int(s.tag.tip.split()[-1]) for s in squares} == weights
        tints = dict(sorted((weights[s.tag.source, s.tag.target], s.tint) for s in squares))
        assert tints[0] > tints[1] > tints[2]


def test_the_bridge_names_its_vectors_and_marks_column_0_only_if_it_is_picked():
    for name, titles in (("subcode", ["only 0", "any state"]), ("projection", ["any state", "only 0"])):
        built = link(4, SMALL_TERNARY, 2, name)
        assert [text_of(built, f"link-4/bridge/{owner}/title-0") for owner in ("code", "dual")] == titles
        marked = [box.part[-3:] for box in shapes_of(built, "link-4/table/") if isinstance(box, Node) and box.fill]
        assert marked == (["0/0", "1/0", "2/0"] if name == "subcode" else [])
        assert re.findall(r"\(([xy])\)", text_of(built, "link-4/conclusion")) == ["x", "y"]


def test_a_map_of_the_shading_is_a_row_for_truncated_and_a_column_for_its_partner():
    built = link(4, "(23, 35)", termination="truncated")
    assert [len(shapes_of(built, f"link-4/{owner}/squares")) for owner in ("code", "dual")] == [1, 16]


def test_the_notes_and_tips_count_what_is_drawn():
    assert "all 9 × 27 pairs" in said(link(1, SMALL_TERNARY))
    built = link(2, SMALL_TERNARY)
    assert "All 9 entries agree" in said(built) and "shortened" not in said(built)
    tags = {shape.tag for shape in built.figure.shapes if shape.tag and shape.tag.kind == "cell"}
    assert [f"from {tag.source} to {tag.target}:" in tag.tip for tag in tags] == [True] * 18
    assert "shortened" in said(link(0, "forney-1", 16, page=Page()))
    assert "Tr(t·s)" in text_of(link(2, "gf4"), "link-2/definitions")
    assert text_of(link(1, "(23, 35)"), "link-1/code/title-1") == ""  # the basis is whole


@pytest.mark.parametrize("sections", [1, 4, 5])
def test_the_product_has_a_factor_for_each_section_up_to_four(sections):
    built = link(3, TWO_INPUTS, sections)
    written = text_of(built, "link-3/product")
    assert (written.count("Λ(y)"), "⋯" in written) == (min(sections, 4), sections > 4)
    code, _ = trellises(TWO_INPUTS)
    assert text_of(built, "link-3/result").endswith(f"/{code.states * 4**sections}")


def test_each_enumerator_is_captioned_with_its_own_code_and_the_transform_divides_by_the_number_of_words():
    built = link(5, SMALL_TERNARY, 2)
    assert "subcode, the (6, 1," in text_of(built, "link-5/code/origin")
    assert "projection, the (6, 5," in text_of(built, "link-5/dual/origin")
    assert text_of(built, "link-5/transform/name").endswith("A(y)/3")


def test_the_signs_of_a_printed_fourier_matrix_are_those_of_the_inner_products():
    built = link(0, "(13, 17)", 16, page=Page(252))
    for t, s in product(range(8), repeat=2):
        assert text_of(built, f"link-2/table/{t}/{s}/label") == "+−"[(t & s).bit_count() % 2]


def test_the_basis_spans_every_branch():
    for trellis in trellises(TERNARY):
        rows = [
            [(*trellis.digits(b.source), *b.output, *trellis.digits(b.target)) for b in branches]
            for branches in (basis_branches(trellis), [b for (b,) in oracle.paths(trellis, 1)])
        ]
        spanned = [tuple(np.dot(factors, rows[0]) % 3) for factors in product(range(3), repeat=len(rows[0]))]
        assert sorted(spanned) == sorted(rows[1])


def form(width, loss):
    return Form(Drawing(width, 1, ()), loss=loss)


def test_the_layout_takes_the_form_of_least_loss_that_fits():
    forms = [form(11, 0), form(9, 3), form(10, 1), form(8, 2)]
    assert on_screen._best(forms, Room(10, 10, 9)) == form(10, 1)


def test_the_thumbnails_of_both_sides_must_fit():
    forms = {"code": [form(9, 0), form(8, 1)], "dual": [form(11, 0), form(10, 1)]}
    argument = SimpleNamespace(sides=list(forms))
    stub = SimpleNamespace(argument=argument, has_maps=False, thumbnails=lambda side, _: forms[side])
    assert on_screen._thumbnails(stub, 10, 10) == (form(8, 1), form(10, 1))
