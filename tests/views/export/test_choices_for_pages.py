"""Which files a view offers, which room its pages get, and what they warn of."""

from dataclasses import replace

import pytest

from tests.views.documents import beside, document
from trellisgui.codes.crc import Crc
from trellisgui.computing.work import Work
from trellisgui.decoding.transmission import Transmission
from trellisgui.errors import CodeError
from trellisgui.graphics.formats.slides import HANDOUT, PROJECTOR, Slide, laid_out
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.shapes.drawing import Drawing, Node
from trellisgui.graphics.sheet import Note, Sheet, hint, omission, remark, warning
from trellisgui.graphics.text.rich import as_text, plain
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.steps import DECODER_STEPS
from trellisgui.views.export import pages
from trellisgui.views.export.caption import caption_for, codes_sentence
from trellisgui.views.export.command import command_for, needs_document
from trellisgui.views.export.dual_termination import dual_termination_sentences
from trellisgui.views.export.files import settings_for, wants_table
from trellisgui.views.export.offers import FORMATS, offers_for

SMALL = Drawing(50, 20, (Node(25, 10, 50, 20),))


def series(run, notes_at=lambda _: ()):
    """Return the slides of a view that has so many steps, and these further notes at each."""

    def build(made, _page, _work):
        step = made.transmission.step
        return Sheet(SMALL, notes=(Note(plain(str(step))), *notes_at(step)), run=run)

    kind = Kind("v", "diagram", "", "V", "", build, Input.TRANSMISSION, figure="drawing", steps=DECODER_STEPS)
    return pages.series_of(document(), kind, "slides", Work())


def test_slides_need_a_step_and_may_reach_the_limit(monkeypatch):
    monkeypatch.setattr(pages, "MAX_STEPS", 3)
    assert [len(series(run).prints) for run in (1, 3)] == [2, 4]
    for run, reason in ((0, "no steps"), (4, "up to 3")):
        with pytest.raises(CodeError, match=reason):
            series(run)
    monkeypatch.setattr(pages, "_MAX_SHAPES", 3)
    assert len(series(2).prints) == 3
    with pytest.raises(CodeError, match="4 slides"):
        series(3)


def test_each_doubt_is_told_once_and_only_the_first_omissions_are_quoted():
    def notes_at(step):
        return omission(f"Cut {step}."), warning("Doubt."), remark("Routine."), hint("Click.")

    assert series(1, notes_at).warnings == ("Doubt.", "Cut 0.", "Cut 1.")
    longer = series(3, notes_at)
    assert longer.warnings[:-1] == ("Doubt.", "Cut 0.", "Cut 1.") and "foot" in longer.warnings[-1]
    feet = [as_text(shape.text) for page in longer.prints for shape in page.figure.shapes if shape.part == "slide/foot"]
    assert feet == [f"Cut {step}. Doubt." for step in range(4)]


@pytest.mark.parametrize(
    ("outcomes", "chosen"),
    [("0000", 0), ("1w00", 2), ("2112", 1), ("x211", 2), ("x21x", 2), ("xxx2", 3), ("2w22", 1)],
)
def test_the_largest_text_with_the_fewest_faults_wins(outcomes, chosen):
    """At each zoom there are so many omissions, or the drawing is too wide (w), or it is refused (x)."""
    rooms = [PROJECTOR.page_at(zoom) for zoom in PROJECTOR.zooms]

    def build(page):
        outcome = outcomes[rooms.index(page)]
        if outcome == "x":
            raise CodeError("No.")
        if outcome == "w":
            return [Sheet(Drawing(page.width + 1, 10, ()))]
        return [Sheet(SMALL, notes=(warning("Doubt."), *[omission("Cut.")] * int(outcome)))]

    assert pages._best_page(PROJECTOR, build)[0] == rooms[chosen]


def test_a_view_that_fits_no_room_gives_its_reason_for_the_largest():
    def refuse(page):
        raise CodeError(str(round(page.width)))

    with pytest.raises(CodeError, match=str(round((960 - 72) / 1.05))):
        pages._best_page(PROJECTOR, refuse)
    with pytest.raises(CodeError, match=r"^Too large\.$"):
        pages._best_page(PROJECTOR, lambda _: [Sheet(notes=(warning("Too large."), hint("Click.")))])


@pytest.mark.parametrize("medium", [PROJECTOR, HANDOUT])
def test_a_small_drawing_is_enlarged_only_so_far_and_the_texts_keep_their_sizes_and_order(medium):
    slide = Slide(plain("Heading"), plain("Code"), SMALL, plain("Narration"), plain("Foot"))
    (page,) = laid_out([slide], medium, FigureSettings())
    *labels, box = page.figure.shapes
    assert page.scale == medium.most_zoom
    assert [label.size * page.scale for label in labels] == pytest.approx(medium.font_sizes)
    heading, subheading, narration, foot = (label.bounds for label in labels)
    assert heading[3] <= subheading[1] and narration[3] <= foot[1] and foot[3] * page.scale < medium.height
    assert box.y == pytest.approx((subheading[3] + narration[1]) / 2, abs=3)


def test_the_smallest_of_the_drawings_decides_the_warning():
    slides = [Slide((), (), Drawing(100, height, ()), ()) for height in (900, 100)]
    assert laid_out(slides, PROJECTOR, FigureSettings())[0].warnings
    assert not laid_out(slides[1:], PROJECTOR, FigureSettings())[0].warnings


def test_each_format_has_a_file_of_its_own_and_the_view_itself_gives_what_it_can():
    viterbi = KINDS["viterbi"]
    assert [offers_for(KINDS[name], document())["slides"].name for name in ("viterbi", "bcjr")] == ["viterbi", "bcjr"]
    tables = [offers_for(KINDS[name], document())["table.csv"].name for name in ("viterbi", "bcjr", "trellis")]
    assert tables == ["comparisons", "bcjr", "transitions"]
    assert [form.file_name(viterbi).removeprefix("viterbi") for form in FORMATS.values()] == [
        *(".pdf", ".svg", ".eps", ".png", ".tex", ".tex", ".csv", ".md", ".json"),
        *("-slides.pdf", ".gif", "-exercise-and-solution.pdf", "-exercise.pdf"),
    ]
    assert [key for key, form in FORMATS.items() if form.is_table] == [key for key in FORMATS if "table" in key]
    assert {FORMATS[key].group for key in offers_for(KINDS["enumerator"], document())} == {"Figure", "Table"}


def test_pages_take_no_table_and_only_slides_in_a_pdf_carry_their_source():
    with pytest.raises(CodeError, match="table by itself"):
        pages.wanted_pages(KINDS["viterbi"], "pdf", "slides", table=True)
    files = ("pdf", "slides"), ("gif", "slides"), ("pdf", "exercise"), ("pdf", "exercise-and-solution")
    used = [settings_for(KINDS["viterbi"], ending, False, wanted) for ending, wanted in files]
    assert used == [{"style", "embed"}, {"style"}, {"style"}, {"style"}]
    for name, is_animated in (("encoder", True), ("enumerator", False)):
        with pytest.raises(CodeError) as refusal:
            wants_table(KINDS[name], "bmp", False)
        assert ("gif" in str(refusal.value)) == is_animated


def test_pages_need_the_document_for_a_name_but_not_for_a_step():
    viterbi = KINDS["viterbi"]
    stepped = replace(document("5, 7"), transmission=Transmission(step=2))
    named = document("5, 7").with_row(0, name="Mine")
    needs = [needs_document(made, viterbi, wanted) for made in (stepped, named) for wanted in (None, "slides")]
    assert needs == [True, False, False, True]
    assert "--pages" not in command_for(stepped, viterbi, "a.gif", False, "saved", "slides")


def test_a_slides_subheading_has_the_termination_that_is_decoded():
    word = replace(document("5, 7", termination="truncated"), transmission=Transmission(message="1"))
    assert as_text(codes_sentence(word, KINDS["viterbi"])).endswith("truncated.")


def test_compared_codes_get_one_sentence_for_each_termination_that_their_duals_change():
    def sentences(blocks, includes_crcs):
        return [as_text(sentence) for sentence in dual_termination_sentences(blocks, includes_crcs)]

    closed, tailed, cut = (document(termination=name).block for name in ("tail-biting", "subcode", "truncated"))
    checked = replace(cut, crc=Crc(0xB))
    assert sentences([closed], True) == []
    first, second = sentences([closed, tailed, tailed, checked], True)
    assert first.endswith("zero-tail code is projected.") and "CRC" in second
    assert sentences([checked], False) == sentences([cut], False) != []


def test_sections_are_called_periods_only_if_every_code_is_punctured():
    def caption(*texts):
        made = document(texts[0], 1 if len(texts) == 1 else 8)
        for text in texts[1:]:
            made = beside(made, document(text))
        return as_text(caption_for(made, KINDS["enumerator"]))

    patterns = "5, 7 puncture: 11;10", "5, 7 puncture: 110;101"
    assert "N = 1 puncturing period." in caption(patterns[0])
    assert "N = 8 puncturing periods" in caption(*patterns) and "A section of" not in caption(*patterns)
