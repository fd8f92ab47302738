"""This module finds the zeros with which a received word was filled up to whole bytes.

Packed files and hexadecimal cannot end within a byte or a digit, so up to seven bits at their end may be padding. A
Frame lays a message, its CRC and its tail on the encoder's steps, and so knows which lengths a codeword can have.
"""

import contextlib
from collections.abc import Sequence

from trellisgui.codes.frame import Frame
from trellisgui.errors import CodeError


def possible_paddings(template: Frame, word: Sequence[float | None], padding_bit: int = 0) -> dict[int, int]:
    """Map each number of last bits, from 0 to 7, that may be padding to the length of the message without them.

    Those bits must all equal `padding_bit`, and the rest must be as long as some codeword. The fewest come first.
    """
    lengths = {}
    for padding in range(min(8, len(word))):
        if padding and word[-padding] != padding_bit:
            break
        with contextlib.suppress(CodeError):
            lengths[padding] = template.for_received(len(word) - padding).message_length
    return lengths


def chosen_padding(template: Frame, word: Sequence[float | None], padding_bit: int = 0) -> tuple[int, list[str]]:
    """Return how many of the last bits to drop as padding, with a note on that choice if there was one to make.

    A word that is as long as a codeword is kept whole. Otherwise a message of whole bytes is preferred, and then the
    longest message.
    """
    lengths = possible_paddings(template, word, padding_bit)
    if not lengths:
        return 0, []
    likeliest = next((padding for padding, length in lengths.items() if length % 8 == 0), min(lengths))
    if not likeliest:
        return 0, []
    last = "last bit" if likeliest == 1 else f"last {likeliest} bits"
    if 0 in lengths:
        return 0, [
            f"Without its {last}, which may be padding, the word would hold {lengths[likeliest]:,} message bits."
        ]
    return likeliest, [f"No codeword has {len(word):,} bits, so the word is read without its {last}, as padding."]
