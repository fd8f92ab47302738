"""A reading that is much less plausible than a near one comes with an offer, and an ordinary code comes with none."""

import pytest

from trellisgui import CodeError, parse_code
from trellisgui.analysis.spectrum import count_events
from trellisgui.computing.work import Work
from trellisgui.notation.library import library
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import AmbiguousError, Options
from trellisgui.notation.writers import WRITERS


def offers(text, options=None):
    """The codes that are offered beside the reading, or in place of one."""
    try:
        return [other.code for other in read_code(text, options).others]
    except AmbiguousError as error:
        return [parse_code(written) for written in error.readings.values()]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("7, 171, 133", "171, 133"),
        ("G = [7 171 133]", "171, 133"),
        ("7\n171\n133", "171, 133"),
        ("7 (171, 133)", "171, 133"),
        ("7, 0o171, 0o133", "171, 133"),
        ("7, 171, -133", "171, -133"),
        ("7, 0x4f, 0x6d", "171, 133"),
        ("polys = [7, 79, 109]", "171, 133"),
        ("3, 111, 101", "7, 5"),
        ("3 5 7 5", "5, 7"),
        ("6\t554\t744\t10", "133, 171"),
        ("64 133 171", "133, 171"),
        ("2 1 6 133 171 10", "133, 171"),
        ("1/2 & 9 & (561, 753) & 12 \\\\", "561, 753"),
        ("| 7 | 171 | 133 | 10 | 6.99 |", "171, 133"),
        ("K  generators (octal)  dfree\n7  171 133  10", "171, 133"),
        ("3 5 7 5\n4 15 17 6\n5 23 35 7", "15, 17"),
        ("171 133 10", "171, 133"),
        ("(1, 13)", "[1, 1+D^2+D^3]"),
    ],
)
def test_the_plausible_reading_is_offered(text, meant):
    assert parse_code(meant) in offers(text)


@pytest.mark.parametrize(
    ("text", "meant"), [("rate 1/2: 7 171 133", "171, 133"), ("rate 1/2: 7, 171, -133", "171, -133")]
)
def test_a_stated_rate_settles_it(text, meant):
    reading = read_code(text)
    assert (reading.code, reading.warnings) == (parse_code(meant), ())


@pytest.mark.parametrize(
    "text",
    [
        *("1, 3", "1, 3, 3", "3, 7", "4, 5, 7", "7, 5, 3", "5, 7, 4", "7, 7, 5, 6", "10, 13, 15", "13, 15, 10"),
        *("[3 5 7; 2 7 5]", "[23 35 0; 0 5 13]", "[4 5 17; 7 4 2]", "(1, 15/13)"),
        *("octal: 3, 5, 7", "rate 1/3: 3 5 7", "g1 = 3, g2 = 5, g3 = 7"),
    ],
)
def test_an_ordinary_list_draws_no_warning(text):
    assert read_code(text).warnings == ()


def octal_rows(code, convention):
    def number(taps, length):
        bits = "".join(map(str, taps)).ljust(length, "0")
        if convention == "left":
            return f"{int(bits + '0' * (-length % 3), 2):0{-(-length // 3)}o}"
        return f"{int(bits if convention == 'matlab' else bits[::-1], 2):o}"

    rows = zip(code.generator, code.row_degrees, strict=True)
    return "; ".join(" ".join(number(taps, degree + 1) for taps in row) for row, degree in rows)


@pytest.mark.parametrize("name", [entry.name for entry in library() if not entry.is_block])
def test_a_library_code_draws_no_warning_in_any_notation(name):
    code = parse_code(name)
    if code.q == 2 and not code.is_recursive:
        for convention in ("matlab", "lsb", "left"):
            reading = read_code(f"[{octal_rows(code, convention)}]", Options(octal=convention))
            assert (reading.code.generator, reading.warnings) == (code.generator, ())
    for tool in WRITERS.keys() - {"fsm"}:
        try:
            text = WRITERS[tool].write(code)
        except CodeError:
            continue
        assert read_code(text).warnings == ()


@pytest.mark.parametrize("name", [f"best-1/{n}-m{memory}" for n in (2, 3, 4) for memory in range(2, 9)])
def test_each_row_of_the_tables_of_best_codes_is_noticed(name):
    code = parse_code(name)
    distance = count_events(code, 1, False, Work()).free_distance
    for convention in ("matlab", "lsb", "left"):
        for length in (code.memory, code.memory + 1):
            for ending in ("", distance):
                row = f"{length} {octal_rows(code, convention)} {ending}"
                assert code in offers(row, Options(octal=convention)), row
