"""Names, notes, clicks and exports stay true with a CRC, an entered encoder, a dual or a larger field."""

import pytest

from tests.graphics.charts.small_charts import chart, line
from tests.views.documents import beside, document
from trellisgui import figure, parse_code, weight_enumerator
from trellisgui.analysis.convergence import enumerators_by_length
from trellisgui.codes.block import BlockCode
from trellisgui.codes.crc import Crc
from trellisgui.computing.cache import cached
from trellisgui.document.embedding import find_embedded
from trellisgui.document.view import Selection
from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Tag
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS, ignored_options
from trellisgui.views.common import enumerators, gestures, links
from trellisgui.views.common.caveats import encoder_notes
from trellisgui.views.common.differences import differences
from trellisgui.views.common.legend_names import plotted_codes
from trellisgui.views.common.selected_path import selected
from trellisgui.views.common.shown_codes import distinctions_of, feedback_notes, shown_codes
from trellisgui.views.common.shown_trellis import one_side
from trellisgui.views.export import files
from trellisgui.views.export.caption import caption_for

CRC = Crc(0b1011)
CATASTROPHIC = "[1+D, 1+D^2]"


def with_crc(text="5, 7", **settings):
    made = document(text, 8, "subcode", **settings)
    return made.with_block(crc=CRC).with_selection(made.selection)


def legend(made):
    return [as_text(code.legend_name) for code in plotted_codes(made, Page(252), side="code")]


def test_an_option_that_is_a_whole_number_takes_no_float_or_truth_value():
    assert [len(ignored_options(document(depth=value))) for value in (1, 1.0, True)] == [0, 1, 1]


def test_a_typed_generator_over_a_larger_field_is_not_taken_for_a_name():
    pair = beside(document("[1+D, 1+aD] over GF(4)"), document("[1, a+D] over GF(4)"))
    assert legend(pair.with_row(0, name="[D+1, aD+1]")) == legend(pair)


@pytest.mark.parametrize("other", ["5, 7\npuncture: 11;01", "5, 7 inverted: 2"])
def test_a_legend_tells_apart_codes_with_the_same_generators(other):
    made = beside(beside(document("5, 7"), document("5, 7\npuncture: 10;11")), document(other))
    assert len(set(legend(made))) == 3


@pytest.mark.parametrize("max_weight", [None, 2])
def test_an_enumerator_that_was_counted_ahead_has_the_right_length_and_cut(max_weight, work, monkeypatch):
    """The repetition code of N sections has the enumerator (1 + x²)ᴺ."""
    monkeypatch.setattr(enumerators, "SWEPT_SECTIONS", 4)
    code = parse_code("[1, 1]")
    cached(enumerators_by_length, BlockCode(code, 4), work=work)
    counts = enumerators._count(BlockCode(code, 3), max_weight, work).counts
    assert counts == ((1, 0, 3) if max_weight else (1, 0, 3, 0, 3, 0, 1))


def test_a_maximum_weight_holds_even_if_the_whole_count_would_be_slow(work, monkeypatch):
    monkeypatch.setattr(enumerators, "_LOW_WEIGHT_SECONDS", -1)
    block = with_crc().block
    expected = weight_enumerator(block.code, 8, "subcode", crc="x^3+x+1").counts[:8]
    assert enumerators.affordable_enumerator(block, 7, work).counts == expected


@pytest.mark.parametrize(("row", "sections"), [(2, 8), (3, 0)])
def test_a_code_with_three_message_bits_has_three_rows_to_select(row, sections, work):
    made = with_crc(selection=Selection("row", time=row))
    assert len(selected(made, one_side(made), work).path) == sections


def test_a_dual_is_shaded_by_the_rate_of_the_first_dual():
    """The first code has no dual with events, so the second one's is the reference."""
    made = beside(beside(document("[1, D; 0, 1]"), document("5, 7")), document("13, 17"))
    shown = shown_codes(made, terminated=False, side="both")
    assert differences(shown, [{5: 1}, {5: 1}, {5: 1}, {5: 2}, {5: 3}], "counts").cells == {(5, 4)}


@pytest.mark.parametrize(("text", "tone"), [(CATASTROPHIC, "warning"), ("[1, 0, 1/(1+D); 0, 1, 1/(1+D)]", "plain")])
def test_a_smaller_trellis_is_a_warning_only_if_it_maps_inputs_differently(text, tone):
    assert [note.tone for note in encoder_notes(document(text), is_printed=False)] == [tone]


def test_a_branch_of_the_dual_does_not_continue_a_path_of_the_code():
    made = document("5, 7", selection=Selection("path", inputs=((0,),)))
    clicked = gestures.clicked(made, Tag("branch", "", True, input=(1,), time=1))
    assert clicked.selection == Selection("path", True, time=1, inputs=((1,),))


def test_the_words_before_the_crc_are_those_of_the_entered_encoder():
    class Staying:
        def follow(self, made, _value):
            return made

    block = links.InnerWords(Staying()).follow(with_crc(CATASTROPHIC), 4).block
    assert (block.crc, block.as_entered) == (None, True)


@pytest.mark.parametrize(("crc", "is_said"), [(None, True), (CRC, False)])
def test_the_entered_encoder_is_mentioned_only_where_no_crc_implies_it(crc, is_said):
    made = document(CATASTROPHIC, 8, "subcode", as_entered=True).with_block(crc=crc)
    assert bool(distinctions_of(made.block, made.codes)) == is_said
    assert ("realised by" in as_text(caption_for(made, KINDS["enumerator"]))) == is_said


@pytest.mark.parametrize("as_entered", [False, True])
def test_feedback_that_only_the_entered_encoder_has_is_doubted_only_there(as_entered):
    block = BlockCode(parse_code("[1/(1+D), 1/(1+D)]"), 4, as_entered=as_entered)
    assert bool(feedback_notes(block)) == as_entered


def test_the_caption_of_a_spectrum_names_a_code_once_whatever_its_terminations():
    pair = beside(document("5, 7"), document("13, 17"))
    with_repeat = beside(pair, document("5, 7", 8, "subcode"))
    assert caption_for(with_repeat, KINDS["spectrum"]) == caption_for(pair, KINDS["spectrum"])


def test_a_matplotlib_figure_warns_that_its_text_has_shrunk():
    with pytest.warns(UserWarning, match="text"):
        figure("trellis", "5, 7", width=0.5, font_size=20).to_matplotlib()


def test_an_exported_figure_opens_at_its_own_view():
    source = files._source(document("5, 7"), KINDS["tree"])
    assert find_embedded(source.encode()).document.view.diagram == "tree"


def test_a_missing_letter_in_an_edit_is_reported():
    edited = chart(line("a"), edits=[Edit("view", "axis/x/label", text="時")])
    assert "時" in files._typeface_warnings(edited)[0]
