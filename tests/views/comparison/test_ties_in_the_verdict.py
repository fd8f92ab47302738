"""The verdict where codes tie, repeat, or differ in one respect alone."""

from fractions import Fraction
from functools import reduce

import pytest

from tests.views.documents import beside, document
from trellisgui.codes.crc import Crc
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.common.shown_codes import shown_codes
from trellisgui.views.comparison import verdict


def named(*texts):
    """Return the codes with these texts, named A, B, C and so on."""
    listed = reduce(beside, (document(text, 12).with_row(0, name="ABCD"[i]) for i, text in enumerate(texts)))
    return shown_codes(listed, side="code")


def test_codes_that_tie_are_held_against_the_next_best():
    a, b, c, d = codes = named("(5,7)", "(13,17)", "(23,35)", "(1,3)")
    distances = {a: 4, b: 6, c: 5, d: 6}
    counts = {code: [1, *[0] * (distances[code] - 1), 9, 9, 9][:7] for code in codes}
    text = verdict._by_counts(counts, distances, "distance", "words")
    assert as_text(text) == "B and D are best: distance 6, against 5 for C."
    text = verdict._by_gain(
        {a: Fraction(3, 4), b: Fraction(1, 2), c: Fraction(2, 5), d: Fraction(1, 4)}, distances, "d"
    )
    assert as_text(text) == (  # 10·log₁₀(3/2) = 1.76
        "A and B have the largest rate × d: 3/4 × 4 against 2/5 × 5 for C, which is 1.76 dB more at very low noise."
    )


def test_only_binary_codes_have_a_gain_in_decibels():
    a, b = named("[1+D, 1] over GF(3)", "[1+D, 1, 1] over GF(3)")
    text = verdict._by_gain({a: Fraction(1, 2), b: Fraction(1, 3)}, {a: 3, b: 4}, "d")
    assert as_text(text) == "A has the largest rate × d: 1/2 × 3 against 1/3 × 4."


@pytest.mark.parametrize(
    ("dimension", "expected"),
    [
        (4, "As (8, 4) block codes, none is better: their words agree at every weight counted."),
        (2, "As block codes of different sizes, A has the largest rate × distance: 1/2 × 2 against 1/4 × 2, which"),
    ],
)
def test_blocks_of_one_size_are_compared_only_as_far_as_both_were_counted(dimension, expected):
    a, b = named("(5,7)", "(13,17)")
    (text,) = verdict._best_block({a: (8, 4), b: (8, dimension)}, {a: 2, b: 2}, {a: [1, 0, 2], b: [1, 0, 2, 4]})
    assert as_text(text).startswith(expected)


@pytest.mark.parametrize(
    ("distances", "beginnings"),
    [
        ((5, 6, 7), []),  # the free distances
        ((4, 6, 6), ["The block of A has distance 4, below", "The block of C has distance 6, below"]),
        ((4, 5, 6), ["In 3 of the blocks, the termination "]),
    ],
)
def test_up_to_two_losses_of_distance_are_named(work, distances, beginnings):
    sentences = verdict._lost_distances(dict(zip(named("(5,7)", "(13,17)", "(23,35)"), distances, strict=True)), work)
    assert [as_text(sentence)[:36] for sentence in sentences] == beginnings


def test_three_forms_of_one_code_count_once_against_a_fourth_code(work):
    _, same, best, *_ = verdict.verdict(named("(13,17)", "(15,17)", "(17,13)", "(5,7)"), 3, None, work)
    assert as_text(same.text) == "A, B and C are the same convolutional code, up to changes that keep all weights."
    assert as_text(best.text) == "Unterminated, A is best: free distance 6, against 5. It needs 8 states, against 4."


@pytest.mark.parametrize(
    ("both", "second", "settings"),
    [
        ({}, {}, []),
        ({}, {"sections": 9}, ["N"]),
        ({"as_entered": True}, {}, ["the encoder"]),
        ({"crc": Crc(0xB)}, {}, ["the encoder"]),
    ],
)
def test_the_encoder_matters_only_if_it_is_counted_as_entered_or_has_a_crc(both, second, settings):
    blocks = [document("(5,7)").with_block(**both).block, document("(1, 7/5)").with_block(**both, **second).block]
    assert [as_text(setting) for setting in verdict._differing_settings(blocks)] == settings


def test_codes_with_as_many_outputs_but_other_inputs_are_ranked_by_gain(work):
    (text,) = verdict._best_convolutional_code(named("(5,7,7)", "best-2/3-m2"), 3, work)
    assert as_text(text).startswith("Unterminated, A has the largest rate × free distance: 1/3 × 8 against 2/3 × 3")


def test_a_tie_in_the_first_term_is_broken_by_a_later_one(work):
    # The events of [1, 1+D] weigh 3, 4, 5, …, one each. Those of [1, 1+D²] weigh 3, 4, 5, 6, with 1, 1, 1, 2 of them.
    codes = named("[1, 1+D^2]", "[1, 1+D]")
    few, many = (as_text(*verdict._best_convolutional_code(codes, terms, work)) for terms in (3, 4))
    assert few == "Unterminated, none is better: their error events agree at every weight counted."
    assert many == "Unterminated, B is best: the same free distance 3, but fewer error events of weight 6: 1 against 2."


def test_no_code_is_called_best_while_a_free_distance_is_unknown(work, monkeypatch):
    a, b, c = named("(5,7)", "(13,17)", "(23,35)")
    monkeypatch.setattr(verdict, "free_distance_of", lambda code, _: {a: 5, b: 6}.get(code))
    assert verdict._best_convolutional_code([a, b, c], 3, work) == []
