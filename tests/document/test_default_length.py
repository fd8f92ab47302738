"""A constant matrix keeps the commands' released default of N = 16, and newer notations bring N = 1."""

import json

import pytest

from trellisgui import ReadingWarning, figure, parse_code
from trellisgui.cli.main import main

HAMMING = "1101000\n0110100\n0011010\n0001101"


@pytest.mark.parametrize(
    ("text", "sections"),
    [("[1, 1, 0; 0, 1, 1]", 16), (HAMMING, 1), ("cyclic(7, 1+x+x^3)", 1), ("RM(1, 3)", 1), ("hamming-7-4", 1)],
)
def test_the_default_length_of_a_command(text, sections, capsys):
    assert main(["enumerate", text, "--format", "json"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["N"] == sections
    assert ("Add -N 1" in printed.err) == (sections == 16)


def test_a_figure_repeats_a_constant_matrix_except_in_its_minimal_trellis():
    code = parse_code("[1, 1, 1]")
    with pytest.warns(ReadingWarning, match="Add N=1"):
        assert figure("enumerator", code, side="code").table.rows[-1][0] == 48
    assert figure("enumerator", code, 1, side="code").table.rows[-1][0] == 3
    assert figure("minimal-trellis", code).table.rows[-1][0] == 3


@pytest.mark.parametrize(("flags", "is_repeated"), [([], False), (["--power", "N"], True)])
def test_the_hwam_takes_the_default_length_only_for_its_power(flags, is_repeated, tmp_path, capsys):
    assert main(["figure", "hwam", "[1, 1, 1]", *flags, "-o", str(tmp_path / "matrix.csv")]) == 0
    assert ("Add -N 1" in capsys.readouterr().err) == is_repeated
