"""An author's edits show in every format, are saved, and stay with their parts."""

import io
import re
import subprocess
from dataclasses import replace

import numpy as np
import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.graphics.test_export import compiled
from tests.tools import require
from tests.views.documents import beside, document, said, sheet
from trellisgui.computing.work import Work
from trellisgui.document.opening import open_document
from trellisgui.graphics.charts.free_space import covered_segments
from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.edits.on_drawings import middle_of
from trellisgui.graphics.formats.latex_text import as_latex
from trellisgui.graphics.formats.matplotlib_chart import as_mathtext
from trellisgui.graphics.formats.printing import prepared
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.shapes.drawing import Label, Line, bounds_of
from trellisgui.graphics.shapes.geometry import box_to_segments, segments
from trellisgui.graphics.text.author_markup import as_markup, from_markup
from trellisgui.graphics.text.rich import SYMBOL_NAMES, as_text, rich
from trellisgui.views.catalogue import KINDS
from trellisgui.views.export.files import export
from trellisgui.views.figure_editing import editable_figure, without_edits

PAIR = beside(document("13, 17", 20, side="code"), document("gsm"))


def proof(made, kind):
    return editable_figure(made, KINDS[kind], Work())


def words(made, kind):
    return [as_text(shape.text) for shape in proof(made, kind).drawing.shapes if not isinstance(shape, Line)]


def edited_plot():
    shown = proof(PAIR, "enumerator")
    made = shown.changed(PAIR, "axis/x", text="Hamming $d_H$")
    made = shown.changed(made, "series/code-1/name", text="Mobile")
    made = shown.changed(made, "series/code-1", colour="wine", marker="star")
    made = shown.dragged(shown.changed(made, "axis/y/label", text="Upward"), "axis/y/label", 0, -20)
    made = shown.dragged(made, "legend", 0, -400)
    made, note = shown.with_note(made, "series/code-1", middle_of(shown.shapes_of("series/code-1@10")[0]))
    return shown.changed(made, note, text="Remarkable")


def test_markup_reads_simple_mathematics_and_writes_it_back():
    assert from_markup("$E_b/N_0$ (dB)") == rich("$E_b/N_0$ (dB)")
    assert as_text(from_markup(r"$\alpha^{12} \le d_\mathrm{free}$ costs \$5, or 6$")) == "α¹² ≤ d_free costs $5, or 6$"
    for text in (rich("$2d_{free}$ and $A_w^⊥$"), rich("$log λ(x)$"), from_markup(r"$\mathrm{BER} = 10^{-5}$")):
        assert as_latex(from_markup(as_markup(text))) == as_latex(text)


TYPED = st.lists(
    st.sampled_from([*"$$$^^__{}\\ %#&~'xyEb10-=|<é漢Ж", r"\input", r"\alpha", r"\mathrm{", r"\def", "log", "^^5c"]),
    max_size=12,
).map("".join)


@settings(max_examples=8)
@given(st.lists(TYPED, min_size=60, max_size=60))
def test_nothing_typed_reaches_tex_as_a_command(tmp_path_factory, texts):
    from matplotlib.mathtext import MathTextParser

    own = "textbackslash textasciitilde textasciicircum textless textbar mathrm mathop nolimits prime font tgcyrillic"
    allowed = {*own.split(), *SYMBOL_NAMES.values(), "csname", "endcsname", "char", "kern"}
    lines = [as_latex(from_markup(text)) for text in texts]
    assert set(re.findall(r"\\([A-Za-z]+)", " ".join(lines))) <= allowed and "^^" not in " ".join(lines)
    body = "\n\n".join(rf"\mbox{{{line}}}" for line in lines)
    compiled(
        tmp_path_factory.mktemp("tex"), rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}".encode()
    )
    for text in (text for text in texts[:15] if text.isascii()):
        MathTextParser("path").parse(as_mathtext(from_markup(text)) + "$x$")


def test_cyrillic_and_greek_reach_latex_as_letters_and_other_scripts_warn(tmp_path):
    made = PAIR.with_edit(Edit("enumerator", "axis/x/label", "Щит Κώδικας 漢"))
    exported = export(replace(made, figure=FigureSettings(standalone=True)), KINDS["enumerator"], "tex", Work())
    assert exported.data.count(b"U+") == 1 and "no glyph for “漢”" in exported.warnings[0]
    (page,) = compiled(tmp_path, exported.data).pages
    assert any("WNCYR" in font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values())


def test_the_proof_a_pdf_and_latex_show_the_edits_in_the_same_places(tmp_path):
    require("pdftotext")
    made = replace(edited_plot(), figure=FigureSettings(standalone=True))
    (tmp_path / "b.pdf").write_bytes(export(made, KINDS["enumerator"], "pdf", Work()).data)
    compiled(tmp_path, export(made, KINDS["enumerator"], "tex", Work()).data)
    labels = {as_text(s.text): s for s in proof(made, "enumerator").drawing.shapes if isinstance(s, Label)}
    for name in ("a.pdf", "b.pdf"):
        page = subprocess.check_output(["pdftotext", "-bbox", name, "-"], cwd=tmp_path, text=True)
        for word in ("Mobile", "Remarkable", "Upward"):
            box = np.array(
                re.search(rf'xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">{word}<', page).groups(), float
            )
            assert np.abs((box[:2] + box[2:]) / 2 + 9 - middle_of(labels[word])).max() < 6, (name, word)
    assert open_document(tmp_path / "b.pdf").document.edits == made.edits


def test_a_note_stays_with_its_point_and_says_when_that_is_gone():
    for made in (edited_plot(), edited_plot().with_block(sections=40)):
        shown = proof(made, "enumerator")
        (arrow,) = (shape for shape in shown.shapes_of("note/1") if isinstance(shape, Line))
        assert np.hypot(*np.subtract(arrow.points[-1], middle_of(shown.shapes_of("series/code-1@10")[0]))) < 4
    assert "“Remarkable” is left out" in said(sheet("enumerator", edited_plot().with_block(sections=4)))
    assert without_edits(edited_plot(), KINDS["enumerator"]) == PAIR


def test_a_rule_is_hidden_and_an_axis_gets_its_range_and_scale():
    made, shown = document(sections=16), proof(document(sections=16), "enumerator")
    assert "2d_free = 10" in words(made, "enumerator")
    made = shown.changed(made, "rule/twice-free-distance", hidden=True)
    made = shown.changed(made, "axis/y/label", scale="linear", low=0, high=12_000)
    chart = sheet("enumerator", made).figure
    assert "2d_free = 10" not in words(made, "enumerator") and chart.limits(True) == (0, 12_000)
    assert list(chart.series[0].y) == pytest.approx(chart.series[0].exact)
    assert "is ignored" in said(sheet("enumerator", shown.changed(made, "axis/y", scale=None)))
    assert "stays logarithmic" in said(sheet("enumerator", made.with_block(sections=1100)))


def test_a_state_has_its_name_in_every_view_and_room_for_it():
    made = proof(document(), "trellis").changed(document(), "code/state/1", text="$S_1$ (next)")
    for kind in ("trellis", "states", "unrolled", "tree", "hwam"):
        named = [
            s for s in proof(made, kind).drawing.shapes if not isinstance(s, Line) and as_text(s.text) == "S_1 (next)"
        ]
        assert named and all(s.text[0].italic for s in named)
        assert all(isinstance(s, Label) or s.width > s.label.bounds[2] - s.label.bounds[0] for s in named)
    assert sheet("transitions", made.with_code(document("13, 17").code)).table.rows[2][0] == "S_1 (next)"


def test_a_click_finds_the_part_and_a_moved_label_widens_the_drawing():
    made = document(side="code")
    shown = proof(made, "states")
    for part in ("code/state/3", "code/branch/1/0/label", "code/branch/1/0"):
        assert shown.part_at(middle_of(shown.shapes_of(part)[0]), 3) == part
    wider = sheet("states", shown.dragged(made, "code/branch/3/1/label", 50, 0), 251).figure
    assert wider.width == pytest.approx(sheet("states", made, 251).figure.width + 50, abs=2)


def test_curves_are_named_where_they_run_unless_they_coincide():
    job = prepared(sheet("bounds", beside(document("5, 7", 40), document("lte")), 251).figure, FigureSettings())
    assert job.layout.legend is None and len(job.layout.curve_labels) == 2
    for label, own in zip(job.layout.curve_labels, job.figure.series, strict=True):
        near = [
            box_to_segments(label.bounds, covered_segments(job.figure, job.layout.frame, [s])).min()
            for s in job.figure.series
        ]
        assert job.figure.series[np.argmin(near)] is own and 1 < min(near) < max(near) - 2
    twins = beside(document("13, 17", 20), document("15, 17"))
    job = prepared(sheet("bounds", twins, 251).figure, FigureSettings())
    assert job.layout.legend and [(s.dash > 0, s.size > 1, s.tint) for s in job.layout.series] == [
        (False, False, 1),
        (True, True, 1),
    ]
    assert [s.hollow for s in sheet("enumerator", twins.with_view(side="code")).figure.series] == [True, False]


def test_panels_are_lettered_and_an_edit_in_one_belongs_to_its_view():
    made = document(side="code", figure={"width": 7.139}, panel_c="bounds")
    shown = proof(made, "panels")
    assert [text for text in words(made, "panels") if re.fullmatch(r"\(.\)", text)] == ["(a)", "(b)", "(c)"]
    assert bounds_of(shown.shapes_of("enumerator:frame"))[0] > bounds_of(shown.shapes_of("trellis:code/state/0"))[2]
    made = shown.changed(made, "enumerator:axis/x", text="Elsewhere")
    assert "Elsewhere" in words(made, "enumerator")
    (page,) = pypdf.PdfReader(io.BytesIO(export(made, KINDS["panels"], "pdf", Work()).data)).pages
    assert "Elsewhere" in page.extract_text() and float(page.mediabox.width) == pytest.approx(514, abs=0.1)


@pytest.mark.parametrize("kind", ["enumerator", "bounds"])
def test_a_plot_has_the_height_that_is_set(kind):
    made = replace(document("lte", 40, figure={"height": 1.8}), max_weight=30)
    assert prepared(sheet(kind, made, 251).figure, made.figure).height == pytest.approx(1.8 * 72)


def test_an_unknown_command_is_printed_whole_and_named():
    made = PAIR.with_edit(Edit("enumerator", "axis/x/label", r"$\hat{x}\le 1$"))
    assert r"\hat{x} ≤ 1" in words(made, "enumerator") and r"does not know \hat" in said(sheet("enumerator", made))


def test_a_new_note_covers_no_data():
    shown = proof(PAIR, "bounds")
    made, note = shown.with_note(PAIR, "series/code-0", None)
    shown = proof(made, "bounds")
    pieces, _ = segments([s for s in shown.drawing.shapes if isinstance(s, Line) and s.part.startswith("series")])
    assert box_to_segments(shown.shapes_of(note)[0].bounds, pieces).min() > 2
