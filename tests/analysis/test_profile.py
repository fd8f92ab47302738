from fractions import Fraction

import pytest
from hypothesis import given

from tests import oracle
from trellisgui import distance_profile, free_spectrum, parse_code, weight_enumerator
from trellisgui.analysis.distance_bounds import Parameters
from trellisgui.analysis.profile import burst_distances, parameters_of
from trellisgui.codes.minimal import trellis_of
from trellisgui.computing.work import Work
from trellisgui.counting.beast import Trees
from trellisgui.views.distances.profile import whole_profile


def weight(path):
    return sum(branch.weight for branch in path)


def has_rest(path):
    return any(not (branch.source or any(branch.input)) for branch in path)


@given(oracle.codes(fields=(2, 2, 3, 4), states=4, fan=4, recursive=True))
def test_the_profile_is_that_of_all_paths_listed(code):
    trellis = trellis_of(code)
    by_length = [oracle.paths(trellis, sections) for sections in range(1, 5)]
    columns = tuple(min(weight(p) for p in paths if not p[0].source and p[0].weight) for paths in by_length)
    closed = [[p for p in paths if p[0].source == p[-1].target and not has_rest(p)] for paths in by_length]
    slope = min(Fraction(weight(p), len(p)) for paths in closed for p in paths)  # no cycle is longer than the states
    found = distance_profile(code, 3)
    assert (found.column_distances, found.slope) == (columns, slope)
    assert Trees(trellis).column_distances(3, Work()) == columns
    assert burst_distances(code, 3, Work()) == tuple(
        min((weight(p) for p in paths if not p[0].source), default=None) for paths in closed
    )


@given(oracle.codes(punctured=True))
def test_no_code_passes_a_bound(code):
    shape = parameters_of(code)
    assert free_spectrum(code, 1).free_distance <= min(shape.singleton(), shape.griesmer())
    assert shape.griesmer() <= shape.heller()


def test_griesmers_bound_at_rate_one_half_is_the_published_one():
    bounds = [Parameters(2, 2, 1, m, m).griesmer() for m in range(2, 15)]
    assert bounds == [5, 6, 8, 8, 10, 11, 12, 13, 14, 16, 16, 17, 18]


def test_what_is_said_of_the_slope_holds():
    code = parse_code("(133, 171)")
    assert "Slope 4/13" in (said := whole_profile(code, 20, Work()).sentences()[1]) and "$N = 33$" in said
    assert all(weight_enumerator(code, n, max_weight=10).minimum_distance == 10 for n in range(33, 42))
    assert weight_enumerator(code, 26, max_weight=10).minimum_distance == 8  # twice round the cycle of 13


@pytest.mark.parametrize(
    ("text", "is_mds", "is_mdp"), [("gf3", True, True), ("gf4", True, True), ("(5, 7)", False, False)]
)
def test_mds_and_mdp(text, is_mds, is_mdp):
    found = whole_profile(parse_code(text), 0, Work())
    assert (found.is_mds, found.is_mdp) == (is_mds, is_mdp)


def test_a_huge_memory_has_column_distances_but_no_slope():
    found = distance_profile(parse_code("wspr"), 6)
    cut = parse_code("wspr").impulse_response(7)[0]
    short = parse_code("[" + ", ".join("+".join(f"D^{t}" for t, tap in enumerate(row) if tap) for row in cut) + "]")
    words = oracle.codewords(short, 7, "truncated")
    assert found.slope is None and found.column_distances[6] == min(sum(word) for word in words if any(word[:2]))


def test_very_unequal_registers_are_bounded_by_the_shortest_zero_tail_code():
    """That is a (40, 24) code. Griesmer's sum is 10 + 5 + 3 + 2 + 20·1 = 40 at d = 10, and 42 at d = 11."""
    shape = parameters_of(parse_code("[1, 0, 0, 0, 1+D^8; 0, 1, 0, 0, 1; 0, 0, 1, 0, 1; 0, 0, 0, 1, 1]"))
    assert (shape.heller(), shape.griesmer()) == (20, 10)
