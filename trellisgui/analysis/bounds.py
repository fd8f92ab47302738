"""Union bounds on the error rate of maximum-likelihood decoding. All probabilities are natural logarithms."""

import math
from collections.abc import Sequence

import numpy as np

from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Work


def log_q_function(x: Reals) -> Reals:
    """The Gaussian tail; by its asymptotic series where erfc would underflow."""
    near = np.log(np.vectorize(math.erfc, otypes=[float])(np.minimum(x, 30) / math.sqrt(2)) / 2)
    far = np.maximum(x, 30)
    series = -(far**2) / 2 - np.log(far * math.sqrt(2 * math.pi)) + np.log1p(-(far**-2) + 3 * far**-4 - 15 * far**-6)
    return np.asarray(np.where(x < 30, near, series))


def awgn_pairwise(decibels: Reals, rate: float, heaviest: int) -> Reals:
    """[weight, point]: Q(√(2wR·Eb/N₀)), for binary antipodal signals and soft decisions."""
    return log_q_function(np.sqrt(2 * rate * np.outer(np.arange(heaviest + 1), 10 ** (decibels / 10))))


def erasure_pairwise(probability: Reals, heaviest: int) -> Reals:
    """[weight, point]: εʷ. The decoder fails when every place in which two words differ is erased."""
    return np.outer(np.arange(heaviest + 1.0), np.log(probability))


def symmetric_pairwise(probability: Reals, q: int, heaviest: int, work: Work) -> Reals:
    """[weight, point]: on the q-ary symmetric channel, a word at distance w is nearer; a tie counts half.

    Each of the w places votes for the wrong word, for the right one, or for neither. Weighting the votes so that
    their walk is symmetric moves all that is tiny into the Bhattacharyya factor γʷ.
    """
    wrong = probability / (q - 1)
    right = 1 - probability
    neither = probability * (q - 2) / (q - 1)
    gamma = 2 * np.sqrt(wrong * right) + neither
    side = np.sqrt(wrong * right) / gamma
    stay = neither / gamma
    reach = min(heaviest, 8 * math.isqrt(heaviest) + 16)
    lead = np.sqrt(wrong / right) ** np.arange(reach + 2)[:, None]
    lead[0] = 0.5
    walk = np.zeros_like(lead)
    result = np.zeros((heaviest + 1, len(probability)))
    walk[0] = 1
    for weight in range(heaviest + 1):
        work.check(weight / (heaviest + 1))
        result[weight] = weight * np.log(gamma) + np.log((walk * lead).sum(axis=0))
        walk[:-1] = stay * walk[:-1] + side * (np.vstack([walk[1:2], walk[:-2]]) + walk[1:])
    return result


def union_bound(counts: Sequence[int], pairwise: Reals, scale: float = 1) -> Reals:
    """scale · Σ counts[w]·P_w over the nonzero weights."""
    weights = [w for w, count in enumerate(counts) if w and count]
    terms = np.array([math.log(counts[w]) for w in weights]).reshape(-1, 1) + pairwise[weights]
    return np.asarray(np.logaddexp.reduce(terms, axis=0) + math.log(scale))
