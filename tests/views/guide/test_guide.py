from dataclasses import replace

import pytest

from tests.views.documents import document
from trellisgui.computing.work import Work
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.guide.glossary import term_pattern
from trellisgui.views.guide.tour import TourStep, narrated, repeated_on_own_code

STEP = TourStep("A step", "<N>; <free distance>; <twice the free distance>; <events>", "forney-1", 6)


def test_a_text_gets_the_free_spectrum_of_example_1():
    assert as_text(narrated(STEP, Work())) == "6; 5; 10; 1, 2, 4"  # x⁵ / (1 − 2x)


@pytest.mark.parametrize(("text", "sections"), [("[1, 1+D]", 6), ("5, 7", 6), ("13, 17", 9), ("133, 171", 18)])
def test_n_grows_with_the_memory_of_the_readers_code(text, sections):
    assert STEP.document_for(document(text).listed).sections == sections


def test_a_cut_step_shows_three_weights_of_the_readers_code():
    step = replace(STEP, max_weight=7, own_text="<free distance>")
    made, text = repeated_on_own_code(step, document("23, 35").listed, Work())
    assert (made.max_weight, as_text(text)) == (9, "7")


def test_a_term_is_found_as_a_whole_word_or_its_plural():
    assert term_pattern().findall("Free distances, but not a carefree distance") == ["Free distance"]


def test_the_delays_per_input_are_rounded_up():
    assert STEP.document_for(document("[1+D^2, D, 1; D^3, 1, 1+D+D^3]").listed).sections == 9  # 5 delays, 2 inputs


def test_a_step_selects_the_lightest_words_of_the_readers_code():
    step = replace(STEP, termination="subcode", selection={"kind": "weight", "weight": 2})
    made, _ = repeated_on_own_code(step, document("23, 35").listed, Work())
    assert made.selection.weight == 7
