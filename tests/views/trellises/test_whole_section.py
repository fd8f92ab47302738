"""A section is drawn whole, and what a reader finds in it by position alone agrees with a shift register."""

import math
import re
from itertools import combinations, pairwise, product

import pytest

from tests.views.documents import document, said, sheet
from tests.views.test_rules import of_type, texts
from trellisgui.computing.work import Work
from trellisgui.document.view import Selection
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label, Line, Node
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.trellises.section_texture import ENLARGED, enlarged_at

COLUMN = 252
GSM = ("10011", "11011")  # the taps of each output, from D⁰ on
NASA = ("1111001", "1011011")


def register(taps, q=2):
    """List (state, input, output, next state) for a shift register, whose newest symbol is written first."""
    branches = set()
    for symbols in product(range(q), repeat=len(taps[0])):
        cells = "".join(map(str, symbols))
        output = "".join(str(sum(int(tap) * s for tap, s in zip(row, symbols, strict=True)) % q) for row in taps)
        branches.add((cells[1:], symbols[0], output, cells[:-1]))
    return branches


def branch_lines(shapes):
    return [shape for shape in shapes if isinstance(shape, Line) and shape.tag]


def nearest_text(labels, point):
    return as_text(min(labels, key=lambda label: abs(complex(label.x, label.y) - complex(*point))).text)


def state_names(shapes):
    return [shape for shape in shapes if isinstance(shape, Label) and shape.tag and shape.tag.kind == "state"]


def read_margin(drawing, group=0):
    """Read each line's states from the names beside its ends, and its output from the column under its style."""
    names = state_names(drawing.shapes)
    cells = [node for node in of_type(drawing, Node) if node.text]
    samples = [line for line in of_type(drawing, Line) if line.points[0][1] < min(cell.y for cell in cells) - 5]
    read = set()
    for line in branch_lines(drawing.shapes):
        start, end = line.points
        (left, _), (right, _) = sorted(sample.points for sample in samples if sample.dash == line.dash)[group]
        output = nearest_text(cells, ((left + right) / 2, start[1]))
        read.add((nearest_text(names, start), line.dash, output, nearest_text(names, end)))
    return read


def read_butterfly(shapes):
    """Read the branches whose lines are broken by a label, with the names nearest to their ends."""
    read = set()
    for label in (shape for shape in shapes if isinstance(shape, Label) and shape.tag and shape.tag.kind == "branch"):
        first, second = [line for line in branch_lines(shapes) if line.tag == label.tag][-2:]
        source, target = (nearest_text(state_names(shapes), end) for end in (first.points[0], second.points[1]))
        read.add((source, first.dash, as_text(label.text), target))
    return read


def read_texture(drawing, lines):
    """Read which states these lines join, by counting the dots from the top in the paper's order."""
    dots = sorted((round(node.x, 3), round(node.y, 3)) for node in of_type(drawing, Node) if node.name)
    states = len(dots) // 2
    names = {dot: format(i % states, f"0{states.bit_length() - 1}b")[::-1] for i, dot in enumerate(dots)}
    return {tuple(names[round(x, 3), round(y, 3)] for x, y in line.points) for line in lines}


@pytest.mark.parametrize("order", ["paper", "matlab"])
@pytest.mark.parametrize(
    ("text", "taps", "q"),
    [("13, 17", ("1011", "1111"), 2), ("gsm", GSM, 2), ("53, 75", ("101011", "111101"), 2), ("gf3", ("11", "21"), 3)],
)
def test_the_margin_gives_every_branch_its_output(text, taps, q, order):
    assert read_margin(sheet("trellis", document(text, state_order=order), COLUMN).figure) == register(taps, q)


def test_a_punctured_code_has_columns_for_each_step():
    drawing = sheet("trellis", document("23, 35\npuncture: 110;101"), COLUMN).figure
    assert texts(drawing, "steps/") == ["step 1", "step 2", "step 3"]
    mother = register(("10011", "11101"))
    for group, pattern in enumerate(["{0}{1}", "{0}×", "×{1}"]):
        assert read_margin(drawing, group) == {(s, u, pattern.format(*v), t) for s, u, v, t in mother}


def test_without_styles_a_row_lists_its_branches_from_the_top_down():
    built = sheet("trellis", document("[1+D, 1+2D] over GF(5)"), COLUMN)
    names = state_names(built.figure.shapes)
    read = set()
    for y in {line.points[0][1] for line in branch_lines(built.figure.shapes)}:
        lines = sorted(line.points for line in branch_lines(built.figure.shapes) if line.points[0][1] == y)
        row = sorted((node.x, as_text(node.text)) for node in of_type(built.figure, Node) if node.text and node.y == y)
        for (start, end), (_, output) in zip(lines, row, strict=True):
            read.add((nearest_text(names, start), output, nearest_text(names, end)))
    assert read == {(s, v, t) for s, _, v, t in register(("11", "12"), 5)}
    assert "from the top one down" in said(built) and not any(line.dash for line in of_type(built.figure, Line))


@pytest.mark.parametrize(("text", "taps"), [("ccsds", NASA), ("umts", ("101110001", "111101011"))])
def test_a_texture_has_every_branch_and_its_bold_butterfly_is_the_enlarged_one(text, taps):
    built = sheet("trellis", document(text), COLUMN)
    drawing = built.figure
    fine = [line for line in branch_lines(drawing.shapes) if line.ink == "muted"]
    assert read_texture(drawing, fine) == {(s, t) for s, _, _, t in register(taps)}
    butterfly = read_butterfly(drawing.shapes)
    assert len(butterfly) == 4 and butterfly <= register(taps)
    bold = [line for line in branch_lines(drawing.shapes) if line.width > 1]
    assert read_texture(drawing, bold) == {(s, t) for s, _, _, t in butterfly}
    assert f"one of the {len(fine) // 4} butterflies" in texts(drawing)
    assert drawing.height <= 4.5 * 72 and not any(note.is_warning for note in built.notes)


@pytest.mark.parametrize("order", ["paper", "matlab"])
def test_states_are_spread_apart_only_between_bold_branches(order):
    drawing = sheet("trellis", document("umts", state_order=order), COLUMN).figure
    lines = branch_lines(drawing.shapes)
    for end in (0, 1):
        rows = sorted({line.points[end][1] for line in lines if line.ink == "muted"})
        bold = {line.points[end][1] for line in lines if line.width > 1}
        holes = [{upper, lower} for upper, lower in pairwise(rows) if lower - upper > 8]
        assert holes == [set(pair) for pair in pairwise(rows) if set(pair) == bold]


@pytest.mark.parametrize("text", ["802.11-2/3", "802.11-3/4", "dvb-7/8", "golay"])
def test_a_section_fits_a_low_panel(text):
    panel = Page(COLUMN, height=141)
    assert panel.fits(KINDS["trellis"].sheet(document(text), panel, Work()).figure)


def test_a_name_beside_a_texture_is_level_with_its_state():
    drawing = sheet("trellis", document("ccsds"), COLUMN).figure
    sources = sorted((node for node in of_type(drawing, Node) if node.name.startswith("from")), key=lambda node: node.y)
    named = {as_text(name.text): name.y for name in state_names(drawing.shapes) if name.x < sources[0].x}
    assert len(named) > 4 and all(sources[int(name[::-1], 2)].y == y for name, y in named.items())


@pytest.mark.parametrize("view", [{"selection": Selection("state", source=3)}, {"first_state": 3}])
def test_the_enlarged_butterfly_leaves_the_chosen_state(view):
    butterfly = read_butterfly(sheet("trellis", document("ccsds", **view), COLUMN).figure.shapes)
    assert butterfly == {branch for branch in register(NASA) if branch[0].startswith("11000")}


@pytest.mark.parametrize(("dot", "shared"), [("from-3", "11000"), ("to-3", "10000")])
def test_the_pointer_gets_the_butterfly_that_touches_its_dot(dot, shared):
    made = document("ccsds", side="code")
    drawing = sheet("trellis", made).figure
    (node,) = (node for node in of_type(drawing, Node) if node.name == dot)
    shapes = enlarged_at(made, drawing, node.tag, node.x)
    expected = {branch for branch in register(NASA) if branch[0].startswith(shared)}
    assert read_butterfly(shapes) == expected
    bold = [line for line in branch_lines(shapes) if line.width > 1]
    assert read_texture(drawing, bold) == {(s, t) for s, _, _, t in expected}
    (frame,) = (shape for shape in drawing.shapes if shape.part == ENLARGED)
    assert all(frame.bounds[0] < name.x < frame.bounds[2] for name in state_names(shapes))
    assert enlarged_at(made, drawing, node.tag, frame.x) == []


def test_where_every_state_meets_every_other_the_branches_of_one_are_listed():
    """Each register of this code is one delay, so the next state is the input u, and the output is (u, u + s)."""
    rows = [
        "1, 0, 0, 0, 1+D, 0, 0, 0",
        "0, 1, 0, 0, 0, 1+D, 0, 0",
        "0, 0, 1, 0, 0, 0, 1+D, 0",
        "0, 0, 0, 1, 0, 0, 0, 1+D",
    ]
    drawing = sheet("trellis", document(f"[{'; '.join(rows)}]"), COLUMN).figure
    (source,) = set(re.findall(r"from state (\d+)", " ".join(texts(drawing))))
    cells = sorted((node.y, node.x, as_text(node.text)) for node in of_type(drawing, Node) if node.text)
    listed = {target: output for (*_, target), (*_, output) in zip(cells[::2], cells[1::2], strict=True)}
    assert listed == {f"{u:04b}": f"{u:04b}{u ^ int(source, 2):04b}" for u in range(16)}


@pytest.mark.parametrize("room", [(480, 130), (200, 70), (150, 300)])
@pytest.mark.parametrize(("text", "branches"), [("forney-1", 8), ("gf4", 16), ("gsm", 32), ("best-2/3-m4", 64)])
def test_no_pane_takes_a_label_from_a_small_section(text, branches, room):
    drawing = KINDS["trellis"].sheet(document(text), Page(room=room), Work()).figure
    labelled = {shape.tag for shape in drawing.shapes if not isinstance(shape, Line) and shape.tag}
    assert sum(tag.kind == "branch" and not tag.dual for tag in labelled) == branches


@pytest.mark.parametrize(
    ("text", "side", "width", "duals", "title"),
    [
        ("forney-1", "auto", COLUMN, {False, True}, "Trellis sections of the code and its dual"),
        ("gsm", "auto", COLUMN, {False}, "Trellis section"),
        ("13, 17", "auto", 515, {False, True}, "Trellis sections of the code and its dual"),
        ("gsm", "auto", 515, {False}, "Trellis section"),
        ("gsm", "both", COLUMN, {False, True}, "Trellis sections of the code and its dual"),
        ("lte", "both", COLUMN, {False, True}, "Trellis sections of the code and its dual"),
        ("lte", "dual", COLUMN, {True}, "Trellis section of the dual"),
    ],
)
def test_the_dual_is_drawn_where_it_fits_or_is_asked_for(text, side, width, duals, title):
    built = sheet("trellis", document(text, side=side), width)
    assert {line.tag.dual for line in branch_lines(built.figure.shapes)} == duals
    assert as_text(built.title) == title
    assert Page(width).fits(built.figure) and not any(note.is_warning for note in built.notes)


def test_butterflies_that_cannot_be_listed_are_not_replaced_in_silence():
    assert "cannot be listed by butterflies" in said(
        sheet("trellis", document("golay", section_form="butterflies"), 252)
    )


@pytest.mark.parametrize(("first", "ends"), [(0, {"below"}), (100, {"above", "below"}), (10**6, {"above"})])
def test_dots_stand_where_an_excerpt_leaves_out_states(first, ends):
    nodes = of_type(sheet("trellis", document("cassini", first_state=first), COLUMN).figure, Node)
    source = next(node for node in nodes if node.name.startswith("from"))
    dots = [node for node in nodes if node.part == "more" and node.x == source.x]
    assert {"above" if node.y < source.y else "below" for node in dots} == ends


@pytest.mark.parametrize("state", [0, 40, 255])
def test_the_four_ends_of_a_bold_butterfly_stay_apart_among_256_states(state):
    drawing = sheet("trellis", document("umts", side="code", selection=Selection("state", source=state))).figure
    ends = [(node.x, node.y) for node in of_type(drawing, Node) if node.part == "enlarged-states"]
    column = [node.y for node in of_type(drawing, Node) if node.name]
    assert len(ends) == 4 and min(math.dist(*pair) for pair in combinations(ends, 2)) > 5
    assert all(min(column) - 1e-6 <= y <= max(column) + 1e-6 for _, y in ends)
