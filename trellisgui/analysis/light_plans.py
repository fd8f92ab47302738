"""The plans that find light words one by one, and those for a code with a CRC. They need an encoder."""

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
from trellisgui.counting import costs
from trellisgui.counting.beast import Trees
from trellisgui.counting.characters import count_by_signs, signed_cost
from trellisgui.counting.event_rows import rows_of_events
from trellisgui.counting.light_lists import MAX_WEIGHT, LightList, LightSearch, light_list, syndrome_table
from trellisgui.counting.listing import MAX_BITS, list_weights
from trellisgui.counting.packing import can_pack
from trellisgui.counting.plans import Method, Plan

_WORTH_A_LOOK = 0.25  # seconds of the best other plan
_SIZING_SHARE = 0.25  # of those seconds, that may go into sizing a search
_LONGEST_SIZING = 10  # seconds
_MOST_LISTED_STEPS = 1e8
_MOST_NODES = 2e10
_PILOT_SHORTFALL = 6  # in weight, of the small search that sizes the trees
_FEWEST_TREE_STATES = 1 << 12  # with fewer, the trees meet too often


def _size(search: LightSearch, rival: float, work: Work) -> costs.LightSize | None:
    """None where even the estimate is not worth its time."""
    sizing = search.sizing_cost()
    if sizing.seconds > min(_SIZING_SHARE * rival, _LONGEST_SIZING) or sizing.memory > work.budget:
        return None
    return cached(LightSearch.size, search, work=work)


def rotation_plan(block: BlockCode, limit: int, rival: float, work: Work) -> Plan | None:
    search = LightSearch(Frame(block.encoder, TAIL_BITING, None, block.sections * block.encoder.period), limit)
    if not (size := _size(search, rival, work)):
        return None
    return Plan(Method.LIGHT_WALKS, costs.light_search_cost(size, is_kept=False), partial(search.count, size))


def _count_rows(trellis: Trellis, sections: int, limit: int, work: Work) -> Counts:
    trees = Trees(trellis)
    # A minimal trellis has no longer silence than its memory.
    longest = min(sections, (limit + 1) * (trellis.memory + 1))
    trees.events(max(1, limit - _PILOT_SHORTFALL), work, longest)
    return rows_of_events(trees.events(limit, work, longest), sections, work)


def event_plan(block: BlockCode, limit: int) -> Plan | None:
    trellis = trellis_of(block.encoder)
    if not can_pack(trellis) or limit > MAX_WEIGHT:
        return None
    return Plan(Method.EVENT_ROWS, Trees(trellis).cost(limit), partial(_count_rows, trellis, block.sections, limit))


def light_plans(block: BlockCode, limit: int, rival: float, work: Work) -> list[Plan]:
    """Those worth weighing against a plan of so many seconds."""
    is_minimal = not has_spare_states(block.code, block.as_entered)
    if rival < _WORTH_A_LOOK or 2 * limit > block.length or (block.dual and not is_minimal) or not block.encoder.k:
        return []
    plan = None
    if block.termination == TAIL_BITING:
        plan = rotation_plan(block, limit, rival, work)
    elif block.termination == SUBCODE and is_minimal and block.space.states >= _FEWEST_TREE_STATES:
        plan = event_plan(block, limit)
    return [plan] if plan else []


def inner_words(frame: Frame, limit: int, work: Work) -> LightList:
    """One list serves every CRC."""
    return cached(light_list, replace(frame, crc=None), limit, work=work)


def _listing_limit(inner: Frame, work: Work) -> int:
    limit = 0
    while limit < inner.steps // inner.code.period * inner.code.n:
        search = LightSearch(inner, limit + 1)
        if search.sizing_cost().seconds > 1:
            break
        size = cached(LightSearch.size, search, work=work)
        if size.walks * inner.steps > _MOST_LISTED_STEPS or size.nodes > _MOST_NODES:
            break
        limit += 1
    return limit


def listing_limit(frame: Frame, work: Work) -> int:
    """The weight up to which listing takes a second or two. It goes by counts, to be the same on every machine."""
    return cached(_listing_limit, replace(frame, crc=None), work=work)


def count_by_sieve(frame: Frame, limit: int, work: Work) -> Counts:
    words, syndromes = inner_words(frame, limit, work), syndrome_table(frame)
    counts = np.zeros(limit + 1, object)
    for weight in range(limit + 1):
        work.check()
        counts[weight] = words.count_passing(syndromes, weight) + (weight == 0)
    return counts


def count_by_listing(frame: Frame, limit: int, work: Work) -> Counts:
    field = frame.code.field
    return list_weights(field, linear.echelon(field, path_basis(frame)[1])[0], work)[: limit + 1]


def crc_plans(block: BlockCode, limit: int, work: Work) -> list[Plan]:
    frame = block.frame()
    dimension = dimensions(frame).words
    listing = costs.listing_cost(2, dimension, block.length, frame.code.memory) if dimension <= MAX_BITS else IMPOSSIBLE
    plans = [
        Plan(Method.LISTING, listing, partial(count_by_listing, frame, limit)),
        Plan(Method.SIGNS, signed_cost(frame, limit), partial(count_by_signs, frame, limit)),
    ]
    rival = min(plan.cost.seconds for plan in plans)
    search = LightSearch(replace(frame, crc=None), limit)
    if rival > _WORTH_A_LOOK and 2 * limit <= block.length and (size := _size(search, rival, work)):
        cost = costs.light_search_cost(size, is_kept=True).plus(costs.sieve_cost(size))
        plans.append(Plan(Method.LIGHT_WALKS, cost, partial(count_by_sieve, frame, limit)))
    return plans
