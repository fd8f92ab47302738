"""What holds for all views of results, and for the captions and the tour that use them."""

import re

import pytest

from tests.views.documents import beside, document, sheet
from trellisgui import CodeError
from trellisgui.codes.crc import Crc
from trellisgui.graphics.shapes.drawing import Label
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS, kinds_in
from trellisgui.views.common.gestures import with_input_typed
from trellisgui.views.export.caption import caption_for
from trellisgui.views.guide.tour import narrated, repeated_on_own_code, tour

_REFUSALS = {
    "code": "Several inputs spell one codeword",
    "both": "only the zero word",
    "dual": "only the zero word|is the zero code|has no input|states to spare",
}


@pytest.mark.parametrize("kind", kinds_in("result"), ids=lambda kind: kind.name)
@pytest.mark.parametrize("text", ["lte-turbo", "gf5", "[1]", "3, 5", "(5, 7)\npuncture: 11;10"])
def test_every_result_for_odd_codes_alone_and_compared(kind, text):
    built = 0
    for side, sections, termination in (("code", 7, "tail-biting"), ("dual", 1, "projection"), ("both", 2, "subcode")):
        own = document(
            text, sections, termination, side=side, path_side="dual" if side == "dual" else "code", error="bit"
        )
        for made in (
            own,
            own.with_block(as_entered=True).with_max_weight(1),
            beside(own, document("gf3", termination="truncated")),
        ):
            try:
                built += bool(sheet(kind.name, made).notes)
            except CodeError as error:
                assert re.search(_REFUSALS[side], str(error))
    assert built >= 2


@pytest.mark.parametrize("text", ["ccsds", "802.11-3/4", "[1, 1+D] over GF(3)", "[1, (1+D^2)/(1+D+D^2)]"])
def test_the_tour_has_numbers_for_a_readers_code(text, work):
    told = {}
    for step in (step for step in tour() if step.own_text):
        fitted, words = repeated_on_own_code(step, document(text).listed, work)
        told[step.title] = as_text(words)
        assert fitted.code == document(text).code and "<" not in told[step.title]
    if text == "ccsds":  # Odenwalder's spectrum, times N = 48
        assert "1 + 528x¹⁰ + 1824x¹²" in told["The free spectrum, exactly"]


def test_a_caption_says_once_what_the_codes_share():
    inner = document("(13, 17)", 70)
    caption = as_text(caption_for(beside(inner, inner.with_block(crc=Crc(0x63))), KINDS["bounds"]))
    assert caption.count("G(D)") == caption.count("N = 70") == 1
    assert "without a CRC; with the outer CRC 0x63." in caption


def test_a_printed_trellis_follows_a_typed_input_through_its_tail():
    typed = with_input_typed(document("taps: 111, 101", 6, "subcode"), "1011")
    texts = [as_text(shape.text) for shape in sheet("unrolled", typed, 500).figure.shapes if isinstance(shape, Label)]
    assert texts[texts.index("output") :][1:7] == ["11", "10", "00", "01", "01", "11"]


def test_every_step_of_the_tour_has_its_views_and_numbers(work):
    told = [as_text(narrated(step, work)) for step in tour()]
    for step in tour():
        made = step.document()
        assert sheet(made.view.diagram, made).figure and sheet(made.view.result, made).notes
    assert "(8, 2, 5)" in told[1] and "(8, 6, 2)" in told[1]
    assert "From N = 9 on" in told[4]
    assert "1 + 16x⁵ + 32x⁶ + 64x⁷" in told[6]
    assert "1, 4, 5, 8 and 1, 4, 4, 4" in told[9]
    assert "(8, 2, 5) subcode" in told[7] and "(8, 6, 2) projection" in told[7]
