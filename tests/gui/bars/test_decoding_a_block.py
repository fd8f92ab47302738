"""The window decodes a block code symbol by symbol, and says nothing of terminations."""

import pytest

from tests.views.documents import document


@pytest.mark.slow
def test_a_second_error_in_a_hamming_word_is_miscorrected(start):
    user = start(document("hamming-7-4", 1, diagram="viterbi"))
    pane = user.window.diagrams
    bar = pane.bars["decoding"]
    assert bar.slider.maximum() == 2 * 7 and not bar.other_example.isVisible() and not bar.zero_tail.isVisible()
    assert "the one that was sent" in user.notes(pane)
    assert "differs from the sent one in 3 places" in user.click_shape(kind="symbol", source=5).notes(pane)
