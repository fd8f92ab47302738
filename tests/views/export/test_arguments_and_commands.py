"""Keywords reach the document, and the document comes back as a command, a caption or a file."""

import re
import shlex
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from tests.views.documents import beside, document
from trellisgui import CodeError, figure
from trellisgui.algebra.bivariate import Expression
from trellisgui.codes.crc import Crc
from trellisgui.computing.work import Work
from trellisgui.decoding.transmission import Transmission
from trellisgui.document.view import Selection
from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.formula import Formula
from trellisgui.graphics.sheet import Note, Sheet, hint, remark, warning
from trellisgui.graphics.table import Column, PolynomialInX, PowerOfTen, Table
from trellisgui.graphics.text.rich import as_text, plain
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.inputs import Input
from trellisgui.views.export.caption import caption_for
from trellisgui.views.export.command import command_for, needs_document, quoted
from trellisgui.views.export.figure_object import FigureTable
from trellisgui.views.export.files import export, settings_for, wants_table
from trellisgui.views.export.keywords import with_keywords
from trellisgui.views.export.latex_files import latex_table_file

PLAIN = document("5, 7")
ENCODER = "the rate-1/2 convolutional code with G(D) = [1+D², 1+D+D²]"


def test_keywords_set_options_settings_and_axes():
    keywords = {"terms": np.int64(4), "width": "5.08cm", "font_size": np.float32(8), "y_max": 9, "transparent": True}
    made = with_keywords(PLAIN, KINDS["spectrum"], keywords)
    expected = document("5, 7", terms=4, figure={"width": 2, "font_size": 8, "transparent": True})
    assert made == expected.with_edit(Edit("spectrum", "axis/y", high=9))
    panels = with_keywords(PLAIN, KINDS["panels"], {"terms": 3, "panel_b": "spectrum"})
    assert panels == PLAIN.with_view(terms=3, panel_b="spectrum")


def test_a_new_word_starts_afresh_and_a_step_does_not():
    noisy = replace(PLAIN, transmission=Transmission("11", noise="errors"))
    assert with_keywords(noisy, KINDS["viterbi"], {"step": 0}).transmission == replace(noisy.transmission, step=0)
    assert with_keywords(noisy, KINDS["viterbi"], {"received": "10"}).transmission == Transmission(received="10")


@pytest.mark.parametrize(
    ("kind", "keywords", "message"),
    [
        ("spectrum", {"terms": 0}, "For the view “spectrum”, terms is a whole number from 1 to 1000, not “0”."),
        ("tree", {"side": "x"}, "For the view “tree”, side is code or dual, not “'x'”."),
        ("comparison", {"depth": 2}, "The view “comparison” has no option “depth”. Its own are: terms."),
        ("spectrum", {"x_min": float("nan")}, "x_min is a number, and belongs to a plot."),
        ("ring", {"x_min": 1}, "x_min is a number, and belongs to a plot."),
        ("spectrum", {"inputs": "1"}, "The view “spectrum” draws no path, so it takes no input."),
        ("states", {"inputs": ["1", "0"]}, "2 inputs are given, and the view “states” draws at most 1."),
        ("ring", {"inputs": "a="}, "The input “a=” has no symbols. Give digits, such as 1011."),
        ("ring", {"inputs": [1]}, "inputs are given as texts of symbols, such as ['1011', 'sent=110']."),
        ("ring", {"step": 1}, "The view “ring” decodes nothing, so it takes no step."),
        ("ring", {"points": "a.csv"}, "points is the path of a CSV file, and belongs to the view “bounds”."),
        (
            "coding",
            {"step": -1},
            "message and received are texts of up to 30,000 characters, and step is a whole number.",
        ),
    ],
)
def test_a_keyword_that_does_not_fit_is_refused_with_the_reason(kind, keywords, message):
    with pytest.raises(CodeError) as error:
        with_keywords(PLAIN, KINDS[kind], keywords)
    assert str(error.value) == message


@pytest.mark.parametrize(
    ("made", "kind", "words"),
    [
        (document("lte"), "spectrum", "lte"),
        (document("elf-152").with_block(crc=None), "profile", "[1+D^2+D^3+D^4+D^8, 1+D+D^2+D^3+D^5+D^7+D^8]"),
        (document("[1+D, 2+D] over GF(3)", terms=4), "spectrum", "[1+D, 2+D] --field 3 --terms 4"),
        (document("[1, 1+D] inverted: 2"), "profile", "[1, 1+D] inverted: 2"),
        (document("[1, 1+D]\npuncture: 11;10"), "profile", "[1, 1+D] --puncture 11;10"),
        (document("lte", as_entered=True), "hwam", "lte -N 8 --termination tail-biting --as-entered --power one"),
        (
            document("lte", figure={"width": 4.0, "font_size": 10.0, "dpi": 90, "style": "mono", "embed": False}),
            "profile",
            "lte --width 4in --font-size 10 --style mono --no-source",
        ),
    ],
)
def test_a_command_spells_out_the_code_and_what_differs_from_the_defaults(made, kind, words):
    assert " ".join(shlex.split(command_for(made, KINDS[kind], "a.pdf", False, "saved"))[3:-2]) == words


def test_each_shell_gets_its_own_quotes():
    assert [quoted(["a-b.c", "D^2"], platform) for platform in ("linux", "win32")] == ["a-b.c 'D^2'", 'a-b.c "D^2"']


@pytest.mark.parametrize(
    ("made", "needing", "other"),
    [
        (PLAIN.with_selection(Selection("state")), "ring", "profile"),
        (PLAIN.with_edit(Edit("ring", "p", "t")), "ring", "profile"),
        (replace(PLAIN, transmission=Transmission("1")), "viterbi", "ring"),
        (document(figure={"y_min": 0}), "profile", "ring"),
        (beside(PLAIN, document("lte")), "profile", "ring"),
    ],
)
def test_a_document_is_needed_only_for_what_the_view_reads(made, needing, other):
    assert [needs_document(made, KINDS[kind]) for kind in (needing, other)] == [True, False]


def test_a_colour_or_a_name_in_a_caption_needs_the_document():
    captioned = document("5, 7", figure={"caption": True})
    cases = [PLAIN.with_row(0, style=1), captioned.with_row(0, name="A"), PLAIN.with_row(0, name="A"), captioned]
    assert [needs_document(made, KINDS["ring"]) for made in cases] == [True, True, False, False]


@pytest.mark.parametrize(
    ("made", "kind", "caption"),
    [
        (PLAIN, "hwam", f"Weight adjacency matrix of {ENCODER}."),
        (PLAIN.with_view(power="N"), "hwam", f"Weight adjacency matrix of {ENCODER}, tail-biting, N = 8 sections."),
        (PLAIN.with_view(path_side="dual"), "tree", f"Code tree of the dual of {ENCODER}."),
        (PLAIN.with_block(as_entered=True), "tree", f"Code tree of {ENCODER}."),
        (document("5, 7 inverted: 2"), "tree", f"Code tree of {ENCODER}, with output 2 inverted."),
        (document("5, 7", 3, "projection"), "words", f"Lightest words of {ENCODER}, projected, N = 3 sections."),
        (
            document("5, 7", 3, "reverse-truncated"),
            "words",
            f"Lightest words of {ENCODER}, reverse-truncated, N = 3 sections.",
        ),
        (
            document("5, 7", selection=Selection("input", inputs=((1,), (0,)))),
            "tree",
            f"Code tree of {ENCODER}. The path of the input 10 is highlighted.",
        ),
        (
            replace(beside(PLAIN, document("5, 7", 8, "subcode")), information=8).with_lengths_shared(),
            "comparison",
            f"Comparison of {ENCODER}: tail-biting, N = 8 sections; zero-tail terminated, N = 10 sections. "
            "Each N is chosen for 8 information symbols.",
        ),
    ],
)
def test_a_caption_states_what_the_view_depends_on(made, kind, caption):
    assert as_text(caption_for(made, KINDS[kind])) == caption


def test_each_output_names_the_settings_that_affect_it():
    common = {"caption", "width", "height", "font_size", "style", "transparent", "embed"}
    assert settings_for(KINDS["ring"], "png", False) == common | {"captions", "dpi"}
    assert settings_for(KINDS["panels"], "tex", False) == common | {"captions", "legend", "standalone"}
    assert settings_for(KINDS["bounds"], "pdf", False) == common | {"legend", "x_min", "x_max", "y_min", "y_max"}
    table = {"caption", "numbers", "rows", "columns", "standalone", "embed", "width", "font_size"}
    assert settings_for(KINDS["bounds"], "tex", True) == table
    with pytest.raises(CodeError, match=re.escape("has no table. Write its figure, as .pdf, .svg, .eps, .png or .tex")):
        wants_table(KINDS["ring"], "csv", False)
    with pytest.raises(CodeError, match=re.escape("names no format. End the file's name in .tex, .csv, .md or .json")):
        wants_table(KINDS["words"], "doc", False)


def test_a_tables_notes_go_into_its_file_or_else_to_the_user():
    notes = (Note(plain("Plain.")), hint("Click."), warning("Doubt."), remark("Cut."))
    sheet = Sheet(table=Table((Column(plain("C⊥")),), [(7,)]), notes=notes)
    kind = Kind("v", "result", "", "", "", lambda *_: sheet, Input.NONE, figure=None)
    csv, markdown = (export(PLAIN, kind, ending, Work()) for ending in ("csv", "md"))
    assert csv[:3] == ("\ufeffC⊥\n7\n".encode(), ("Doubt.",), ("Plain.", "Cut."))
    assert markdown[1:3] == (("Doubt.",), ()) and b"Cut." in markdown.data and b"Click." not in markdown.data
    assert rb"\fontsize{16pt}" in export(document(figure={"font_size": 18}), kind, "tex", Work()).data


def test_formulas_get_a_heading_and_a_standalone_table_its_paper():
    made = document(figure={"caption": True, "standalone": True, "width": 4})
    for body in ("formula\n", "tabular\\par\\medskip\n"):
        text = latex_table_file(body, plain("Title"), made, KINDS["words"])
        assert "[textwidth=4in,paperwidth=5in]" in text
        assert text.endswith("Title\\par}\\smallskip\n" + body + "\\end{document}\n")


def test_a_table_gives_python_values_and_displays_its_first_rows():
    cells = [PowerOfTen(-2.0), PowerOfTen(-400.0), PolynomialInX((1, 2)), "<", *range(38)]
    table = FigureTable(Table((Column(plain("a")),), [(cell,) for cell in cells]))
    assert list(table)[:3] == [(0.01,), (Decimal("1e-400"),), ((1, 2),)]
    assert (len(table), table[-1], table.columns) == (42, (37,), ("a",))
    assert repr(table).endswith("35\n… and 2 more rows")
    assert table._repr_html_().endswith("<td>35</td></tr></tbody></table>… and 2 more rows")
    assert "<td>&lt;</td>" in table._repr_html_()
    assert "more" not in repr(FigureTable(Table((Column(plain("a")),), [(1,)] * 40)))


def test_a_figure_without_a_picture_displays_its_table(tmp_path):
    made = figure("transitions", "5, 7")
    assert list(made._repr_mimebundle_()[0]) == ["text/html"] and figure("ring", "5, 7").table is None
    assert repr(made) == f"<figure: Table of transitions of {ENCODER}.>"
    made.save(tmp_path / "a.CSV")
    assert len((tmp_path / "a.CSV").read_text("utf-8").splitlines()) == 1 + len(made.table)
    with pytest.raises(CodeError, match="not as int"):
        made.save(3)


def test_a_command_keeps_a_maximum_of_zero_an_unread_crc_and_the_options_of_panels():
    made = document("5, 7", 12, "subcode").with_block(crc=Crc(0xB)).with_max_weight(0)
    kind = Kind("v", "result", "", "", "", lambda *_: Sheet(), Input.TERMINATION | Input.MAX_WEIGHT)
    assert "--termination subcode --max-weight 0 --crc 0xB" in command_for(made, kind, "a.pdf", False, "saved")
    panels = document("5, 7", panel_b="spectrum", terms=3)
    assert "--terms 3" in command_for(panels, KINDS["panels"], "a.pdf", False, "saved")


def test_a_view_of_one_path_takes_one_input_and_shows_it_whole():
    assert with_keywords(PLAIN, KINDS["states"], {"inputs": "10"}).selection == Selection("input", inputs=((1,), (0,)))


def test_panels_with_their_own_options_for_the_side_all_get_it():
    made = with_keywords(PLAIN, KINDS["panels"], {"panel_b": "tree", "side": "dual"})
    assert made == PLAIN.with_view(panel_b="tree", side="dual", path_side="dual")


@pytest.mark.parametrize("settings", [{}, {"rows": "1"}, {"columns": "1"}, {"numbers": "scientific"}])
def test_formulas_say_that_they_ignore_a_choice_of_cells(settings):
    formula = Formula(plain("A"), plain("About"), Expression(((((1, 2),), 1),)))
    kind = Kind("v", "result", "", "", "", lambda *_: Sheet(formulas=(formula,)), Input.NONE, figure=None)
    warnings = export(document(figure=settings), kind, "tex", Work()).warnings
    assert [text.startswith("Formulas are written whole") for text in warnings] == [True] * len(settings)
