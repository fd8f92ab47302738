"""This module drops the bits with which a received word was filled up to whole bytes.

A packed file cannot end within a byte, so up to seven bits at its end may be padding. The template is a Frame without a
length. It lays a message, its CRC and its tail on the encoder's steps, and so knows which lengths a codeword can have.
"""

import contextlib

from trellisgui.codes.frame import Frame
from trellisgui.errors import CodeError
from trellisgui.notation.words.symbols import Word


def without_padding(word: Word, template: Frame) -> Word:
    """Return the word without its padding, and with a note if there was a choice to make.

    A word that is as long as a codeword is kept whole. Otherwise a message of whole bytes is preferred, and then the
    longest message. A word that did not come in whole bytes is returned as it is.
    """
    lengths = _possible_paddings(word, template)
    likeliest = next((padding for padding, length in lengths.items() if length % 8 == 0), min(lengths, default=0))
    if not likeliest:
        return word
    last = "last bit" if likeliest == 1 else f"last {likeliest} bits"
    if 0 in lengths:
        note = f"Without its {last}, which may be padding, the word would hold {lengths[likeliest]:,} message bits."
        return word._replace(notes=(*word.notes, note))
    note = f"No codeword has {len(word.values):,} bits, so the word is read without its {last}, as padding."
    return word._replace(values=word.values[:-likeliest], notes=(*word.notes, note))


def _possible_paddings(word: Word, template: Frame) -> dict[int, int]:
    """Map each number of last bits that may be padding, from 0 upwards, to the length of the message without them.

    Those bits must all be the word's padding bit, and the rest must be as long as some codeword.
    """
    lengths: dict[int, int] = {}
    if word.padding_bit is None:
        return lengths
    for padding in range(min(8, len(word.values))):
        if padding and word.values[-padding] != word.padding_bit:
            break
        with contextlib.suppress(CodeError):
            lengths[padding] = template.for_received(len(word.values) - padding).message_length
    return lengths
