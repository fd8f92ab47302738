from collections import Counter

import pytest
from hypothesis import given

from tests.oracle import codes
from trellisgui import CodeError, free_spectrum, parse_code
from trellisgui.analysis.spectrum import spectrum_of_trees
from trellisgui.codes.minimal import trellis_of
from trellisgui.computing.work import Work


@given(codes(recursive=True, punctured=True, states=9, fan=5) | codes(states=16, fan=4, dual=False))
def test_both_methods_match_a_listing_of_the_events(code):
    trellis, found = trellis_of(code), free_spectrum(code, 2)
    leaving = {state: trellis.branches([state]) for state in range(trellis.states)}
    events, inputs, pending = Counter(), Counter(), [(branch, 0, 0) for branch in leaving[0][1:]]
    while pending:
        branch, weight, input_weight = pending.pop()
        weight, input_weight = weight + branch.weight, input_weight + sum(map(bool, branch.input))
        if weight <= found.free_distance + 1 and branch.target:
            pending += [(following, weight, input_weight) for following in leaving[branch.target]]
        elif weight <= found.free_distance + 1:
            events[weight] += 1
            inputs[weight] += input_weight
    weights = (min(events), min(events) + 1)
    assert (found.free_distance, found.events) == (weights[0], tuple(events[w] for w in weights))
    assert found.input_weights == tuple(inputs[w] for w in weights)
    assert spectrum_of_trees(trellis, 4, Work()) == free_spectrum(code, 4)


@pytest.mark.parametrize(
    ("text", "distance", "events", "input_weights"),
    [
        ("802.11", 10, (11, 0, 38, 0, 193), (36, 0, 211, 0, 1404)),  # the tests of IT++
        ("802.11-3/4", 5, (8, 31, 160, 892), (42, 201, 1492, 10469)),  # MATLAB's and ns-3's error models
        ("75063, 56711", 18, (26, 0, 165, 0, 845), (133, 0, 1321, 0, 7901)),  # IT++ 4.3.1
        ("157424303, 100534147", 24, (8, 0, 35, 0, 201), (61, 0, 270, 0, 2102)),  # IT++ 4.3.1
    ],
)
def test_published_spectra(text, distance, events, input_weights):
    found = free_spectrum(parse_code(text), len(events))
    assert (found.free_distance, found.events, found.input_weights) == (distance, events, input_weights)


def test_memory_31():
    found = free_spectrum(parse_code("wspr"), 3)
    assert (found.free_distance, found.events) == (28, (1, 0, 10))


@pytest.mark.parametrize(("text", "field"), [("[1+2D+D^3+D^6, 1+D+D^2+2D^5+D^6]", 3), ("[1+3D+D^3, 2+D^2+7D^3]", 9)])
def test_trees_over_states_of_several_bytes(text, field):
    code = parse_code(text, field)
    many = free_spectrum(code, 40)
    few = spectrum_of_trees(trellis_of(code), 3, Work())
    assert (few.free_distance, few.events, few.input_weights) == (
        many.free_distance,
        many.events[:3],
        many.input_weights[:3],
    )


def test_input_weights_belong_to_a_minimal_recursive_encoder():
    assert free_spectrum(parse_code("(1, 5/7)"), 3).input_weights == (3, 6, 14)


def test_the_zero_code_has_no_spectrum():
    with pytest.raises(CodeError, match="zero code"):
        free_spectrum(parse_code("[1]").dual())
