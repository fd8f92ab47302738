"""Plans for counting only the low-weight words of a block code, and for counting the words that pass a CRC.

A Plan is one way to count, with an estimate of its cost; `enumerator` runs the cheapest. "Light" means of weight up to
a `limit` well below the length. Such words are few, so finding them one by one can beat visiting every state:

- For tail-biting, `counting.light_lists` searches for the light paths. Each of weight up to W has a rotation whose
  first t of N sections weigh at most W·t/N, for every t. Only those rotations are followed.
- For zero-tail, a word is a row of error events with gaps between them. `counting.beast` counts the events by growing
  two trees, and `counting.event_rows` counts the ways to place them.

With a CRC there are three ways: to list every codeword, to average signed counts (`counting.characters`), or to sieve.
Sieving lists the light words of the inner code, which is the code without its CRC, and keeps those that pass.

The cost of a search is known only after sizing it, which means estimating how many nodes it will visit. Sizing takes
time too, so it is skipped when another plan is quick anyway.

A Frame describes a block by its encoder, its termination, its CRC and its number of encoder steps. Below, a walk is one
path that a search finds, and `seconds_to_beat` is the estimated time of the best plan so far.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from trellisgui.algebra import linear
from trellisgui.codes.block import BlockCode
from trellisgui.codes.expurgation import dimensions, path_basis
from trellisgui.codes.frame import Frame
from trellisgui.codes.minimal import has_spare_states, trellis_of
from trellisgui.codes.termination import SUBCODE, TAIL_BITING
from trellisgui.codes.trellis import Trellis
from trellisgui.computing.arrays import Counts
from trellisgui.computing.cache import cached
from trellisgui.computing.work import IMPOSSIBLE, Work
from trellisgui.counting import costs, light_costs
from trellisgui.counting.beast import Trees
from trellisgui.counting.characters import count_by_signs, signed_cost
from trellisgui.counting.event_rows import rows_of_events
from trellisgui.counting.light_lists import MAX_WEIGHT, LightList, LightSearch, light_list, syndrome_table
from trellisgui.counting.listing import MAX_BITS, list_weights
from trellisgui.counting.packing import can_pack
from trellisgui.counting.plans import Method, Plan

_QUICK_ENOUGH = 0.25  # seconds; if another plan takes less, no search is considered
_SIZING_SHARE = 0.25  # the share of the other plan's time that may be spent on sizing a search
_LONGEST_SIZING = 10  # seconds
_PILOT_WEIGHT_GAP = 6  # a trial search, to a weight this much lower, measures how fast the trees grow
_FEWEST_TREE_STATES = 1 << 12  # with fewer states, so many nodes of the two trees match that they save nothing

# A list of the inner code's words counts as quick to make within these three limits.
_QUICK_SIZING = 1  # estimated seconds
_MOST_LISTED_STEPS = 1e8  # listed paths times the encoder steps in each
_MOST_NODES = 2e10  # visited by the search


def _search_size(search: LightSearch, seconds_to_beat: float, work: Work) -> light_costs.LightSize | None:
    """Estimate the size of a search, or return None if even the estimate would cost too much."""
    sizing = search.sizing_cost()
    if sizing.seconds > min(_SIZING_SHARE * seconds_to_beat, _LONGEST_SIZING) or sizing.memory > work.budget:
        return None
    return cached(LightSearch.size, search, work=work)


def _tail_biting_plan(block: BlockCode, limit: int, seconds_to_beat: float, work: Work) -> Plan | None:
    """Return the plan that searches for a tail-biting code's light paths, or None if sizing it costs too much."""
    search = LightSearch(Frame(block.encoder, TAIL_BITING, steps=block.sections * block.encoder.period), limit)
    size = _search_size(search, seconds_to_beat, work)
    if size is None:
        return None
    return Plan(Method.LIGHT_WALKS, light_costs.light_search_cost(size, is_kept=False), partial(search.count, size))


def _count_rows_of_events(trellis: Trellis, sections: int, limit: int, work: Work) -> Counts:
    """Count a zero-tail code's words up to the weight `limit`, from its error events by weight and length."""
    trees = Trees(trellis)
    # An event of a minimal trellis gains weight at least once in memory + 1 sections, which bounds its length.
    longest = min(sections, (limit + 1) * (trellis.memory + 1))
    trees.events(max(1, limit - _PILOT_WEIGHT_GAP), work, longest)  # a trial, which improves the trees' estimates
    return rows_of_events(trees.events(limit, work, longest), sections, work)


def event_plan(block: BlockCode, limit: int) -> Plan | None:
    """Return the plan that builds a zero-tail code's light words from events, or None if it cannot hold this code."""
    trellis = trellis_of(block.encoder)
    if not can_pack(trellis) or limit > MAX_WEIGHT:
        return None
    return Plan(
        Method.EVENT_ROWS, Trees(trellis).cost(limit), partial(_count_rows_of_events, trellis, block.sections, limit)
    )


def light_plans(block: BlockCode, limit: int, seconds_to_beat: float, work: Work) -> list[Plan]:
    """Return the plans for light words that might beat another plan, which takes so many seconds."""
    is_minimal = not has_spare_states(block.code, block.as_entered)
    if seconds_to_beat < _QUICK_ENOUGH or 2 * limit > block.length or block.code.is_block:
        return []
    if (block.dual and not is_minimal) or not block.encoder.k:  # the searches need an encoder that has this trellis
        return []
    plan = None
    if block.termination == TAIL_BITING:
        plan = _tail_biting_plan(block, limit, seconds_to_beat, work)
    elif block.termination == SUBCODE and is_minimal and block.space.states >= _FEWEST_TREE_STATES:
        plan = event_plan(block, limit)
    return [plan] if plan else []


def inner_words(frame: Frame, limit: int, work: Work) -> LightList:
    """Return the inner code's nonzero paths up to the weight `limit`. The list is cached, and serves every CRC."""
    return cached(light_list, replace(frame, crc=None), limit, work=work)


def _listing_limit(inner: Frame, work: Work) -> int:
    """Raise the weight one by one until listing the inner code's words would no longer be quick."""
    limit = 0
    length = inner.steps // inner.code.period * inner.code.n
    while limit < length:
        search = LightSearch(inner, limit + 1)
        if search.sizing_cost().seconds > _QUICK_SIZING:
            break
        size = cached(LightSearch.size, search, work=work)
        if size.walks * inner.steps > _MOST_LISTED_STEPS or size.nodes > _MOST_NODES:
            break
        limit += 1
    return limit


def listing_limit(frame: Frame, work: Work) -> int:
    """Return the weight up to which the inner code's words can be listed quickly, in roughly a second or two.

    It is decided from counts and not from a clock, so that it is the same on every machine.
    """
    return cached(_listing_limit, replace(frame, crc=None), work=work)


def count_by_sieve(frame: Frame, limit: int, work: Work) -> Counts:
    """Count the paths of each weight up to `limit` that pass the CRC, by testing each light path of the inner code."""
    words = inner_words(frame, limit, work)
    syndromes = syndrome_table(frame)
    counts = np.zeros(limit + 1, object)
    for weight in range(limit + 1):
        work.check()
        counts[weight] = words.count_passing(syndromes, weight)
    counts[0] += 1  # the zero path, which the list leaves out
    return counts


def count_by_listing(frame: Frame, limit: int, work: Work) -> Counts:
    """Count the words of each weight up to `limit` that pass the CRC, by listing all combinations of a basis."""
    field = frame.code.field
    _, words = path_basis(frame)
    generator, _ = linear.echelon(field, words)
    return list_weights(field, generator, work)[: limit + 1]


def crc_plans(block: BlockCode, limit: int, work: Work) -> list[Plan]:
    """Return the plans for counting a block code with a CRC, up to the weight `limit`."""
    frame = block.frame()
    dimension = dimensions(frame).words
    listing = IMPOSSIBLE
    if dimension <= MAX_BITS:
        listing = costs.listing_cost(frame.code.q, dimension, block.length, frame.code.memory)
    plans = [
        Plan(Method.LISTING, listing, partial(count_by_listing, frame, limit)),
        Plan(Method.SIGNS, signed_cost(frame, limit), partial(count_by_signs, frame, limit)),
    ]
    seconds_to_beat = min(plan.cost.seconds for plan in plans)
    if seconds_to_beat <= _QUICK_ENOUGH or 2 * limit > block.length:
        return plans
    size = _search_size(LightSearch(replace(frame, crc=None), limit), seconds_to_beat, work)
    if size is not None:
        cost = light_costs.light_search_cost(size, is_kept=True).plus(light_costs.sieve_cost(size))
        plans.append(Plan(Method.LIGHT_WALKS, cost, partial(count_by_sieve, frame, limit)))
    return plans
