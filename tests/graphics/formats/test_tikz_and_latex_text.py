"""Text and shapes become the LaTeX and TikZ that an author would write by hand."""

import pytest

from trellisgui.graphics.formats.latex_text import as_latex, escaped
from trellisgui.graphics.formats.printing import prepared
from trellisgui.graphics.formats.tikz import TikzWriter, as_tikz, number
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.shapes.drawing import Drawing, Label, Line, Node, Tag
from trellisgui.graphics.text.metrics import BASELINE
from trellisgui.graphics.text.rich import plain, rich

STATE = Node(10, 20, 8, 6, plain("01"), round=True, name="s", tag=Tag("state", ""))


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("#$%&_{}", r"\#\$\%\&\_\{\}"),
        ("\\~^", r"\textbackslash{}\textasciitilde{}\textasciicircum{}"),
        ("<>|[]*", r"\textless{}\textgreater{}\textbar{}{[}{]}{*}"),
        ('–a—“b” " ‘c’…', r"--a---``b'' '' `c'\ldots{}"),
        ("ßøØæÆłŁ", r"\ss{}\o{}\O{}\ae{}\AE{}\l{}\L{}"),
        ("àéôñāğżüåőčç", r"\`{a}\'{e}\^{o}\~{n}\={a}\u{g}\.{z}\"{u}\r{a}\H{o}\v{c}\c{c}"),
        ("²⁻₃\tα−", r"$^{2}$$^{-}$$_{3}$ $\alpha$$-$"),
        ("ΑΒΕΖΗΙΚΜΝΟΡΤΧοάό", r"ABEZHIKMNOPTXo$\acute{\alpha}$$\acute{o}$"),
        ("中ệ", "{[}U+4E2D{]}{[}U+1EC7{]}"),
    ],
)
def test_prose_is_escaped(text, latex):
    assert escaped(text) == latex


@pytest.mark.parametrize(("letter", "place"), [("Ю", 16), ("я", 31), ("Б", 66), ("з", 122), ("Ь", 94), ("ъ", 127)])
def test_a_cyrillic_letter_has_its_place_in_the_font(letter, place):
    assert escaped(letter).endswith(rf"\char{place}\kern0pt}}")


@pytest.mark.parametrize(
    ("markup", "latex"),
    [
        ("a $x_1^2y^3$", "a $x_{1}^{2}y^{3}$"),
        ("$d_{free}$", r"$d_{\mathrm{free}}$"),
        ("$x^1_2^3$", "$x^{1}_{2}{}^{3}$"),
        ("$+x=$", "${}+x={}$"),
        ("$^2$", "${}^{2}$"),
        ("$5%$", r"$5\%$"),
    ],
)
def test_formulas_keep_their_scripts_and_signs(markup, latex):
    assert as_latex(rich(markup)).replace(" ", "") == latex.replace(" ", "")


def test_numbers_lose_only_needless_digits():
    assert [number(value) for value in (100, -0.001, 1.256, 2.5)] == ["100", "0", "1.26", "2.5"]


@pytest.mark.parametrize(
    ("shape", "command", "options"),
    [
        (Line(((6, 20), (10, 20), (14, 20))), r"\draw[tg wire] (s.west) -- (s.center) -- (s.east);", "width=1.4pt"),
        (
            Line(((0, 1), (2, 3), (4, 5), (6, 7)), "accent", curved=True, arrow=True),
            r"\draw[tg selected] (0,1) .. controls (2,3) and (4,5) .. (6,7);",
            "-{Triangle[length=8.36pt",
        ),
        (Line(((10, 20), (1, 2)), tint=0.3, is_filled=True), r"\path[tg mark] (10,20) -- (1,2);", "fill=tgtext!30"),
        (STATE, r"\node[tg state] (s) at (10,20) {01};", "width=16pt, minimum height=12pt, rounded corners=6pt, draw="),
        (Node(1, 2, 3, 3, round=True, outline=None, fill="blue"), r"\node[tg dot] at (1,2) {};", "6pt, fill=tgblue"),
        (Node(1, 2, 3, 3, plain("a"), size=7), r"\node[tg box] at (1,2) {a};", r"\fontsize{14pt}"),
        (Label(1, -9 * BASELINE, plain("a"), "left"), r"\node[tg label] at (1,0) {a};", "anchor=base west,"),
        (Label(1, -9 * BASELINE, plain("a"), "right"), r"\node[tg label] at (1,0) {a};", "anchor=base east,"),
        (Label(-9 * BASELINE, 1, plain("a"), is_turned=True), r"\node[tg label, rotate=90] at (0,1) {a};", "=base,"),
    ],
)
def test_each_shape_has_its_command_and_a_style_at_twice_the_size(shape, command, options):
    writer = TikzWriter(2, [STATE])
    assert writer.shape(shape) == [command] and options in writer.style_lines()[0]


def test_styles_are_shared_and_numbered_and_an_invisible_node_is_left_out():
    writer = TikzWriter(1, [])
    assert [writer.style("tg a", [option]) for option in "xyxz"] == ["tg a", "tg a 2", "tg a", "tg a 3"]
    assert writer.shape(Node(0, 0, 1, 1, outline=None)) == []


def test_a_picture_is_centred_and_defines_its_nodes_and_colours_once_and_first():
    drawing = Drawing(44, 30, (Line(((0, 0), (6, 20)), "blue"), STATE))
    tex = as_tikz(prepared(drawing, FigureSettings(width=4, font_size=18)), drawing)
    assert "x=2pt, y=-2pt" in tex and "(-49.99,0) rectangle (93.99,30)" in tex
    assert tex.count("(s) at") == 1 and tex.index("(s) at") < tex.index("(s.west)")
    assert tex.count("definecolor") == 2 and r"\definecolor{tgblue}{HTML}{0072B2}" in tex


def test_a_nodes_fill_keeps_its_tint():
    writer = TikzWriter(1, [])
    writer.shape(Node(0, 0, 4, 4, fill="blue", tint=0.25))
    assert "fill=tgblue!25" in writer.style_lines()[0]
