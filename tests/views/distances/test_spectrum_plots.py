"""The plots of the free spectrum, of the series of log λ and of the distance profile."""

from fractions import Fraction

import pytest

from tests.views.documents import beside, document, said, sheet
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.distances.profile import Profile

COLUMN = 252
PAIR = beside(document("(5, 7)"), document("(13, 17)"))


def points(series):
    return dict(zip(series.x, series.exact, strict=True))


def test_the_plot_of_input_weights_is_the_derivative_of_the_transfer_function():
    built = sheet("spectrum", document(spectrum_measure="input-weights", terms=5), COLUMN)
    (series,) = built.figure.series
    assert points(series) == {d: (d - 4) * 2 ** (d - 5) for d in range(5, 10)}
    assert as_text(built.figure.y.label) == "total input weight B_d"


@pytest.mark.parametrize(
    ("made", "width", "keys", "title"),
    [
        (document(), COLUMN, ["code-0"], "spectrum"),
        (document(), None, ["code-0", "code-0/dual"], "spectra of the code and its dual"),
        (document(side="both"), COLUMN, ["code-0", "code-0/dual"], "spectra of the code and its dual"),
        (document(side="dual"), COLUMN, ["code-0/dual"], "spectrum of the dual"),
        (document("(5, 7, 7)"), COLUMN, ["code-0", "code-0/dual"], "spectra of the code and its dual"),
        (PAIR, COLUMN, ["code-0", "code-1"], "spectra"),
        (PAIR.with_view(side="dual"), COLUMN, ["code-0/dual", "code-1/dual"], "spectra of the duals"),
    ],
)
def test_a_dual_is_printed_only_if_it_adds_something_or_is_asked_for(made, width, keys, title):
    built = sheet("spectrum", made, width)
    assert [series.key for series in built.figure.series] == keys
    assert as_text(built.title) == f"Free distance {title}"
    assert built.table.rows == sheet("spectrum", made).table.rows


def test_compared_spectra_are_zero_below_their_distance_and_unknown_past_their_end():
    built = sheet("spectrum", PAIR.with_view(side="code", terms=2))
    assert list(built.table.rows) == [(5, 1, 1, 0, 0), (6, 2, 4, 1, 2), (7, None, None, 3, 7)]
    assert said(built) == (
        "Free distance 5 for (5, 7), 6 for (13, 17). (5, 7) and (13, 17) first differ at weight 5: 1 against 0. "
        "Each spectrum is drawn up to its own d_free + 1."
    )


def test_the_series_of_compared_codes_has_no_guide_and_names_the_code_of_its_note():
    built = sheet("log-series", PAIR, COLUMN)
    assert built.figure.rules == ()
    assert said(built).startswith("(5, 7): The series of log λ(x) and the free spectrum agree below weight 10")
    assert [points(series)[7] for series in built.figure.series] == [4, 4, 3, 3]


def test_a_reverse_profile_is_drawn_only_where_it_differs():
    assert [series.key for series in sheet("profile", document()).figure.series] == ["code-0", "bursts", "slope"]
    forward, reverse, *_ = sheet("profile", document("[1, 1+D]", profile_depth=1)).figure.series
    assert (points(forward), points(reverse)) == ({0: 2, 1: 3}, {0: 1, 1: 2})


@pytest.mark.parametrize(
    ("slope", "distance", "sentence"),
    [
        (None, 5, "A section has too many branches for the slope and the burst distances."),
        (Fraction(1, 2), None, "Slope 1/2."),
    ],
)
def test_a_profile_says_what_is_out_of_reach(slope, distance, sentence):
    bounds = {"heller": 7, "griesmer": 6, "singleton": 8}
    first, second, third = Profile((), (), None, slope, distance, bounds, False).sentences()
    opening = "Free distance 5" if distance else "The free distance is out of reach"
    assert first == f"{opening}; bounds: Heller 7, Griesmer 6, generalised Singleton 8."
    assert (second, third) == (sentence, "The code is not MDS, and has no maximum distance profile.")
