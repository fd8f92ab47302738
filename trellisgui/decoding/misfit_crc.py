"""This module explains a word that is surely a codeword of the inner code, but fails its CRC.

The mask is the XOR of the check bits that were received and those that the CRC demands. Noise gives a mask only if it
makes the inner decoder err. So the evidence that the mask was really sent is, in the terms of `misfit_evidence.py`,

    E = Σₛ πₛ·P(y | c, s) / maxₛ Σ P(y | c′, s),

where c is the likeliest inner codeword, and the lower sum runs over all the others. At any scale s, the inner decoder
errs with E ≥ 1/α with a probability of at most α. If one of L known CRCs of degree m explains the mask, E is multiplied
by 2ᵐ/L, which takes the mask of a wrong codeword to be random.
"""

import contextlib
import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from trellisgui.codes.crc import Crc, reflected
from trellisgui.codes.crc_catalogue import catalogue
from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Work
from trellisgui.decoding.misfit_evidence import Fit, Sizes, fitted, greatest_ratio, normalised
from trellisgui.decoding.received import step_costs
from trellisgui.decoding.trellises import decoding_trellis
from trellisgui.errors import CodeError

# The bound α. It is lower than that for the other changes, because this one is nearly reached by some words.
FALSE_ALARMS = 1e-4
_THRESHOLD = -math.log(FALSE_ALARMS)
_CHANCE_MATCHES = 0.01  # known CRCs are named only if a random mask would match one of them more rarely than this
_ROUNDING = 1e-12  # the share of a sum of likelihoods that is in doubt when its largest term is taken away
_MOST_BRANCHES = 2e7  # in one pass over the word; a sum is taken at up to 56 scales
_TYPICAL_ERROR_RATES = (0.01, 0.04, 0.12)  # a quick bound on E is taken at these
_MOST_NAMED = 2
_LONGEST_CUT = 8  # symbols that may be spare at either end, such as those that fill a byte


class CrcFinding(NamedTuple):
    """A CrcFinding says how the likeliest inner codeword fails the CRC, and what would let it pass."""

    mask: int  # its highest bit belongs to the first check bit that is sent
    errors: int  # the places in which that codeword contradicts the word
    known: tuple[Crc, ...]  # the catalogue's CRCs, and the usual presets and masks, that it passes
    passes_complemented: bool  # the complemented word fits the inner code as well, and passes
    passing_cut: tuple[int, int] | None  # it passes without so many symbols at its start and at its end


def _mask(crc: Crc, bits: list[int]) -> int:
    """Return the mask by which a message with its check bits fails a CRC. It is 0 if they pass."""
    length = len(bits) - crc.degree
    mask = 0
    for demanded, received in zip(crc.check_bits(bits[:length]), bits[length:], strict=True):
        mask = mask << 1 | demanded ^ received
    return mask


def _input_bits(fit: Fit) -> list[int]:
    """Return the message and the check bits on the likeliest path."""
    inputs, _ = fit.trellis.symbols_of(fit.path)
    return list(inputs[: fit.frame.tail_from].ravel().tolist())


@lru_cache(maxsize=8)
def _known_crcs(crc: Crc) -> tuple[Crc, ...]:
    """Return the CRCs that may have been meant, the likeliest first.

    They are the catalogue's of the same degree, and this polynomial or its reciprocal with zeros or ones as the preset
    and the mask.
    """
    listed = [Crc.from_parameters(entry) for entry in catalogue() if entry.width == crc.degree]
    ones = (1 << crc.degree) - 1
    polynomials = [crc.polynomial]
    if crc.polynomial & 1:
        polynomials.append(reflected(crc.polynomial, crc.degree + 1))
    usual = [Crc(polynomial, init, mask) for polynomial in polynomials for init in (0, ones) for mask in (0, ones)]
    distinct = {(crc.polynomial, crc.init, crc.xorout): crc}
    for other in sorted(listed + usual, key=lambda other: (other.polynomial != crc.polynomial, other.is_reflected)):
        distinct.setdefault((other.polynomial, other.init, other.xorout), other)
    return tuple(distinct.values())[1:]


def preset_for(crc: Crc, mask: int, message_length: int) -> Crc | None:
    """Return the CRC with the preset that has the same effect as this further mask, for messages of this length.

    A preset I(x) adds I(x)·xᴷ mod g(x) to the check bits, so the mask is divided by x, K times. That needs g(0) = 1.
    """
    if not crc.polynomial & 1:
        return None
    for _ in range(message_length):
        mask = (mask ^ crc.polynomial * (mask & 1)) >> 1
    return replace(crc, init=crc.init ^ mask)


def _is_sure(fit: Fit, sizes: Sizes, threshold: float) -> bool:
    """Tell whether ln E reaches the threshold.

    If a sum over all start states of a tail-biting word is too slow, the rivals that pass through the likeliest start
    state stand for all. They are then nearly all, since the word is long.
    """
    is_wrong = fit.path_costs > 0
    symbols = fit.trellis.tables.output_words[fit.trellis.tables.labels.ravel()[fit.path]]

    def log_rivals(costs: Reals, has_all_starts: bool = False) -> float:
        metric = np.take_along_axis(costs, symbols[..., None], axis=2)[..., 0][is_wrong].sum()
        log_all = fit.log_sum(costs, has_all_starts)
        if log_all == -math.inf:
            return log_all
        share_of_rivals = -math.expm1(min(0.0, -metric - log_all))
        return log_all + math.log(max(share_of_rivals, _ROUNDING))

    most = sizes.mean_ratio(fit.metric) - threshold  # the rivals' log-likelihood ratio must stay below this
    scales = -np.log(_TYPICAL_ERROR_RATES)
    for scale, gain in zip(scales, sizes.gain(scales), strict=True):
        if gain + log_rivals(scale * fit.costs) > most:
            return False
    return greatest_ratio(fit, lambda costs: log_rivals(costs, fit.can_take_all_starts)) <= most


def inner_fit(frame: Frame, costs: Reals, work: Work) -> Fit | None:
    """Decode the whole word without regard to its CRC. Return None if it is too long to be judged quickly."""
    trellis = decoding_trellis(frame.code)
    if frame.steps * trellis.branches > _MOST_BRANCHES or trellis.tables_cost.memory > work.budget:
        return None
    return fitted(frame, trellis, trellis.on_steps(step_costs(frame, normalised(costs))), work)


def _passing_cut(fit: Fit, crc: Crc, costs: Reals, work: Work) -> tuple[int, int] | None:
    """Return the numbers of symbols to drop at the start and at the end so that the word passes, or None.

    A few spare symbols beside a zero-tail word cost hardly any errors, so only the CRC can show them.
    """
    cuts = [cut for count in range(1, _LONGEST_CUT + 1) for cut in ((count, 0), (0, count))]
    if len(cuts) / 2**crc.degree > _CHANCE_MATCHES:
        return None
    for first, last in cuts:
        kept = costs[first : len(costs) - last]
        with contextlib.suppress(CodeError):  # no codeword has that length
            shorter = inner_fit(fit.frame.for_received(len(kept)), kept, work)
            if shorter and shorter.errors <= fit.errors and not _mask(crc, _input_bits(shorter)):
                return first, last
    return None


def crc_failure(fit: Fit, crc: Crc, costs: Reals, work: Work) -> CrcFinding | None:
    """Return how the `inner_fit` of a word fails the CRC, or None if it passes or noise may be the cause."""
    bits = _input_bits(fit)
    mask = _mask(crc, bits)
    if not mask:
        return None
    candidates = _known_crcs(crc)
    chance = (len(candidates) + 1) / 2**crc.degree  # the complement is one more candidate
    remainders = {polynomial: _mask(Crc(polynomial), bits) for polynomial in {c.polynomial for c in candidates}}
    length = fit.frame.message_length
    known = [other for other in candidates if other.passing_remainder(length) == remainders[other.polynomial]]
    if chance > _CHANCE_MATCHES:
        known = [other for other in known if other.polynomial == crc.polynomial]
    threshold = _THRESHOLD + min(0.0, math.log(chance)) if known else _THRESHOLD
    if not _is_sure(fit, Sizes(normalised(costs)), threshold):
        return None
    complement = inner_fit(fit.frame, costs[:, ::-1], work)
    fits_as_well = complement is not None and math.isclose(complement.metric, fit.metric)
    passes_complemented = complement is not None and fits_as_well and not _mask(crc, _input_bits(complement))
    cut = _passing_cut(fit, crc, costs, work)
    return CrcFinding(mask, fit.errors, tuple(known[:_MOST_NAMED]), passes_complemented, cut)
