"""The public functions hand on what a document or an argument says, and warn only where there is a doubt."""

import warnings

import pytest

from tests.views.documents import document
from trellisgui import ReadingWarning, error_rate, figure, free_spectrum, load_code, parse_code, weight_enumerator
from trellisgui.document.saving import save_document
from trellisgui.document.view import Selection
from trellisgui.views.common.options import POWER

CODE = parse_code("(5, 7)")
CATASTROPHIC = parse_code("[1+D, 1+D^2]")


def test_an_encoder_that_is_not_replaced_is_not_doubted():
    """A block with a CRC always keeps its encoder."""
    with warnings.catch_warnings(action="error"):
        assert weight_enumerator(CATASTROPHIC, 6, "subcode", crc="x^3+x+1").dimension == 1
        assert error_rate(CATASTROPHIC, 6, "subcode", erasure=0.5, trials=1, precision=1, as_entered=True).trials == 1


def test_the_spectrum_of_a_replaced_encoder_is_doubted():
    with pytest.warns(ReadingWarning, match="Catastrophic"):
        free_spectrum(CATASTROPHIC, 1)


def test_the_crc_in_a_file_is_not_dropped_silently(tmp_path):
    (path := tmp_path / "code.txt").write_text('-C CONV --enc-poly "{05,07}" --crc-type 16-CCITT')
    with pytest.warns(ReadingWarning, match="Pass crc='0x11021'"):
        assert load_code(path) == CODE


def test_a_document_keeps_its_selection_under_another_n(tmp_path):
    selection = Selection("weight", weight=6, index="2")
    save_document(document("5, 7", selection=selection), path := tmp_path / "code.trellis")
    assert figure("unrolled", path, N=9)._document.selection == selection


@pytest.mark.parametrize(("sections", "power"), [(1, "one"), (2, "N")])
def test_n_is_the_power_of_the_matrix(sections, power):
    assert POWER.of(figure("hwam", CODE, N=sections)._document) == power


def test_a_figure_may_be_cut_at_the_weight_zero():
    assert figure("enumerator", CODE, max_weight=0)._document.max_weight == 0


def test_the_example_of_decoding_keeps_the_termination_of_a_file(tmp_path):
    save_document(document("5, 7"), path := tmp_path / "code.trellis")
    terminations = [figure("viterbi", source)._document.termination.name for source in (path, str(path), "5, 7")]
    assert terminations == ["tail-biting", "tail-biting", "subcode"]


def test_compared_codes_get_different_styles():
    assert [row.style for row in figure("enumerator", [CODE, "13, 17", "gsm"])._document.codes] == [0, 1, 2]
