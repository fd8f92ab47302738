"""All the paths that pass a CRC of degree m, as the mean of 2ᵐ signed counts on the inner trellis.

Each linear form of the remainder gives a path a sign. The signs of a path cancel unless its remainder is zero. That is
the work of the product trellis, in the memory of the inner one.
"""

import numpy as np

from trellisgui.codes.expurgation import dimensions
from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Counts, Flag, Reals, Words
from trellisgui.computing.work import IMPOSSIBLE, Cost, Work
from trellisgui.counting import costs
from trellisgui.counting.kernels.arguments import Modulus
from trellisgui.counting.residues import WORD, chinese_remainder, likely_moduli, moduli
from trellisgui.counting.steps import branches_a_step, has_tables, steps_of

_JOBS = 64


def _bits(frame: Frame, limit: int) -> int:
    """Of a sum, which is 2ᵐ times a count."""
    paths, words = dimensions(frame)
    light = paths - words + limit * (frame.steps * frame.code.outputs).bit_length()
    return min(paths, light) + frame.check_bits + 1


def signed_cost(frame: Frame, limit: int) -> Cost:
    if not has_tables(frame.code):
        return IMPOSSIBLE
    passes = 2**frame.check_bits * frame.starts
    edges = frame.steps * branches_a_step(frame.code)
    return costs.signed_walks_cost(passes, edges, frame.code.entered_states, limit, likely_moduli(_bits(frame, limit)))


def _signed_sums(frame: Frame, limit: int, forms: tuple[int, int], modulus: Modulus, stop: Flag, done: Reals) -> Words:
    from trellisgui.counting.kernels.signed_walks import add_signed_walks

    sums, prime = np.zeros(limit + 1, np.uint64), np.uint64(0 if modulus == WORD else modulus.value)
    steps, syndromes = steps_of(frame.code), frame.step_syndromes()
    add_signed_walks(steps, syndromes, frame.tail_from, frame.starts, forms, prime, sums, stop, done)
    return sums


def count_by_signs(frame: Frame, limit: int, work: Work) -> Counts:
    chosen, forms = moduli(_bits(frame, limit), 2), 2**frame.check_bits
    size = max(1, forms // _JOBS)
    jobs = [(frame, limit, (first, first + size), modulus) for modulus in chosen for first in range(0, forms, size)]
    sums = {modulus: np.zeros(limit + 1, object) for modulus in chosen}
    for index, part in work.run(_signed_sums, jobs, signed_cost(frame, limit).seconds):
        sums[jobs[index][-1]] += part.astype(object)
    residues = [(sums[modulus] % modulus.value).astype(np.uint64) for modulus in chosen]
    return np.asarray(chinese_remainder(residues, chosen, work) // forms)
