"""This module records all that the BCJR algorithm computes for one word, so that the window can show any step.

Here the step t leads from the time t to the time t + 1. A branch s → s′ has the likelihood γ of the symbols that were
received in its step. The forward and backward values are

    α(t + 1, s′) = Σ over the branches s → s′ of α(t, s)·γ,
    β(t, s) = Σ over the branches s → s′ of γ·β(t + 1, s′),

and both are scaled so that they add up to 1 at each time. A branch's term is α(t, s)·γ·β(t + 1, s′). The posterior
probability that an input has some value is proportional to the sum of the terms of the branches with that value. See
Bahl, Cocke, Jelinek and Raviv, "Optimal decoding of linear codes for minimizing symbol error rate", IEEE Trans. Inf.
Theory 20, 1974.

A tail-biting path must end where it began, so the algorithm runs once for each start state. The record keeps α and β
for the likeliest start state, and of the others only what they add to each sum. The posteriors are therefore exact.
A stretch of a stream has a free start, and needs only one run, in which α begins with the same value in all states.

Every likelihood is held as its natural logarithm. Branches are indexed [target state, branch] as in `tables.py`. The
steps are those of `word_trellis.py`, where the inputs of a block code's branches are its code symbols. A CRC is not
used. `kernels/bcjr.py` is faster, but gives only the posteriors of message bits.
"""

from dataclasses import dataclass

import numpy as np

from trellisgui.computing.arrays import Integers, Reals
from trellisgui.computing.work import Cost, Work
from trellisgui.decoding.tables import Indices
from trellisgui.decoding.transmission import DecodingRun
from trellisgui.decoding.word_trellis import WordTrellis

_SECONDS_PER_STEP = 5e-5  # for numpy's calls, whatever the size of the trellis
_SECONDS_PER_TERM = 8e-8  # for one branch and one start state
_BYTES_PER_NUMBER = 8
_ARRAYS_PER_STEP = 4  # that hold a number for each branch and start state at once

log_sum = np.logaddexp.reduce  # ln Σ eˣ along an axis


@dataclass(frozen=True, eq=False)
class BcjrRecord:
    """A BcjrRecord holds the logarithms of α, β and γ, and of the sums that give each posterior.

    Only the nodes and branches on a path from the start to an allowed end count. Elsewhere the logarithms are −∞.
    """

    trellis: WordTrellis
    start: int  # the state in which the recorded paths begin, or 0 if the start is free
    alphas: Reals  # [time, state]
    betas: Reals  # [time, state]
    label_gammas: Reals  # [step, label], where a label numbers a word of output symbols
    sums: Reals  # [step, input, symbol]: the sum of the terms in which the input has this value, over all start states
    other_starts: Reals  # [step, input, symbol]: the part of that sum which comes from other start states

    def gammas(self, step: int) -> Reals:
        """Return ln γ for the branches [target, branch] of this step."""
        sources = self.trellis.tables(step).sources
        is_on_path = np.isfinite(self.alphas[step, sources] + self.betas[step + 1, : len(sources), None])
        return np.where(is_on_path, _branch_gammas(self.trellis, self.label_gammas, step), -np.inf)

    def total(self, step: int) -> float:
        """Return the logarithm of the sum of all terms in this step."""
        return float(log_sum(self.sums[step, 0]))

    def posteriors(self, step: int, input_index: int) -> Reals:
        """Return the posterior probability of each value of this input. These are not logarithms."""
        sums = self.sums[step, input_index]
        return np.asarray(np.exp(sums - log_sum(sums)))

    def llr(self, step: int, input_index: int) -> float:
        """Return the posterior log-likelihood ratio ln P(0)/P(1) of a binary input."""
        zero, one = self.sums[step, input_index].tolist()
        return float(zero - one)


def _symbol_likelihoods(run: DecodingRun, crossover: float) -> Reals:
    """Return the logarithm of the likelihood of each [place, symbol] of the received word.

    A hard symbol arrives unchanged with the probability 1 − `crossover`, and all wrong values are equally likely. A
    soft value L gives the bits 0 and 1 the likelihoods 1/(1 + e⁻ᴸ) and 1/(1 + eᴸ). An erasure gives every symbol 1.
    """
    if run.is_soft:
        likelihoods = -run.costs - log_sum(-run.costs, axis=1, keepdims=True)
    else:  # the cost is 1 for a symbol that differs from the received one, and otherwise 0
        likelihoods = np.log(np.where(run.costs > 0, crossover / (run.frame.code.q - 1), 1 - crossover))
    likelihoods[[value is None for value in run.received]] = 0
    return np.asarray(likelihoods)


def _branch_gammas(trellis: WordTrellis, label_gammas: Reals, step: int) -> Reals:
    """Return ln γ for the branches [target, branch] of a step. A zero tail allows only those that shift zeros in."""
    tables = trellis.tables(step)
    gammas: Reals = label_gammas[step, tables.labels]
    if step >= trellis.tail_from:
        return np.where(tables.is_emptying, gammas, -np.inf)
    return gammas


def _forward(trellis: WordTrellis, label_gammas: Reals, work: Work) -> Reals:
    """Return ln α, not yet scaled, as [time, start state, state]."""
    alphas = np.full((trellis.steps + 1, trellis.frame.starts, trellis.most_states), -np.inf)
    if trellis.has_free_start:
        alphas[0] = 0
    else:
        np.fill_diagonal(alphas[0], 0)
    for step in range(trellis.steps):
        work.check()
        sources = trellis.tables(step).sources
        arriving = alphas[step][:, sources] + _branch_gammas(trellis, label_gammas, step)
        alphas[step + 1, :, : len(sources)] = log_sum(arriving, axis=2)
    return alphas


def _grouped(keys: Indices) -> tuple[Indices, Integers]:
    """Return the distinct keys of a step's branches, and for each a row with the flat indices of its branches.

    The code is linear, so every source or input that occurs at all has the same number of branches.
    """
    distinct = np.unique(keys)
    return distinct, np.argsort(keys, axis=None).reshape(len(distinct), -1)


def _backward(trellis: WordTrellis, label_gammas: Reals, alphas: Reals, work: Work) -> tuple[Reals, Reals]:
    """Return ln β as [time, start state, state], and the logarithms of the sums of terms as [step, start state, word].

    A word is a row of the trellis's `input_words`. Neither result is scaled yet.
    """
    starts = trellis.frame.starts
    source_groups = [_grouped(trellis.tables(step).sources) for step in range(trellis.period)]
    word_groups = [_grouped(trellis.tables(step).inputs) for step in range(trellis.period)]
    betas = np.full_like(alphas, -np.inf)
    if trellis.end == "any":
        betas[-1] = 0
    else:  # each run ends in the state of its own number, which is 0 unless the word is tail-biting
        np.fill_diagonal(betas[-1], 0)
    word_sums = np.full((trellis.steps, starts, len(trellis.input_words)), -np.inf)
    for step in reversed(range(trellis.steps)):
        work.check()
        sources = trellis.tables(step).sources
        onward = _branch_gammas(trellis, label_gammas, step) + betas[step + 1][:, : len(sources), None]
        terms = alphas[step][:, sources] + onward
        states, by_source = source_groups[step % trellis.period]
        words, by_word = word_groups[step % trellis.period]
        betas[step][:, states] = log_sum(onward.reshape(starts, -1)[:, by_source], axis=2)
        word_sums[step][:, words] = log_sum(terms.reshape(starts, -1)[:, by_word], axis=2)
    return betas, word_sums


def _by_symbol(word_sums: Reals, trellis: WordTrellis) -> Reals:
    """Turn the logarithms of sums for each [step, input word] into those for each [step, input, symbol]."""
    by_symbol = np.argsort(trellis.input_words.T, axis=1).reshape(trellis.inputs, trellis.frame.code.q, -1)
    return np.asarray(log_sum(word_sums[:, by_symbol], axis=3))


def _cost(trellis: WordTrellis) -> Cost:
    """Estimate the time and memory of `record_bcjr`."""
    starts = trellis.frame.starts
    terms_per_step = starts * trellis.most_branches
    stored_per_step = starts * (2 * trellis.most_states + len(trellis.input_words)) + trellis.most_branches
    return Cost(
        trellis.steps * (_SECONDS_PER_STEP + _SECONDS_PER_TERM * terms_per_step),
        _BYTES_PER_NUMBER * (trellis.steps * stored_per_step + _ARRAYS_PER_STEP * terms_per_step),
    )


def record_bcjr(run: DecodingRun, crossover: float, work: Work) -> BcjrRecord:
    """Run the algorithm on a received word. Hard symbols are taken to be wrong with the probability `crossover`."""
    trellis = run.trellis
    work.admit(_cost(trellis), f"The BCJR algorithm on {trellis.steps:,} steps", "Use a shorter word, or a zero tail.")
    likelihoods = trellis.step_costs(_symbol_likelihoods(run, crossover))  # a punctured symbol gets ln 1 = 0
    words = trellis.tables(0).output_words
    label_gammas = np.asarray(sum(likelihoods[:, j, words[:, j]] for j in range(words.shape[1])))
    all_alphas = _forward(trellis, label_gammas, work)
    all_betas, word_sums = _backward(trellis, label_gammas, all_alphas, work)

    start = int(all_betas[0].diagonal().argmax())  # β at a path's own start is the likelihood of that start
    is_on_path = np.isfinite(all_alphas[:, start] + all_betas[:, start])
    alphas = np.where(is_on_path, all_alphas[:, start], -np.inf)
    betas = np.where(is_on_path, all_betas[:, start], -np.inf)
    alpha_scales = log_sum(alphas, axis=1, keepdims=True)
    beta_scales = log_sum(betas, axis=1, keepdims=True)
    word_sums -= (alpha_scales[:-1] + beta_scales[1:])[:, None]  # every start state is scaled like the recorded one
    sums = _by_symbol(log_sum(word_sums, axis=1), trellis)
    other_starts = _by_symbol(log_sum(np.delete(word_sums, start, axis=1), axis=1), trellis)
    return BcjrRecord(trellis, start, alphas - alpha_scales, betas - beta_scales, label_gammas, sums, other_starts)
