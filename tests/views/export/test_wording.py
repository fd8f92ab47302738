"""Captions, commands, summaries and the LaTeX around a figure, each against the text that is wanted."""

import shlex
from dataclasses import replace

import pytest

from tests.graphics.charts.small_charts import chart, marks
from tests.views.documents import beside, document
from trellisgui import CodeError
from trellisgui.codes.crc import Crc
from trellisgui.computing.work import Work
from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.formats.printing import prepared
from trellisgui.graphics.sheet import Sheet
from trellisgui.graphics.table import Column, Table
from trellisgui.graphics.text.rich import as_text, plain
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.summary import block_facts
from trellisgui.views.export.caption import caption_for
from trellisgui.views.export.code_phrases import described
from trellisgui.views.export.command import command_for
from trellisgui.views.export.figure_object import Figure
from trellisgui.views.export.files import export, settings_for, wants_table
from trellisgui.views.export.keywords import with_keywords
from trellisgui.views.export.latex_files import latex_figure_file, latex_table_file

ENCODER = "the rate-1/2 convolutional code with G(D) = [1+D², 1+D+D²]"
ENUMERATOR = KINDS["enumerator"]


def test_a_caption_says_once_what_the_codes_share():
    terminations = beside(document("5, 7"), document("5, 7", termination="truncated"))
    assert as_text(caption_for(terminations, ENUMERATOR)).endswith(
        f" of {ENCODER}, N = 8 sections: tail-biting; truncated. The dual of a truncated code is reverse-truncated."
    )


def test_a_command_has_the_flags_that_the_view_reads():
    made = document("5, 7", 12, "subcode", figure={"dpi": 150}).with_block(crc=Crc(0xB)).with_max_weight(9)
    words = shlex.split(command_for(made, ENUMERATOR, "a.png", False, "saved.trellis"))
    assert " ".join(words[4:]) == "-N 12 --termination subcode --max-weight 9 --crc 0xB --dpi 150 -o a.png"
    two = beside(made, document("13, 17"))
    command = command_for(two, ENUMERATOR, "a.tex", True, "saved.trellis")
    assert command == "trellisgui figure enumerator saved.trellis --table -o a.tex"


def test_an_ending_picks_the_table_or_the_figure():
    assert [wants_table(ENUMERATOR, ending, False) for ending in ("tex", "pdf", "csv")] == [False, False, True]
    assert settings_for(ENUMERATOR, "csv", True) == {"caption", "numbers", "rows", "columns"}
    with pytest.raises(CodeError, match=r"Choose \.tex, \.csv, \.md or \.json"):
        wants_table(ENUMERATOR, "pdf", True)


@pytest.mark.parametrize(("width", "environment"), [(3.5, "table"), (5.7, "table"), (7.16, "table*"), (9, "table")])
def test_a_table_as_wide_as_a_page_spans_both_columns_under_its_caption(width, environment):
    made = document(figure={"caption": True, "width": width})
    lines = latex_table_file("% Needs x\ntabular\n", caption_for(made, ENUMERATOR), made, ENUMERATOR).splitlines()
    assert lines[:3] == ["% Needs x", rf"\begin{{{environment}}}", r"\centering"]
    assert lines[3].endswith(r"\label{tab:enumerator}") and lines[4:] == ["tabular", rf"\end{{{environment}}}"]


@pytest.mark.parametrize("embed", [True, False])
def test_a_file_carries_its_source_only_if_that_is_wanted(embed):
    data = export(document(figure={"embed": embed}), KINDS["trellis"], "tex", Work()).data
    assert (b"trellisgui-document:" in data) == embed


def test_named_inputs_become_paths_in_their_order():
    selection = with_keywords(document(), KINDS["unrolled"], {"inputs": ["sent=10", "decoded=01"]}).selection
    paths = [(pick.name, pick.inputs) for pick in (*selection.kept, selection)]
    assert paths == [("sent", ((1,), (0,))), ("decoded", ((0,), (1,)))]
    with pytest.raises(CodeError, match="draws at most 8"):
        with_keywords(document(), KINDS["unrolled"], {"inputs": ["1"] * 9})


@pytest.mark.parametrize(
    ("sections", "termination", "crc", "facts"),
    [
        (10, "subcode", None, "20 bits, 8 information, 2 tail, rate 2/5"),
        (10, "subcode", Crc(0xB), "20 bits, 5 information, 3 CRC, 2 tail, rate 1/4"),
        (10, "tail-biting", Crc(0xB), "20 bits, 7 information, 3 CRC, rate 7/20"),
        (10, "truncated", None, "20 bits, 10 information, rate 1/2"),
        (501, "subcode", None, "1,002 bits, 499 information, 2 tail, rate 0.4980"),
    ],
)
def test_a_blocks_facts_account_for_every_input(sections, termination, crc, facts):
    block = document("5, 7", sections, termination).with_block(crc=crc).block
    assert block_facts(block).replace("\u00a0", " ") == facts


def test_a_caption_states_only_what_holds_for_the_whole_figure():
    def caption(made, kind):
        return as_text(caption_for(made, KINDS[kind]))

    pair = beside(document("5, 7"), document("5, 7", termination="subcode"))
    assert caption(pair, "spectrum").endswith(f" of {ENCODER}.")
    assert "information" not in caption(replace(pair, information=8), "enumerator")  # the subcode carries 6
    assert "N = 8" in caption(document(panel_a="enumerator", panel_b="trellis"), "panels")
    assert "highlighted" not in caption(with_keywords(document(), KINDS["tree"], {"inputs": ["1", "01"]}), "tree")
    long = with_keywords(document(sections=50), KINDS["unrolled"], {"inputs": "100"})
    assert caption(long, "unrolled").endswith("The path of the input 100, followed by zeros, is highlighted.")


@pytest.mark.parametrize("has_arrow", [False, True])
def test_a_plot_with_an_arrow_names_the_library_for_it(has_arrow):
    note = Edit("v", "note/1", "Note", dx=40, dy=-30, anchor="series/a@10", arrow=has_arrow)
    made = document()
    text = latex_figure_file(prepared(chart(marks("a"), edits=[note]), made.figure), (), made, ENUMERATOR)
    assert ("arrows.meta" in text.splitlines()[0]) == has_arrow


@pytest.mark.parametrize(
    ("made", "start"),
    [
        (document("5, 7\npuncture: 11;10"), f"{ENCODER}, punctured to rate 2/3"),
        (beside(document("5, 7").with_row(0, name="A"), document("5, 7", termination="subcode"), "B"), ENCODER),
        (beside(document("[1, 1+D]"), document("[1, 1+D] over GF(3)")), "the rate-1/2 convolutional codes with"),
        (
            beside(document("[1/(1+D+D^2), D/(1+D+D^2)]"), document("[1/(1+D^2), D/(1+D^2)]")),
            "the rate-1/2 convolutional codes with",
        ),
    ],
)
def test_codes_count_as_one_only_if_their_encoders_are_the_same(made, start):
    assert as_text(described(made.codes, Input.NONE)).startswith(start)


def test_a_views_own_height_reaches_its_page_and_its_files():
    heights = []

    def build(_document, page, _work):
        heights.append(page.height)
        return Sheet(chart(marks("a")))

    kind = Kind("v", "result", "", "V", "", build, Input.NONE)
    made = document(figure={"standalone": True}).with_edit(Edit("v", "page", high=3))
    assert b",216.1bp}" in export(made, kind, "tex", Work()).data
    assert Figure(made, kind).to_matplotlib().get_figheight() == 3
    assert heights == [216, 216]


def test_a_figure_saves_its_table_as_latex_if_asked(tmp_path):
    sheet = Sheet(chart(marks("a")), Table((Column(plain("a")),), [(7,)]))
    made = Figure(document(), Kind("v", "result", "", "V", "", lambda *_: sheet, Input.NONE))
    for table in (False, True):
        made.save(tmp_path / "a.tex", table=table)
        assert ("tabular" in (tmp_path / "a.tex").read_text("utf-8")) == table


def test_noise_that_cannot_be_drawn_gives_a_warning():
    with pytest.warns(Warning, match="No noise is drawn"):
        with_keywords(document(), KINDS["viterbi"], {"received": "1011", "noise_db": 3})
