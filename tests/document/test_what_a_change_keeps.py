"""A change to a document keeps what still holds, and drops what does not."""

from dataclasses import replace

import pytest

from trellisgui import CodeError, parse_code
from trellisgui.document.comparing import with_added, with_all_terminations, with_current
from trellisgui.document.opening import open_document
from trellisgui.document.points import MAX_SIMULATED, Simulated
from trellisgui.document.saving import save_document
from trellisgui.document.text_or_file import open_text_or_file
from trellisgui.notation.reading import Options
from trellisgui.simulation.tally import Tally


def opened(text, **options):
    return open_text_or_file(text, Options(**options)).document


def test_another_current_code_is_drawn_from_its_first_state():
    both = with_added(opened("5, 7"), [opened("13, 17").listed]).with_view(first_state=2)
    assert [dict(with_current(both, row).view.options).get("first_state") for row in (0, 1)] == [2, None]


def test_the_termination_of_another_code_does_not_count_as_listed():
    both = with_added(opened("5, 7"), [opened("gsm").listed])
    rows = [row for row in with_all_terminations(both).codes if row.code == both.code]
    assert len({row.block.termination for row in rows}) == len(rows) == 5


def test_the_oldest_simulated_points_go_first():
    points = [Simulated(str(number), "awgn", 0, Tally("counting")) for number in range(MAX_SIMULATED + 1)]
    assert opened("5, 7").with_simulated(points).simulated == tuple(points[1:])


def test_a_library_name_stays_as_long_as_its_code_does():
    row = opened("gsm").listed
    assert row.name and [row.with_code(code).name for code in (row.code, parse_code("5, 7"))] == [row.name, ""]


def test_a_pattern_is_added_to_a_text_in_another_octal_convention():
    row = opened("13, 17", octal="lsb").listed
    assert row.with_puncturing(replace(row.code, puncture=((1, 1), (1, 0)))).text == "13, 17\npuncture: 11;10"


def test_the_text_of_a_file_that_is_opened_with_a_pattern_describes_the_punctured_code(tmp_path):
    (path := tmp_path / "code.txt").write_text("5, 7")
    row = open_document(path, Options(puncture="11;10")).document.listed
    assert parse_code(row.text) == parse_code("5, 7", puncture="11;10")


def test_a_document_refuses_another_modulus(tmp_path):
    made = opened("[1+D, 1+aD]", field=8, modulus="a^3+a^2+1")
    save_document(made, path := tmp_path / "code.trellis")
    assert open_document(path, Options(8, "a^3+a^2+1")).document.code == made.code
    with pytest.raises(CodeError, match="its own"):
        open_document(path, Options(8, "a^3+a+1"))
