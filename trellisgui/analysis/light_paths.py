"""Collect the lightest error events or codewords as paths, for the diagram that draws them on a trellis.

"Light" means of low Hamming weight. An error event is a path that leaves the zero state and ends at its first return. A
block code holds the same shape at many times, so codewords that are shifts of one another form a class, and one path is
drawn for each class. The totals are exact even where only some of the paths are listed.

A path is a sequence of branches, one for each section, and the zero path stays in state 0 with zero input.
`block.keeps_every_path` is false if the block has an outer CRC. The termination's end "same" means tail-biting.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from trellisgui.analysis.block_words import word_paths
from trellisgui.analysis.crc_words import passing_paths
from trellisgui.analysis.enumerator import count_codewords
from trellisgui.analysis.spectrum import count_events
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import dual_trellis, has_spare_states, trellis_of
from trellisgui.codes.trellis import Branch, Trellis
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.counting.codewords import codewords_from
from trellisgui.counting.event_paths import events_from

MAX_PATHS = 400  # the most paths that a result lists

# Listing every word is affordable up to these sizes. Past them, the classes are taken from the error events.
_MAX_LISTED_BRANCHES = 40_000  # in all the listed words together
_MAX_TABLE_BRANCHES = 2_000_000  # visited to build the tables of counts from which the words are listed


class LightPath(NamedTuple):
    """A LightPath is one error event, or one codeword that stands for its class of shifts."""

    branches: tuple[Branch, ...]  # without the branches of the zero path before and after them
    time: int = 0  # the section of the first branch
    shifts: int = 1  # how many words it stands for

    @property
    def weight(self) -> int:
        """Return the Hamming weight of the path's output."""
        return sum(branch.weight for branch in self.branches)


class LightPaths(NamedTuple):
    """These are the paths to draw, with the numbers that say how complete the list is."""

    paths: tuple[LightPath, ...]  # the lightest first, and of those the shortest
    least: int  # the weight of the lightest
    most: int  # the weight up to which they were sought
    total: int  # the number of events or words up to that weight, including those that are not listed

    @property
    def listed(self) -> int:
        """Return the number of events or words that the listed paths stand for."""
        return sum(path.shifts for path in self.paths)


def _in_order(paths: Sequence[LightPath]) -> tuple[LightPath, ...]:
    """Sort paths by weight, length, time and input, and keep the first MAX_PATHS."""
    ordered = sorted(paths, key=lambda p: (p.weight, len(p.branches), p.time, [b.input for b in p.branches]))
    return tuple(ordered[:MAX_PATHS])


def light_events(code: Code, dual: bool, up_to: int, work: Work) -> LightPaths:
    """List the error events of the code or its dual up to the weight `up_to`, on a minimal trellis.

    The events at the free distance are sought even if `up_to` is less than that. At most MAX_PATHS are listed.
    """
    trellis = dual_trellis(code) if dual else trellis_of(code)
    first_term = cached(count_events, code, 1, dual, work=work)
    least = first_term.free_distance
    most = max(least, up_to)
    paths = list[LightPath]()
    counts = cached(count_events, code, most - least + 1, dual, work=work).events
    for weight, count in enumerate(counts, least):
        if wanted := min(count, MAX_PATHS - len(paths)):
            paths += [LightPath(tuple(path)) for path in events_from(trellis, weight, first=0, count=wanted, work=work)]
    return LightPaths(_in_order(paths), least, most, sum(counts))


def block_paths(
    trellis: Trellis, block: BlockCode, weight: int, first: int, count: int, work: Work
) -> Iterator[list[Branch]]:
    """Return the paths of up to `count` codewords of this weight, after skipping `first` of them."""
    if not block.keeps_every_path:
        return passing_paths(block, weight, first, count, work)
    if block.is_one_word:
        return iter(word_paths(trellis, block, weight, first, count, work))
    return islice(codewords_from(trellis, block.sections, block.termination, weight, first, work), count)


def next_weight_limit(block: BlockCode, limit: int) -> int:
    """Return the next maximum weight to try, when no nonzero word was found up to `limit`."""
    if block.keeps_every_path:
        return limit + limit // 2
    return limit + 1  # the words are then listed one by one, and each unit of weight multiplies the work


def _active_times(path: Sequence[Branch]) -> list[int]:
    """Return the sections in which a path differs from the zero path, in a state or in its input."""
    return [time for time, branch in enumerate(path) if branch.source or branch.target or any(branch.input)]


def _class_of(path: Sequence[Branch], is_cyclic: bool) -> LightPath:
    """Return the representative of a nonzero codeword's class, which is the same for all of its shifts."""
    if is_cyclic:
        return _shortest_rotation(path)
    active = _active_times(path)
    branches = tuple(path[active[0] : active[-1] + 1])
    if path[-1].target != 0:  # the end of the block cuts this path off, so it cannot be moved to an earlier time
        return LightPath(branches, active[0])
    return LightPath(branches)


def _shortest_rotation(path: Sequence[Branch]) -> LightPath:
    """Rotate a tail-biting path so that it ends in the longest possible run of zero branches, and cut that run off.

    Ties go to the lowest start state, and then to the branches that sort first.
    """
    active = _active_times(path)
    rotations = []
    # A rotation that begins at one active section ends at the active section before it, read round the circle.
    for first, last in zip(active, active[-1:] + active[:-1], strict=True):
        length = (last - first) % len(path) + 1
        rotations.append((length, path[first].source, first))
    best_length, best_source, _ = min(rotations)
    best_times = [first for length, source, first in rotations if (length, source) == (best_length, best_source)]
    return LightPath(min((*path[first:], *path[:first])[:best_length] for first in best_times))


def _listed_classes(trellis: Trellis, block: BlockCode, weight: int, count: int, work: Work) -> list[LightPath]:
    """List all `count` codewords of one weight, and group them into classes of shifts."""
    words = block_paths(trellis, block, weight, first=0, count=count, work=work)
    classes = Counter(_class_of(word, block.termination.end == "same") for word in words)
    return [path._replace(shifts=shifts) for path, shifts in classes.items()]


def _passing_classes(trellis: Trellis, block: BlockCode, counts: dict[int, int], work: Work) -> list[LightPath]:
    """Group the words that pass a CRC into classes of shifts, given how many words each weight has.

    Only some shifts of a word pass, so a class is drawn at the time of one that does, and if possible one that does
    not wrap round. Where the words are very many, only the first of each weight are listed.
    """
    words_per_weight = _MAX_LISTED_BRANCHES // block.sections // max(1, len(counts))
    members = dict[LightPath, list[LightPath]]()
    for weight, count in counts.items():
        for word in block_paths(trellis, block, weight, first=0, count=min(count, words_per_weight), work=work):
            active = _active_times(word)
            placed = LightPath(tuple(word[active[0] : active[-1] + 1]), active[0])
            members.setdefault(_class_of(word, block.termination.end == "same"), []).append(placed)
    classes = []
    for paths in members.values():
        shortest = min(paths, key=lambda path: (len(path.branches), path.time))
        classes.append(shortest._replace(shifts=len(paths)))
    return classes


def _classes_of_events(block: BlockCode, most: int, work: Work) -> list[LightPath]:
    """Return the classes of the words that consist of one error event of weight up to `most`.

    In a long block these are nearly all the light words. An event of L sections has N shifts in a tail-biting block,
    and N − L + 1 in any other. The list is empty if the block lies on a trellis that is not minimal.
    """
    if has_spare_states(block.code, block.as_entered):  # the events lie on the minimal trellis, and not on this one
        return []
    classes = []
    for event in cached(light_events, block.code, block.dual, most, work=work).paths:
        if event.weight > most or len(event.branches) > block.sections:
            continue
        shifts = block.sections
        if block.termination.end != "same":
            shifts -= len(event.branches) - 1
        classes.append(event._replace(shifts=shifts))
    return classes


def _can_list(trellis: Trellis, block: BlockCode, words: int) -> bool:
    """Tell whether it is affordable to list so many of the block's words one by one."""
    start_states = trellis.states if block.termination.end == "same" else 1
    table_branches = start_states * trellis.states * trellis.fan * block.sections
    return words * block.sections <= _MAX_LISTED_BRANCHES and table_branches <= _MAX_TABLE_BRANCHES


def light_words(block: BlockCode, up_to: int, work: Work) -> LightPaths:
    """List the block's nonzero codewords up to the weight `up_to`, with one path for each class of shifts.

    The words at the minimum distance are sought even if `up_to` is less than that. The list can be incomplete. It has
    at most MAX_PATHS paths, and where the words are too many to list, it holds only the single error events, or with a
    CRC only the first words of each weight.
    """
    trellis = dual_trellis(block.code) if block.dual else trellis_of(block.code, block.is_entered)
    limit = max(up_to, 2 * block.code.n)  # a first guess, which is raised until a nonzero word is found
    enumerator = count_codewords(block, limit, work)
    while enumerator.dimension and enumerator.minimum_distance is None:
        limit = next_weight_limit(block, limit)
        enumerator = count_codewords(block, limit, work)
    least = enumerator.minimum_distance or 0
    most = max(least, min(up_to, block.length))
    counts = {weight: count for weight, count in enumerate(enumerator.counts[: most + 1]) if weight and count}
    total = sum(counts.values())
    if not block.keeps_every_path:
        paths = _passing_classes(trellis, block, counts, work)
    elif block.is_one_word:  # such a word has no shifts
        paths = []
        for weight, count in counts.items():
            if wanted := min(count, MAX_PATHS - len(paths)):
                paths += [LightPath(tuple(path)) for path in block_paths(trellis, block, weight, 0, wanted, work)]
    elif _can_list(trellis, block, total):
        paths = []
        for weight, count in counts.items():
            paths += _listed_classes(trellis, block, weight, count, work)
    else:
        paths = _classes_of_events(block, most, work)
    return LightPaths(_in_order(paths), least, most, total)
