"""The verdict that leads a comparison. Its distances and counts are those of the published tables."""

from functools import reduce
from itertools import takewhile

import pytest

from tests.views.documents import beside, document, sheet
from trellisgui.codes.crc import Crc
from trellisgui.graphics.text.rich import as_text


def verdict(*documents):
    heading, *notes = sheet("comparison", reduce(beside, documents)).notes
    assert (as_text(heading.text), heading.tone) == ("Verdict", "heading")
    return [as_text(note.text) for note in takewhile(lambda note: note.tone != "heading", notes)]


def test_one_code_under_two_terminations_is_called_the_same_code():
    same, loss, blocks = verdict(document("umts", 16, "subcode"), document("(753,561)", 16))
    assert same.endswith(
        "same convolutional code (the second with its outputs swapped). They differ only in the termination."
    )
    assert loss == (
        "The block of “(753,561), tail-biting” has distance 8, below the free distance 12, because of its termination "
        "at N = 16."
    )
    assert blocks.endswith("1/2 × 8 against 1/4 × 12, which is 1.25 dB more at very low noise.")  # 10·log₁₀(4/3)


def test_the_best_convolutional_code_need_not_make_the_best_short_block():
    unterminated, loss, blocks = verdict(*(document(text, 12) for text in ("(5,7)", "(13,17)", "(23,35)")))
    assert unterminated == (
        "Unterminated, (23,35) is best: free distance 7, against 6 for (13,17). It needs 16 states, against 4."
    )
    assert loss.startswith("The block of (23,35) has distance 5, below the free distance 7")
    assert blocks == "As (24, 12) block codes, (13,17) is best: distance 6, against 5 for (5,7)."


@pytest.mark.parametrize(
    ("documents", "first"),
    [
        (
            [document("(13,15)", 20), document("(13,17)", 20)],
            "Unterminated, (13,17) is best: the same free distance 6, but fewer error events of weight 6: 1 against 2.",
        ),
        (
            [document("(5,7)", 12), document("(5,7,7)", 12)],
            "Unterminated, (5,7,7) has the largest rate × free distance: 1/3 × 8 against 1/2 × 5, which is 0.28 dB "
            "more at very low noise.",
        ),
        (
            [document("(13,17)"), document("(15,17)")],
            "(13,17) and (15,17) are the same convolutional code (the second reversed in time).",
        ),
        (
            [document("(5,7)", 12, name) for name in ("subcode", "truncated", "projection")],
            "All are the same convolutional code. They differ only in the termination.",
        ),
        (
            [document("(5,7)", 12), document("(5,7)", 12).with_block(crc=Crc(0xB))],
            "“(5,7), no CRC” and “(5,7), CRC 0xB” are the same convolutional code. They differ only in the CRC.",
        ),
        (
            [document("shearer-mceliece-1"), document("shearer-mceliece-2")],
            "Unterminated, none is better: their error events agree at every weight counted.",
        ),
        ([document("(5,7)"), document("gf3")], "Codes over different fields are not ranked."),
    ],
)
def test_the_first_sentence(documents, first):
    assert verdict(*documents)[0] == first


def test_a_punctured_code_is_not_the_same_as_its_mother():
    assert verdict(document("802.11", 24), document("802.11-3/4", 24))[0].startswith(
        "Unterminated, 802.11 rate 1/2 has"
    )


def test_a_block_without_words_is_not_ranked():
    assert verdict(document("(5,7)", 2, "subcode"), document("(13,17)", 2, "subcode"))[-1].startswith(
        "The blocks are not"
    )
