"""The sentences, axes, lines and table of the plot of error rates state the right numbers and names."""

import math
from dataclasses import replace
from functools import reduce
from types import SimpleNamespace

import pytest

from tests.views.documents import beside, document, said, sheet
from trellisgui import CodeError
from trellisgui.codes.crc import Crc
from trellisgui.computing.work import Work
from trellisgui.document.points import MAX_MEASURED, Measured, Simulated, block_name
from trellisgui.graphics.charts.chart import Series
from trellisgui.graphics.palette import HUES
from trellisgui.graphics.text.rich import as_text, plain
from trellisgui.simulation.tally import Tally
from trellisgui.views.common.shown_codes import shown_codes
from trellisgui.views.error_rates.bounds import Curve
from trellisgui.views.error_rates.channel_options import ERROR, abscissas
from trellisgui.views.error_rates.code_names import code_names
from trellisgui.views.error_rates.measured_points import measured_series, read_measured, with_measured
from trellisgui.views.error_rates.notes import bound_notes, option_warnings
from trellisgui.views.error_rates.reference_curves import references
from trellisgui.views.error_rates.simulated_points import simulated, simulation_notes, tallies_of
from trellisgui.views.error_rates.wording import Contents, caption_remarks, rate_name, title_of

UNION, TANGENTIAL, TEXTBOOK = (
    Curve(shown_codes(document(), side="code")[0], (), (), None, kind, is_bound=kind != "textbook", free_distance=5)
    for kind in ("union", "tangential", "textbook")
)


def texts(notes):
    return [as_text(note.text).replace("\u00a0", " ") for note in notes]


def shown(made):
    return shown_codes(made, side="code")


def compared(*codes, **view):
    return reduce(beside, [document(code, **view) for code in codes])


def counted(made, point, errors, channel="awgn", method="counting"):
    """Return a simulated point at which so many of 1000 blocks were wrong, each in a quarter of its bits."""
    tally = Tally(method, 0.0, 1, 1000, errors, errors, errors / 4, errors / 16)
    return Simulated(block_name(made.listed.block), channel, point, tally)


@pytest.mark.parametrize("last", [3, -2])
def test_a_range_that_does_not_rise_spans_one_decibel_and_says_so(last):
    made = document(from_db=3, to_db=last)
    assert abscissas(made) == [3, 3.25, 3.5, 3.75, 4]
    assert texts(option_warnings(made)) == [f"The range from 3 to {last} dB does not rise, so it ends at 4 dB."]
    assert option_warnings(made.with_view(to_db=4)) == option_warnings(made.with_view(channel="erasure")) == []


def test_one_nonbinary_code_turns_the_plot_to_the_symmetric_channel():
    expected = "The Gaussian channel needs a binary code, so this is the symmetric channel."
    assert texts(option_warnings(compared("5, 7", "gf3"))) == [expected]


@pytest.mark.parametrize(
    ("dimensions", "error", "rates", "tone", "warnings"),
    [
        ([20], "block", "the true rate 20/40", "plain", 0),
        ([20, 18], "block", "the true rates 20/40, 18/40", "remark", 0),
        ([20, 17, 20, 20], "block", "the true rates 20/40, 17/40, 20/40, 20/40", "remark", 1),
        ([20, 10, 20, 20, 20], "bit", "each code's true rate", "remark", 0),
        ([9, 20], "bit", "the true rates 9/40, 20/40", "remark", 1),
    ],
)
def test_the_notes_state_the_true_rates_and_an_unfair_comparison(dimensions, error, rates, tone, warnings):
    made = compared(*["5, 7", "13, 17", "15, 17", "23, 35", "7, 5"][: len(dimensions)], error=error)
    enumerators = [SimpleNamespace(dimension=dimension, length=40, is_whole=True) for dimension in dimensions]
    first, *others = bound_notes(made, dict(zip(shown(made), enumerators, strict=True)), is_screen=True)
    assert texts([first])[0].endswith(f" refers to {rates}.") and first.tone == tone
    fact = f"These blocks carry from {min(dimensions)} to 20 information symbols"
    assert sum(text.startswith(fact) for text in texts(others)) == warnings


@pytest.mark.parametrize(
    ("made", "channel"),
    [
        (document(channel="erasure"), "binary erasure channel"),
        (document("gf3"), "ternary symmetric channel with symbol error probability p"),
        (compared("5, 7", "gf3"), "symmetric channel over each code's field"),
    ],
)
def test_the_caption_names_the_channel(made, channel):
    assert texts(caption_remarks(made, Contents(shown(made), [UNION, UNION], False, False))) == [
        f"The bounds assume maximum-likelihood decoding on the {channel}."
    ]


@pytest.mark.parametrize(("terms", "heaviest"), [(1, 5), (3, 7)])
def test_the_caption_explains_every_kind_of_curve(terms, heaviest):
    made = document(terms=terms)
    contents = Contents(shown(made), [UNION, TANGENTIAL, TEXTBOOK], True, True)
    title = "Upper bounds, estimate, simulation and measurements of the block error rate"
    assert as_text(title_of(made, contents)) == title
    assert texts(caption_remarks(made, contents)) == [
        "The bounds, estimate and simulation assume maximum-likelihood decoding on the Gaussian channel with BPSK.",
        f"The unterminated estimate is the union sum over the free spectrum at d ≤ {heaviest}, at rate 1/2.",
    ]
    alone = Contents(shown(made), [TANGENTIAL], False, False)
    assert as_text(title_of(made, alone)) == "Tangential-sphere bound on the block error rate"


@pytest.mark.parametrize(
    ("made", "names", "notes"),
    [
        (
            compared("5, 7", "13, 17"),
            ["K = 3", "K = 4"],
            [
                "Here K = 3 is (5, 7); K = 4 is (13, 17), with generators in octal.",
                "In the order listed, the codes have the constraint lengths K = 3, 4.",
            ],
        ),
        (
            compared("gf3", "[1+D+D^2+D^3+D^4+D^5+D^6, 1+D^2+D^3+D^4+D^5+D^6]", "[1+D+D^2+D^3+D^4+D^5+D^6, 1+D^6]"),
            ["code 1", "code 2", "code 3"],
            None,
        ),
        (
            beside(document("5, 7"), document("5, 7").with_block(crc=Crc(0xB))),
            ["no CRC, (16, 8)", "CRC 0xB, (16, 5)"],
            [],
        ),
        (compared("[1, 0, 1; 0, 1, D]", "[1, 0, D; 0, 1, 1+D]"), ["2 states", "4 states"], None),
        (compared("[1, 0, 1; 0, 1, 1]", "[1, 0, D; 0, 1, 1+D]"), ["(3, 2) code, 8 blocks", "[1, 0, D; 0, 1, 1+D]"], []),
        (beside(document("5, 7"), document("5, 7", as_entered=True)), ["minimal", "as entered"], []),
    ],
)
def test_short_names_and_the_notes_that_pair_them_with_the_codes(made, names, notes):
    named = code_names(made, shown(made))
    assert [as_text(name) for name in named.short.values()] == names
    assert notes is None or texts(named.notes) == notes


@pytest.mark.parametrize(("error", "share"), [("block", 1), ("bit", 0.25)])
def test_simulated_points_are_plotted_and_tabulated_at_their_own_channel_points(error, share):
    made = document(channel="erasure", error=error, estimates="none")
    points = [counted(made, 0.1, 400, "erasure"), counted(made, 0.01, 100, "erasure"), counted(made, 0.1, 7)]
    built = sheet("bounds", made.with_simulated(points))
    _, bars, marks = built.figure.series
    assert (marks.x, bars.x) == ([-2, -1], [-2, -2, -1, -1])
    assert [10**y for y in marks.y] == pytest.approx([0.1 * share, 0.4 * share])
    assert bars.y[0] < marks.y[0] < bars.y[1] < bars.y[2] < marks.y[1] < bars.y[3]
    rows = [(row[0].exponent, row[1].exponent) for row in built.table.rows if row[1]]
    assert rows == list(zip(marks.x, marks.y, strict=True)) and len(built.table.rows) == 19
    axis = built.figure.x
    assert (as_text(axis.label), axis.logarithmic, axis.low, axis.high) == ("erasure probability ε", True, -3.5, -0.5)


def test_the_note_on_a_simulation_gives_its_methods_and_its_widest_interval():
    made = document()
    points = [counted(made, 2, 100), counted(made, 0.5, 400), counted(made, 3, 500, method="union")]
    made = made.with_simulated(points)
    assert texts(simulation_notes(made, shown(made))) == [
        "Simulated by plain counting at 0.5 to 2 dB, and by sampling the union bound at 3 dB. "
        f"The 95 % intervals of the block rates are within {100 * points[0].tally.precision():.0f} %."
    ]
    assert tallies_of(made, shown_codes(made, side="dual")[0].block) == {}
    with pytest.raises(CodeError, match="The dual is not simulated"):
        list(simulated(made.with_view(path_side="dual"), Work()))


def test_the_axes_end_just_past_the_curves():
    made = document(sections=3, termination="subcode", estimates="none")  # Q(√(5/3·Eb/N₀)) is 2.2e-5 at 10 dB
    whole, cut = (sheet("bounds", each).figure for each in (made, made.with_view(down_to=2)))
    assert (whole.y.low, whole.y.high, whole.x.low, whole.x.high) == (-5, 0, 0, 10)
    assert (cut.y.low, cut.x.high) == (-2, 6)  # the curve passes 0.01 at 5.1 dB
    notes = [said(sheet("bounds", document(from_db=first), width=252)) for first in (5, -2)]
    assert ["above 1" in text for text in notes] == [False, True]


def test_each_line_and_column_of_compared_codes_says_whose_and_what_it_is():
    built = sheet("bounds", compared("5, 7", "13, 17", estimates="all"))
    kinds = ["union bound", "free-spectrum estimate"]
    lines = built.figure.series
    assert [as_text(line.name) for line in lines] == [f"K = {length}, {kind}" for length in (3, 4) for kind in kinds]
    assert [line.naming.dash for line in lines] == [0, 2, 0, 2] and as_text(built.figure.y.label) == "block error rate"
    titles = [f"{code}, {kind}" for code in ("5, 7", "13, 17") for kind in ("bound", "estimate")]
    assert [as_text(column.title) for column in built.table.columns[1:]] == titles


def test_the_tangential_sphere_bound_meets_the_union_bound_where_errors_are_rare():
    union, tangential = sheet("bounds", document(tangential="show", error="bit", from_db=-2)).figure.series
    assert tangential.y[-1] == pytest.approx(union.y[-1], abs=0.05) and tangential.y[0] < union.y[0]


def test_references_are_for_the_codes_own_field_length_and_dimension():
    made = document("gf3", uncoded="show", normal="show", error="bit")
    (uncoded,), notes = references(made, made.listed.block, [], Work())
    assert uncoded.y == pytest.approx(uncoded.x) and "The limits are left out" in texts(notes)[0]
    made = document(sections=12, termination="subcode", normal="show", sphere_packing="show")
    short, steep = Series("a", (), [0, 1], [0, -4], "blue"), Series("b", plain("mine"), [0, 1], [0, -10], "blue")
    _, notes = references(made, made.listed.block, [short, steep], Work())
    *gaps, remark = texts(notes)
    assert remark.startswith("The sphere-packing bound and the normal approximation are")
    assert remark.endswith("for block codes of length 24 and dimension 10; the first is a lower bound.")
    assert gaps[0].startswith("At 10⁻⁵") and gaps[0].endswith("dB less than the sphere-packing bound (mine).")


def test_measured_curves_replace_their_namesakes_up_to_a_limit_and_turn_the_plot(tmp_path):
    (tmp_path / "lab.csv").write_text("dB,BER,FER\n1,0.01,0.1\n")
    (bits, blocks), _, _ = read_measured(document(), tmp_path / "lab.csv")
    assert (bits.name, blocks.name) == ("lab, BER", "lab, FER")
    assert [ERROR.of(with_measured(document(), curves)) for curves in ([bits], [bits, blocks])] == ["bit", "block"]
    full = with_measured(document(), [replace(bits, name=str(i)) for i in range(MAX_MEASURED)])
    assert with_measured(full, [replace(bits, name="0", points=blocks.points)]).measured[0].points == ((1, 0.1),)
    with pytest.raises(CodeError, match=f"up to {MAX_MEASURED} curves"):
        with_measured(full, [bits])


def test_only_measured_curves_of_this_plot_are_drawn_and_one_takes_its_codes_colour():
    curve = Measured("my gsm", "erasure", "block", ((0.0, 0.5), (0.01, 0.002)))
    curves = curve, replace(curve, name="GSM 2"), replace(curve, error="bit"), replace(curve, channel="awgn")
    first, second = measured_series(replace(compared("5, 7", "gsm", channel="erasure"), measured=curves))
    assert (first.x, first.y, first.dash, first.hollow) == ([-2], [math.log10(0.002)], None, True)
    assert first.ink == HUES[1] and second.ink not in HUES[:2]


@pytest.mark.parametrize(("other", "name"), [("13, 17", "bit error rate"), ("gf4", "symbol error rate")])
def test_one_code_that_is_not_binary_makes_it_a_symbol_error_rate(other, name):
    made = beside(document(**{ERROR.key: "bit"}), document(other))
    assert rate_name(made, shown(made)) == name
