"""Choose and name the curves that the plot of error rates computes for one code.

There are four kinds. Below, P_w is the probability that the decoder prefers a given word at distance w to the sent one.

- The union bound is Σ A_w·P_w, where A_w counts the terminated code's words of weight w. For bit errors, A_w is
  replaced by the total input weight of those words, divided by the code's dimension.
- The tangential-sphere bound is a tighter bound from the same counts, for the Gaussian channel.
- The spectrum's estimate takes its counts from the first terms of the free spectrum, times the number N of sections.
- The textbook curve is the bit error rate of the unterminated code at its rate k/n, also from the free spectrum.

The free spectrum counts, by weight, the events: the paths that leave the zero state and end on first returning to it.
A block code, whose generator is constant, is drawn with only the first two. Those are called estimates if some of their
counts are missing or estimated. The formulas are in `analysis/union_sums.py` and `analysis/gaussian_bounds.py`.

The document holds the user's codes and options, and `OPTION.of(document)` reads one option.
A ShownCode is one of the codes in the plot, or its dual. Its `block` is the terminated code, and `work` lets a long
computation be cancelled or refused.
"""

import contextlib
import math
from typing import Literal, NamedTuple

import numpy as np

from trellisgui.analysis import gaussian_bounds
from trellisgui.analysis.block_input_weights import summed_input_weights
from trellisgui.analysis.crc_counts import with_heavy_words_estimated
from trellisgui.analysis.enumerator import WeightEnumerator
from trellisgui.analysis.union_sums import ChannelPoints, UnionSum, spectrum_estimate, textbook_curve, union_sum
from trellisgui.codes.block import BlockCode
from trellisgui.codes.minimal import has_spare_states
from trellisgui.computing.cache import cached
from trellisgui.computing.work import LongWorkError, Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.text.rich import Rich, plain, rich
from trellisgui.simulation.experiment import nonzero_dimension
from trellisgui.views.common.enumerators import affordable_enumerator, enumerator_of
from trellisgui.views.common.options import TERMS, switch
from trellisgui.views.common.shown_codes import ShownCode, compared_codes, spectrum_of
from trellisgui.views.error_rates.channel_options import ERROR, abscissas, channel_of, is_gaussian


def has_estimates(block: BlockCode) -> bool:
    """Tell whether the free spectrum gives estimates for this code.

    A CRC changes the counts. And the events of a constant generator are just its words, which the union bound sums.
    Under a long puncturing period, there is a spectrum only if the entered encoder is minimal.
    """
    if has_spare_states(block.code, as_entered=False):
        return False
    return block.keeps_every_path and not block.code.is_block


def shows_convolutional_code(document: Document) -> bool:
    """Tell whether some shown code has memory, so that the options about the free spectrum can apply."""
    return not all(listed.code.is_block for _, listed in compared_codes(document))


TANGENTIAL = switch("tangential", "Tangential-sphere bound", "Stays useful where the union bound passes 1", is_gaussian)
TEXTBOOK = switch(
    "textbook",
    "Textbook curve",
    "The bit errors of the unterminated code at the rate k/n, from its free spectrum",
    lambda document: ERROR.of(document) == "bit" and shows_convolutional_code(document),
)

_EXPORTED_ESTIMATE_SECONDS = 2
_SHORTEST_FOR_TANGENTIAL = 3  # symbols; the tangential-sphere bound is not computed for a shorter block


class Curve(NamedTuple):
    """A Curve is one bound or estimate of one code's error rate, at each x value of the plot."""

    shown_code: ShownCode
    title: Rich  # of its column in the table, such as "bound"
    wording: Rich  # in the plot, such as "union bound"
    values: UnionSum  # at each x, log₁₀ of the rate and the weight that adds most to the union sum
    kind: Literal["union", "estimate", "tangential", "textbook"]
    is_bound: bool = False  # otherwise it is an estimate
    free_distance: int = 0  # given only for a curve from the free spectrum, whose sum begins at this weight

    @property
    def is_from_spectrum(self) -> bool:
        return self.kind in ("estimate", "textbook")

    def title_after(self, code_name: Rich) -> Rich:
        """Return the title, after the code's name if the code is a dual or is compared with others."""
        if self.shown_code.is_compared or self.shown_code.dual:
            return code_name + plain(", ") + self.title
        return self.title


class _Terms(NamedTuple):
    """This holds what a bound adds up: with no caveat, the error rate is at most scale·Σ counts[w]·P_w."""

    counts: tuple[int, ...]
    scale: float
    caveat: str  # empty if the counts are complete and exact, and otherwise what to call their sum
    has_estimated_counts: bool = False


def curves_of(document: Document, shown_code: ShownCode, work: Work) -> list[Curve]:
    """Return the code's bounds and then its estimates. With a CRC, bit errors get no curve.

    The bounds take Eb/N₀ at the code's true rate, which is its dimension over its length. The total input weights
    are summed over all paths of the trellis, which is why they do not serve a code with a CRC.
    """
    block = shown_code.block
    enumerator = affordable_enumerator(block, document.max_weight, work)
    nonzero_dimension(block)  # refuses the zero code
    if ERROR.of(document) == "bit" and not block.keeps_every_path:  # a CRC keeps only some trellis paths
        return []
    terms = _terms(document, block, enumerator, work)
    curves = []
    if any(terms.counts[1:]):  # a low limit on the weight may leave only the zero word
        channel = _channel_points(document, shown_code)
        rate = enumerator.dimension / enumerator.length
        union = union_sum(terms.counts, terms.scale, rate, channel, work)
        is_bound = not terms.caveat
        title = rich(_union_title(document, shown_code, terms))
        curves.append(Curve(shown_code, title, rich(f"union {terms.caveat or 'bound'}"), union, "union", is_bound))
        if TANGENTIAL.of(document) == "show" and is_gaussian(document) and block.length >= _SHORTEST_FOR_TANGENTIAL:
            rates = cached(_tangential_sphere, terms, block.length, rate, channel.points, work=work)
            title = rich(f"tangential-sphere {terms.caveat or 'bound'}")
            values = UnionSum(rates, union.dominant_weights)
            curves.append(Curve(shown_code, title, title, values, "tangential", is_bound))
    return curves + estimates_of(document, shown_code, work)


def estimates_of(document: Document, shown_code: ShownCode, work: Work) -> list[Curve]:
    """Return the curves that need only the free spectrum, if the code has any."""
    return _spectrum_curves(document, shown_code, work) if has_estimates(shown_code.block) else []


def exported_estimates_of(document: Document, shown_code: ShownCode, work: Work) -> list[Curve]:
    """Return the estimates of a constant generator, if quick. They are not drawn, but programs read their columns."""
    if shown_code.code.is_block and shown_code.block.keeps_every_path:
        with work.time_limit(_EXPORTED_ESTIMATE_SECONDS), contextlib.suppress(LongWorkError, CodeError):
            return _spectrum_curves(document, shown_code, work)
    return []


def _spectrum_curves(document: Document, shown_code: ShownCode, work: Work) -> list[Curve]:
    """Return the spectrum's estimate, and the textbook curve if the options ask for it."""
    block = shown_code.block
    is_bit = ERROR.of(document) == "bit"
    dimension = nonzero_dimension(block)
    spectrum = spectrum_of(shown_code, TERMS.of(document), work)
    channel = _channel_points(document, shown_code)
    title = rich("estimate" if shown_code.is_compared else "$N$ × spectrum, estimate")
    values = spectrum_estimate(block, dimension, spectrum, is_bit, channel, work)
    curves = [
        Curve(
            shown_code, title, plain("free-spectrum estimate"), values, "estimate", free_distance=spectrum.free_distance
        )
    ]
    if is_bit and TEXTBOOK.of(document) == "show":
        values = textbook_curve(shown_code.inputs_per_section, block.code.n, spectrum, channel, work)
        title = plain("unterminated, estimate")
        wording = plain("unterminated estimate")
        curves.append(Curve(shown_code, title, wording, values, "textbook", free_distance=spectrum.free_distance))
    return curves


def _channel_points(document: Document, shown_code: ShownCode) -> ChannelPoints:
    return ChannelPoints(channel_of(document), shown_code.code.q, tuple(abscissas(document)))


def _terms(document: Document, block: BlockCode, enumerator: WeightEnumerator, work: Work) -> _Terms:
    """Return the counts for a bound: of codewords for block errors, and of their input weights for bit errors.

    The enumerator may stop at some weight. If it does for a code with a CRC, although the user set no limit, the
    heavier words are estimated from the inner code, which is the same code without its CRC.
    """
    heaviest = len(enumerator.counts) - 1
    caveat = "" if enumerator.is_whole else f"estimate, $w ≤ {heaviest}$"
    if ERROR.of(document) == "bit":
        input_weights = cached(summed_input_weights, block, heaviest, work=work)
        return _Terms(tuple(input_weights), 1 / enumerator.dimension, caveat)
    if block.crc and not enumerator.is_whole and document.max_weight is None:
        counts = with_heavy_words_estimated(enumerator, enumerator_of(block.inner, None, work))
        return _Terms(counts, scale=1, caveat="estimate", has_estimated_counts=True)
    return _Terms(enumerator.counts, scale=1, caveat=caveat)


def _union_title(document: Document, shown_code: ShownCode, terms: _Terms) -> str:
    """Return the title of the union sum's column in the table, with any mathematics between dollar signs."""
    if terms.has_estimated_counts:
        return "union estimate"
    if terms.caveat:
        return terms.caveat
    if shown_code.is_compared and TANGENTIAL.of(document) == "hide":  # many columns need short titles
        return "bound"
    return "union bound"


def _tangential_sphere(terms: _Terms, length: int, rate: float, decibels: tuple[float, ...], work: Work) -> list[float]:
    """Return log₁₀ of the tangential-sphere bound, from arguments that the cache can hash."""
    natural_logs = gaussian_bounds.tangential_sphere(terms.counts, terms.scale, length, rate, np.array(decibels), work)
    return list((natural_logs / math.log(10)).tolist())
