"""What binary antipodal signals can do on the Gaussian channel. All probabilities are natural logarithms.

The tangential-sphere and sphere-packing bounds are both means over the angle between the received and the sent word.
"""

import math
from collections.abc import Sequence

import numpy as np

from trellisgui.analysis.bounds import log_q_function
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Cost, Work

_ANGLES = 1500
_NORMAL = np.linspace(-12, 12, 481)


def _amplitudes(decibels: Reals, rate: float) -> Reals:
    """Of one symbol, in deviations of the noise."""
    return np.asarray(np.sqrt(2 * rate * 10 ** (decibels / 10)))


def _log_cap(cosines: Reals, dimensions: int) -> Reals:
    """The share of a sphere that lies within an acute angle of a pole; by its leading term where that underflows."""
    from scipy.special import betainc, betaln

    a, squares = (dimensions - 1) / 2, np.maximum(1 - cosines**2, 0)
    with np.errstate(divide="ignore"):
        exact = np.log(betainc(a, 0.5, squares))
        leading = a * np.log(squares) - np.log(a * cosines) - betaln(a, 0.5)
    return np.asarray(np.where(exact > -640, exact, leading) - math.log(2))


def _log_mean_over_angles(edges: Reals, log_values: Reals | float, n: int, amplitudes: Reals) -> Reals:
    """Of a function that is given in the middle of each cell, and is 0 outside them."""
    from scipy.special import logsumexp

    angles, found = (edges[1:] + edges[:-1]) / 2, []
    constant = (1 - n / 2) * math.log(2) - math.log(math.pi) / 2 - math.lgamma((n - 1) / 2)
    weights = constant + (n - 2) * np.log(np.sin(angles)) + np.log(np.diff(edges)) + log_values
    for length in amplitudes * math.sqrt(n):
        along = length * np.cos(angles)[:, None]
        peak = (along + np.sqrt(along**2 + 4 * (n - 1))) / 2
        width = (1 + (n - 1) / peak**2) ** -0.5
        radii = np.maximum(peak + width * np.arange(-8, 11), 1e-300)
        radial = logsumexp((n - 1) * np.log(radii) - radii**2 / 2 + radii * along + np.log(width), axis=1)
        found.append(logsumexp(weights + radial) - length**2 / 2)
    return np.minimum(found, 0)


def tangential_sphere(counts: Sequence[int], scale: float, n: int, rate: float, decibels: Reals, work: Work) -> Reals:
    """Poltyrev's bound: at each angle the union bound, or 1 if that is less. It needs n ≥ 3."""
    weights = [w for w, count in enumerate(counts[:n]) if w and count]
    work.admit(Cost(0.15 + 3e-4 * len(weights), 1e7), "The tangential-sphere bound", "Set a maximum weight.")
    cells = max(_ANGLES, 8 * math.isqrt(n))
    edges = np.concatenate([np.linspace(0, math.pi / 2, cells + 1), np.linspace(math.pi / 2, math.pi, 201)[1:]])
    slopes, union = np.tan((edges[1 : cells + 1] + edges[:cells]) / 2), np.full(cells, -np.inf)
    for w in weights:
        work.check(w / n)
        cosines = math.sqrt(w / (n - w)) / slopes
        is_open = (cosines < 1) & (union < 0)
        term = math.log(counts[w]) + math.log(scale) + _log_cap(cosines[is_open], n - 1)
        union[is_open] = np.logaddexp(union[is_open], term)
    values = np.concatenate([np.minimum(union, 0), np.zeros(200)])
    return _log_mean_over_angles(edges, values, n, _amplitudes(decibels, rate))


def sphere_packing(n: int, k: int, decibels: Reals) -> Reals:
    """Shannon's lower bound of 1959, for any 2ᵏ signals of equal energy. It needs n ≥ 2."""
    low, high = 0.0, math.pi / 2
    for _ in range(50):
        middle = (low + high) / 2
        is_small = _log_cap(np.array([math.cos(middle)]), n)[0] < -k * math.log(2)
        low, high = (middle, high) if is_small else (low, middle)
    edges = low + (math.pi - low) * np.linspace(0, 1, _ANGLES + 1) ** 2
    return _log_mean_over_angles(edges, 0.0, n, _amplitudes(decibels, k / n))


def normal_approximation(n: int, k: int, decibels: Reals) -> Reals:
    """Polyanskiy, Poor and Verdú's, with the term ½ log n."""
    amplitude, chances = _amplitudes(decibels, k / n)[:, None], np.exp(-(_NORMAL**2) / 2)
    lost = np.logaddexp(0, -2 * amplitude * (amplitude + _NORMAL))
    mean = np.average(lost, axis=1, weights=chances)
    variance = np.maximum(np.average((lost - mean[:, None]) ** 2, axis=1, weights=chances), 1e-200)
    margin = np.minimum(((n - k) * math.log(2) - n * mean + math.log(n) / 2) / np.sqrt(n * variance), 1e4)
    return log_q_function(margin)


def _gallager(rho: float, amplitude: float) -> tuple[float, float]:
    """E₀(ρ), and the mean variance of a letter's log-likelihood under the same tilt."""
    y, tilt = np.linspace(0, amplitude + 12, 600), 1 / (1 + rho)
    ratio = 2 * amplitude * y
    logs = -((y - amplitude) ** 2) / 2 + (1 + rho) * (np.logaddexp(0, -tilt * ratio) - math.log(2))
    shares = np.exp(logs) * np.where(y > 0, 2, 1) * y[1] / math.sqrt(2 * math.pi)
    unlikely = np.exp(-np.logaddexp(0, tilt * ratio))
    return -math.log(shares.sum()), float(np.average(ratio**2 * unlikely * (1 - unlikely), weights=shares))


def _saddlepoint(n: int, rate: float, amplitude: float) -> float:
    from scipy.optimize import brentq
    from scipy.special import erfcx

    def exponent(rho: float) -> float:
        return _gallager(rho, amplitude)[0] - rho * rate

    def slope(rho: float) -> float:
        return (exponent(rho + 1e-3) - exponent(rho - 1e-3)) / 2e-3

    def log_factor(rho: float) -> float:
        spread = max(2 * math.pi * n * _gallager(rho, amplitude)[1], 1e-300)
        return rho * math.log((1 + rho) / math.sqrt(spread)) - math.log1p(rho) / 2

    if slope(-0.8) < 0:
        return 0.0
    # The factor is for sums that spread. It does not bear on drawing the sent word again, which sets a floor.
    gallager, floor = -n * exponent(1), n * (rate - math.log(2))
    rest = math.log(max(-math.expm1(floor - gallager), 1e-300))
    at_one = float(np.logaddexp(floor, min(log_factor(1), 0) + gallager + rest))
    if slope(4) > 0:
        return at_one
    rho = brentq(slope, -0.8, 4, xtol=1e-6)
    deviation = math.sqrt(max(n * (slope(rho - 5e-3) - slope(rho + 5e-3)) / 1e-2, 0))
    tails = sum(math.copysign(erfcx(abs(z) * deviation / math.sqrt(2)) / 2, z) for z in (rho, 1 - rho))
    term = log_factor(rho) - n * exponent(rho)
    if 0 <= rho <= 1:
        return min(log_factor(rho), 0) - n * exponent(rho) + math.log(tails)
    pole = 0 if rho < 0 else at_one
    return pole + math.log(max(1 + tails * math.exp(min(term - pole, 0)), 0.1))


def random_coding_union(n: int, k: int, decibels: Reals) -> Reals:
    """By the saddlepoint approximation of Font-Segura, Vazquez-Vilar, Martinez, Guillén i Fàbregas and Lancho.

    The decibels rise.
    """
    logs = [_saddlepoint(n, k / n * math.log(2), a) for a in _amplitudes(decibels, k / n).tolist()]
    return np.asarray(np.clip(np.minimum.accumulate(logs), (k - n) * math.log(2), 0))


def crossing(x: Sequence[float], y: Sequence[float], level: float) -> float | None:
    """Where a falling curve first passes a level, between two of its points."""
    for i in range(len(x) - 1):
        if y[i] >= level > y[i + 1]:
            return x[i] + (x[i + 1] - x[i]) * (y[i] - level) / (y[i] - y[i + 1])
    return None
