"""This module drops the bits with which a received word was filled up to whole bytes.

A packed file cannot end within a byte, so up to seven bits at its end may be padding. The template is a Frame without a
length. It lays a message, its CRC and its tail on the encoder's steps, and so knows which lengths a codeword can have.
"""

import contextlib
from dataclasses import replace

import numpy as np

from trellisgui.codes.frame import Frame
from trellisgui.computing.work import Work
from trellisgui.decoding.decoder import decode_frame
from trellisgui.decoding.received import received_costs
from trellisgui.errors import CodeError
from trellisgui.notation.words.symbols import Word

# A word plainly fits if its errors are at most this share of its n − k redundant bits. Noise gives about twice as many.
_PLAIN_FIT = 0.1


def without_padding(word: Word, template: Frame, work: Work) -> Word:
    """Return the word without its padding, and with a note if there was a choice to make.

    The length at which the word fits best is taken. Among equals, the word is kept whole if it can be. Otherwise a
    message of whole bytes is preferred, and then the longest message. A word that did not come in whole bytes is
    returned as it is.
    """
    possible = _possible_paddings(word, template)
    lengths = {padding: possible[padding] for padding in _best_fitting(list(possible), word, template, work)}
    likeliest = next((padding for padding, length in lengths.items() if length % 8 == 0), min(lengths, default=0))
    if not likeliest:
        if len(lengths) < 2 or template.termination.end == "any":
            return word
        note = f"If the last zeros are padding, the word holds as few as {min(lengths.values()):,} message bits."
        return word._replace(notes=(*word.notes, note))
    last = "last bit" if likeliest == 1 else f"last {likeliest} bits"
    if 0 in lengths:
        note = f"Without its {last}, which may be padding, the word would hold {lengths[likeliest]:,} message bits."
        return word._replace(notes=(*word.notes, note))
    if 0 in possible:
        note = f"The word is read without its {last}, as padding, since it then fits better."
    else:
        note = f"No codeword has {len(word.values):,} bits, so the word is read without its {last}, as padding."
    return word._replace(values=word.values[:-likeliest], notes=(*word.notes, note))


def _best_fitting(paddings: list[int], word: Word, template: Frame, work: Work) -> list[int]:
    """Return the paddings without which the word passes any CRC, and of those the ones that leave the fewest errors.

    All are returned if the word fits plainly at no length, or if its end is free, since a shorter word then never fits
    worse.
    """
    if len(paddings) < 2 or template.termination.end == "any":
        return paddings
    fits = {}
    for padding in paddings:
        with contextlib.suppress(CodeError):  # the sequential decoder may give up, and tail-biting may not close
            fails, errors = _fit(word._replace(values=word.values[: len(word.values) - padding]), template, work)
            is_plain = errors <= _PLAIN_FIT * len(word.values) * (1 - template.code.k / template.code.n)
            if is_plain or (template.crc and not fails):
                fits[padding] = (fails, errors)
    return [padding for padding in fits if fits[padding] == min(fits.values())] or paddings


def _fit(word: Word, template: Frame, work: Work) -> tuple[bool, int]:
    """Decode bits without regard to the CRC. Return whether the result fails the CRC, and the number of errors."""
    costs = received_costs(word.values, 2, word.is_soft, work).costs
    decoded = decode_frame(replace(template, crc=None).for_received(len(costs)), costs, work)
    errors = int(np.count_nonzero(costs[np.arange(len(costs)), decoded.codeword]))
    if not template.crc:
        return False, errors
    length = len(decoded.message) - template.crc.degree
    return tuple(template.crc.check_bits(decoded.message[:length])) != decoded.message[length:], errors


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
