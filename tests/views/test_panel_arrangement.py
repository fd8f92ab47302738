"""A figure with panels, made of stand-in views that each draw one box as large as their page allows."""

import pytest

from tests.views.documents import document, said
from trellisgui import CodeError
from trellisgui.computing.work import Work
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing, Label, Node
from trellisgui.graphics.sheet import Sheet, hint, remark, warning
from trellisgui.graphics.text.rich import as_text, plain
from trellisgui.views.catalogue import KINDS, PANELS, ignored_options
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.inputs import Input
from trellisgui.views.panels import panels_kind, with_panel


def stand_in(name, title, natural_height, notes=()):
    def build(_document, page, _work):
        height = page.height or natural_height
        box = Node(page.width / 2, height / 2, page.width, height, name="n", part="box")
        return Sheet(Drawing(page.width, height, (box,)), notes=notes, title=plain(title))

    return Kind(name, "result", "", name.upper(), "", build, Input.NONE, figure="drawing")


SHARED = remark("A fact.")
NOTES = (SHARED, remark("Cut."), hint("Click."), warning("Doubt."))
VIEWS = [
    ("p", "First", 40, (SHARED,)),
    ("q", "Second", 60, NOTES),
    ("r", "Viterbi", 30),
    ("s", "HWAM", 30, (SHARED, warning("HWAM."))),
]
STAND_INS = panels_kind([stand_in(*view) for view in VIEWS])


def built(names, **settings):
    chosen = {f"panel_{letter}": name for letter, name in zip("abcd", names, strict=False)}
    return STAND_INS.sheet(document(figure=settings, **chosen), Page(), Work())


def boxes(sheet):
    return [shape for shape in sheet.figure.shapes if isinstance(shape, Node)]


def test_a_wide_page_has_two_columns_whose_panels_are_centred_in_their_row():
    sheet = built("pqrs", width=6)
    p, q, r, s = boxes(sheet)
    assert [box.bounds[::2] for box in (p, q, r, s)] == [(0, 209), (223, 432)] * 2
    assert p.y == q.y < r.y == s.y and (q.part, q.name) == ("q:box", "q-n")
    assert said(sheet) == (
        "(a) First. (b) Second. Cut. (c) Viterbi. (d) HWAM. In (a), (b) and (d), a fact. In (b), doubt. In (d), HWAM."
    )


@pytest.mark.parametrize("loss", ["width", "label", "note", "refusal"])
def test_three_panels_keep_two_columns_if_one_would_suffer_in_a_row(loss):
    def build(_document, page, _work):
        lost = loss if page.width < 200 else None
        if lost == "refusal":
            raise CodeError("Too narrow.")
        labels = () if lost == "label" else (Label(9, 9, plain("x")),)
        notes = (remark("Cut."),) if lost == "note" else ()
        return Sheet(Drawing(200 if lost == "width" else page.width, 30, labels), notes=notes)

    wide = Kind("w", "result", "", "W", "", build, Input.NONE, figure="drawing")
    panels = panels_kind([stand_in(*VIEWS[0]), stand_in(*VIEWS[1]), wide])
    made = document(figure={"width": 6}, panel_a="p", panel_b="q", panel_c="w")
    assert [box.width for box in boxes(panels.sheet(made, Page(), Work()))] == [209, 209]


@pytest.mark.parametrize(
    ("names", "settings", "size"),
    [
        ("p", {"width": 6}, (432, 40)),
        ("pq", {"width": 3.5}, (252, 141)),
        ("pqr", {"width": 3.5}, (252, 130)),
        ("pqrs", {"width": 6, "height": 4}, (209, 124)),
        ("pqr", {"width": 6, "height": 4}, ((432 - 2 * 14) / 3, 268)),
    ],
)
def test_panels_share_the_page(names, settings, size):
    first = boxes(built(names, **settings))[0]
    assert (first.width, first.height) == pytest.approx(size)


@pytest.mark.parametrize(
    ("names", "style", "texts"),
    [("qp", "both", ["(a) Q", "(b) P"]), ("qp", "names", ["(a)", "(b)"]), ("qp", "none", []), ("p", "both", [])],
)
def test_captions_under_the_panels(names, style, texts):
    shapes = built(names, captions=style).figure.shapes
    assert [as_text(shape.text) for shape in shapes if isinstance(shape, Label)] == texts


@pytest.mark.parametrize("names", ["", "pp"])
def test_panels_need_different_views(names):
    with pytest.raises(CodeError, match="Choose a different view"):
        built(names)


def test_views_are_added_until_the_panels_are_full():
    made = document()
    for added, expected in [("ring", 1), ("tree", 2), ("ring", 2), ("panels", 2), ("hwam", 3), ("bounds", 4)]:
        made = with_panel(made, PANELS, KINDS[added], companion=KINDS["words"])
        assert [view.name for view in PANELS.panel_views(made)] == ["ring", "tree", "hwam", "bounds"][:expected]
    assert made.view.result == "panels" and Input.POINTS | Input.SELECTION in PANELS.reads(made)
    with pytest.raises(CodeError, match="has its 4 panels"):
        with_panel(made, PANELS, KINDS["states"], KINDS["words"])


def test_options_that_no_view_can_use_are_named():
    assert ignored_options(document(colour="red", side="dual", terms=1001)) == [
        "No view has the option “colour”, so it is ignored.",
        "The option terms cannot be “1001”, so it is 10.",
    ]
