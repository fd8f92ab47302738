"""The public functions take their arguments up to the limits, and pass on every doubt."""

import pytest

from trellisgui import CodeError, ReadingWarning, distance_profile, error_rate, figure, hwam, parse_code

CODE = parse_code("(5, 7)")


def test_the_least_weight_and_depth_are_zero():
    assert hwam(CODE, max_weight=0).entries[0][0] == (1,)
    assert distance_profile(CODE, 0).column_distances == (2,)


def test_a_truth_value_is_no_noise_level():
    with pytest.raises(CodeError, match="ebn0 must be a finite number"):
        error_rate(CODE, 4, ebn0=True)


def test_a_pattern_may_be_a_number():
    assert parse_code("(5, 7)", puncture=111001) == parse_code("(5, 7)", puncture="111001")


@pytest.mark.parametrize("call", [hwam, distance_profile])
def test_a_reduced_encoder_is_doubted(call):
    with pytest.warns(ReadingWarning, match="Catastrophic"):
        call(parse_code("[1+D, 1+D^2]"))


def test_a_figure_passes_on_a_doubt_about_its_text():
    with pytest.warns(ReadingWarning, match="If the text means"):
        figure("trellis", "23, 35 # commpy")


def test_a_figure_compares_up_to_twelve_codes():
    figure("enumerator", [CODE] * 12)
    with pytest.raises(CodeError, match="from 1 to 12 codes"):
        figure("enumerator", [CODE] * 13)
