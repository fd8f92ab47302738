"""What each computation is expected to cost. Every fitted constant of the engine stands here.

An estimate chooses among methods, decides whether to ask before long work, and refuses work past the memory budget.
It never changes a count, and it is good enough within a factor of two.

To refit, run `python3 packaging/bootstrap.py bench costs` on an idle machine. It prints estimated and measured time
for cases of each method, and beside each the constant that dominates it. Where the ratio is off by more than two in
all the cases of a constant, multiply it, and the others of its group, by that ratio. Sizes in bytes follow from the
arrays that a method holds; `bench large` prints peak memory to compare them with.

Times are seconds on one core. Most were fitted on a 2.0 GHz Intel Xeon with AVX-512. Those of light words, signed
counts and searches were set roughly, on an AMD EPYC about twice as fast, and the benchmark has no cases for them.
"""

import math
from typing import NamedTuple

from trellisgui.computing.work import CORES, IMPOSSIBLE, Cost

# Python's integers
INTEGER_BYTES = 48  # an integer's header, and the pointer to it
BITS_A_BYTE = 7  # of an integer's digits, which leave some bits unused
BITS_A_WORKING_BYTE = 3  # while an old and a new value are both alive

# Building a graph, and returning counts
GRAPH_SECONDS_AN_EDGE = 2.5e-7
GRAPH_BYTES_AN_EDGE = 130  # at the peak, while the arrays are built and sorted
SECONDS_A_RESULT = 1e-7

# Waiting for a kernel
FIRST_KERNEL_SECONDS = 0.5  # most of it imports numba
NEXT_KERNEL_SECONDS = 0.007

# The plain method
PLAIN_SECONDS_A_SECTION = 4e-6
PLAIN_SECONDS_AN_EDGE = 2.7e-7
PLAIN_SECONDS_A_BIT = 1.3e-10  # of the polynomial that crosses an edge

# Residues
JOBS_SECONDS = 2e-4  # to hand out the jobs and collect them
RESIDUE_SECONDS_AN_EDGE = 2e-8
RESIDUE_SECONDS_A_CELL = 3e-10  # of the row that crosses an edge
UNCACHED_SECONDS_A_CELL = 1.4e-9  # the same, once the rows no longer fit the processor's cache
CACHED_CELLS = 1e6
RESIDUE_BYTES_A_CELL = 20
RESIDUE_BYTES_AN_EDGE = 40
RESIDUE_BYTES_A_THREAD = 4e7  # mostly the table of least remaining weights
RESIDUE_BYTES_A_RESULT = 16  # for each modulus, and for each job under way
REMAINDER_SECONDS_A_PAIR = 9e-9  # of moduli, for each result of the Chinese remainder theorem
REMAINDER_EXTRA_PAIRS = 20  # what the conversion of one residue is worth

# Residues with states removed
COMPONENT_SHARE = 0.85  # an average component holds this, over the length of a register, of the graph
LIGHT_FRACTION = 0.2  # with a limit below this part of the heaviest walk, few starts have any walk to follow
SIEVE_SECONDS_AN_EDGE = 1e-9  # to find those starts
LIGHT_SECONDS_AN_EDGE = 4.5e-8  # to follow their walks, at LIGHT_FRACTION
LIGHT_EXPONENT = 14  # how steeply that falls with the limit

# Extrapolation
LAGRANGE_SECONDS_A_TERM = 1e-7
LAGRANGE_SECONDS_A_SQUARE_BIT = 2e-13

# Listing
MAX_ARRAY_SYMBOLS = 1 << 23  # numpy lists so many in one array, with no compiler
ARRAY_SECONDS_A_SYMBOL = 2e-9
ARRAY_BYTES_A_SYMBOL = 3
GENERATOR_SECONDS = 1e-3
GENERATOR_SECONDS_AN_ENTRY = 1e-6
GENERATOR_BYTES_AN_ENTRY = 20
BINARY_SECONDS_A_WORD = 2e-9
BINARY_SECONDS_A_SYMBOL = 1.5e-11
NONBINARY_SECONDS_A_WORD = 1.5e-8
NONBINARY_SECONDS_A_SYMBOL = 2e-9

# Light words, one by one
SIZING_SECONDS_AN_EDGE = 1.2e-8
SIZING_SECONDS_A_CELL = 5e-10
SEARCH_SECONDS_A_BRANCH = 1e-8
SLACK_SECONDS_AN_EDGE = 3e-9
SEARCH_SECONDS_A_STEP = 1.5e-8  # of a walk that is found
SIEVE_SECONDS_A_WALK = 1e-7
SIEVE_SECONDS_A_SHIFT = 4e-9

# Signed counts
SIGNED_SECONDS_AN_EDGE = 6e-9
SIGNED_SECONDS_A_CELL = 2e-10

# Searches
SIEVE_SECONDS_A_CANDIDATE = 2e-8
PROBE_SECONDS = 5e-9  # for each column
RANKED_SHARE = 1e-3  # of the candidates, which survive the probes
PATTERNS_RANKED = 0.1  # short inputs tell patterns apart less well
RANK_SECONDS = 3e-5
RANK_SECONDS_A_BRANCH = 4e-8
CRC_SECONDS = 3e-4  # for each candidate
CRC_SECONDS_A_SHIFT = 2e-5  # of the listing, which doubles with each check bit
NEIGHBOUR_SECONDS = 4e-3

# Events, weight by weight
WORD_TERMS = 30  # about so many terms of a spectrum fit machine words
EVENT_SECONDS_A_HOP = 2e-4
EVENT_SECONDS_AN_EDGE = 2e-7
LONG_EVENT_SECONDS_AN_EDGE = 8e-7  # with Python's integers
LONG_EVENT_SECONDS_A_BIT = 8e-10
HOPS_A_REGISTER_CELL = 1 / 6  # runs of edges of weight zero grow with the memory
EVENT_EXTRA_ARRAYS = 6  # beside one for each weight of an edge

# Events by BEAST
TREE_SECONDS_A_NODE = 6e-8
TREE_SECONDS_A_BRANCH = 6e-9
TREE_SECONDS_A_MEETING = 2e-9  # of a forward and a backward node in one state
TREE_BYTES_A_NODE = 36

# The MacWilliams transforms
MAX_SHIFTED_LENGTH = 512  # up to this length, a Taylor shift holds the interpreter for only milliseconds
SHIFT_SECONDS_A_PAIR = 2e-8  # of weights
SHIFT_SECONDS_A_BIT = 3e-11
HORNER_SECONDS_A_PAIR = 1.2e-7
HORNER_SECONDS_A_BIT = 9e-11
HORNER_SECONDS_A_SQUARE_BIT = 6e-15
TRANSFORM_BYTES_A_WEIGHT = 200
HWAM_TRANSFORM_SECONDS_A_PRODUCT = 6e-9
HWAM_TRANSFORM_BYTES = 1e8

# The other quantities
HWAM_BYTES_AN_ENTRY = 200
LEAST_WEIGHT_SECONDS_AN_EDGE = 3e-8
LEAST_WEIGHT_BYTES_AN_EDGE = 32
SECTIONS_TO_REPEAT = 10  # for each cell of the memory, until a map of least weights repeats
PERRON_SECONDS_AN_EDGE = 4e-5  # at one point, over all rounds of the iteration
PERRON_BYTES_AN_EDGE = 100
CLOSED_FORM_SECONDS = 7e-10  # times n·|S|⁴
CLOSED_FORM_BYTES = 1e7
PATH_SECONDS_A_SECTION = 3e-5
EVENT_SERIES_SECONDS_AN_EDGE = 2e-6
EVENT_SERIES_BYTES_AN_EDGE = 400
EVENT_PATH_SECONDS_AN_EDGE = 1e-8  # for each weight and each pass that settles its table
EVENT_PATH_BYTES_AN_EDGE = 50
PATH_SECONDS_A_BYTE = 1e-9  # of the polynomial that crosses an edge
PATH_BYTES_A_SECTION = 500
UNION_BOUND_SECONDS = 3e-6  # times the heaviest weight to the power 1.5
UNION_BOUND_BYTES_A_WEIGHT = 2000


class WalkSize(NamedTuple):
    """The measures of a count of walks that its cost depends on."""

    edges: float  # in one section
    sections: int  # of the longest walk
    passes: float  # through all the sections, each from other starts
    cells: float  # coefficients held for one stage
    mean_terms: float  # of a polynomial, over the steps
    bits: int  # of a count
    results: int  # counts returned


def plain_cost(size: WalkSize) -> Cost:
    an_edge = PLAIN_SECONDS_AN_EDGE + size.mean_terms * size.bits * PLAIN_SECONDS_A_BIT
    seconds = size.passes * size.sections * (size.edges * an_edge + PLAIN_SECONDS_A_SECTION)
    return Cost(seconds, size.cells * size.bits / BITS_A_WORKING_BYTE)


def graph_and_results_cost(size: WalkSize) -> Cost:
    """What every method of counting walks spends before and after."""
    seconds = size.edges * GRAPH_SECONDS_AN_EDGE + size.results * SECONDS_A_RESULT
    memory = size.edges * GRAPH_BYTES_AN_EDGE + size.results * (INTEGER_BYTES + size.bits / BITS_A_BYTE)
    return Cost(seconds, memory)


def passes_with_states_removed(states: int, k: int, memory: int) -> float:
    """How many whole graphs the components add up to. They shrink with the length of the registers."""
    share = min(1, COMPONENT_SHARE * max(1, k) / memory)
    return max(1, states * share)


def seconds_an_edge(size: WalkSize, layers: int) -> float:
    """For the kernels to carry one row of residues across one edge."""
    a_cell = RESIDUE_SECONDS_A_CELL if size.cells < CACHED_CELLS else UNCACHED_SECONDS_A_CELL
    return RESIDUE_SECONDS_AN_EDGE + size.mean_terms * layers * a_cell


def light_seconds_an_edge(fraction: float) -> float:
    """The same with states removed, under a limit that is this fraction of the heaviest walk, below LIGHT_FRACTION."""
    return SIEVE_SECONDS_AN_EDGE + LIGHT_SECONDS_AN_EDGE * (fraction / LIGHT_FRACTION) ** LIGHT_EXPONENT


def kernel_cost(size: WalkSize, moduli: int, layers: int, an_edge: float) -> Cost:
    """Of the jobs that count residues, shared among the cores."""
    threads = min(CORES, moduli * size.passes)
    seconds = moduli * size.passes * size.sections * size.edges * an_edge / threads
    a_thread = RESIDUE_BYTES_A_CELL * layers * size.cells + RESIDUE_BYTES_AN_EDGE * size.edges + RESIDUE_BYTES_A_THREAD
    return Cost(seconds, threads * a_thread + size.results * RESIDUE_BYTES_A_RESULT * (moduli + CORES))


def remainder_seconds(results: int, moduli: int) -> float:
    """Of the Chinese remainder theorem."""
    if moduli == 1:
        return 0
    return results * moduli * (moduli + REMAINDER_EXTRA_PAIRS) * REMAINDER_SECONDS_A_PAIR


def extrapolation_cost(results: int, samples: int, bits: int) -> Cost:
    a_term = LAGRANGE_SECONDS_A_TERM + bits**2 * LAGRANGE_SECONDS_A_SQUARE_BIT
    return Cost(results * samples * a_term, results * bits / BITS_A_WORKING_BYTE)


def listing_cost(q: int, dimension: int, length: int, memory: int) -> Cost:
    words = q**dimension
    if words * length <= MAX_ARRAY_SYMBOLS:
        listing = words * length * ARRAY_SECONDS_A_SYMBOL
    elif q == 2:
        listing = FIRST_KERNEL_SECONDS + words * (BINARY_SECONDS_A_WORD + length * BINARY_SECONDS_A_SYMBOL) / CORES
    else:
        a_word = NONBINARY_SECONDS_A_WORD + length * NONBINARY_SECONDS_A_SYMBOL
        listing = FIRST_KERNEL_SECONDS + words * a_word / CORES
    generator = GENERATOR_SECONDS + (length + memory) * (dimension + memory) * GENERATOR_SECONDS_AN_ENTRY
    generator_bytes = GENERATOR_BYTES_AN_ENTRY * length * (dimension + 3 * memory)
    return Cost(generator + listing, generator_bytes + ARRAY_BYTES_A_SYMBOL * MAX_ARRAY_SYMBOLS)


class LightSize(NamedTuple):
    """The measures of a search for light words."""

    nodes: float  # under the ceilings, from all starts
    walks: float  # that are found, each of which stands for several shifts
    starts: int
    states: int
    fan: int
    steps: int
    limit: int


def ones_a_walk(limit: int) -> int:
    """In a walk's input, generously."""
    return limit // 2 + 4


def light_sizing_cost(states: int, edges: int, steps: int, limit: int) -> Cost:
    seconds = 2 * steps * edges * (SIZING_SECONDS_AN_EDGE + limit * SIZING_SECONDS_A_CELL)
    return Cost(seconds, edges * GRAPH_BYTES_AN_EDGE + 8 * states * (limit + 1))


def light_search_cost(size: LightSize, is_kept: bool) -> Cost:
    blind = size.nodes * size.fan * SEARCH_SECONDS_A_BRANCH / min(CORES, size.starts)
    tables = size.starts * size.steps * size.states * size.fan * SLACK_SECONDS_AN_EDGE / min(CORES, size.starts)
    seconds = min(blind, tables) + size.walks * size.steps * SEARCH_SECONDS_A_STEP
    memory = CORES * 2 * size.steps * size.states + size.states * size.fan * GRAPH_BYTES_AN_EDGE
    if size.walks > 1e13 or (is_kept and size.walks * ones_a_walk(size.limit) > 1e9):  # its counters would overflow
        return IMPOSSIBLE
    return Cost(seconds, memory + is_kept * 4 * size.walks * (20 + 2 * ones_a_walk(size.limit)))


def sieve_cost(size: LightSize) -> Cost:
    return Cost(size.walks * (SIEVE_SECONDS_A_WALK + size.steps * SIEVE_SECONDS_A_SHIFT), 0)


def signed_walks_cost(passes: int, edges: int, states: int, limit: int, moduli: int) -> Cost:
    an_edge = SIGNED_SECONDS_AN_EDGE + limit * SIGNED_SECONDS_A_CELL
    return Cost(moduli * passes * edges * an_edge / CORES, CORES * 16 * states * (limit + 1))


def ranking_seconds(branches: int, starts: int, sections: int | None) -> float:
    """For the average candidate. Probes tell less about a terminated code, so more of them are ranked."""
    one = RANK_SECONDS + branches * RANK_SECONDS_A_BRANCH
    return RANKED_SHARE * (one if sections is None else 10 * one * max(sections, starts))


def sieving_cost(candidates: int, columns: int, probes: int, ranking: float, branches: int) -> Cost:
    seconds = (
        columns * probes * PROBE_SECONDS + candidates * (SIEVE_SECONDS_A_CANDIDATE + ranking / candidates**0.2) / CORES
    )
    return Cost(seconds, 2 * columns * probes + branches * (GRAPH_BYTES_AN_EDGE + 100 * CORES))


def pattern_search_cost(candidates: int, branches: int) -> Cost:
    seconds = candidates * PATTERNS_RANKED * (RANK_SECONDS + branches * RANK_SECONDS_A_BRANCH)
    return Cost(seconds, branches * (GRAPH_BYTES_AN_EDGE + 100 * CORES))


def crc_search_cost(degree: int, steps: int) -> Cost:
    return Cost(2**degree * (CRC_SECONDS + steps * CRC_SECONDS_A_SHIFT), 0)  # each listing is admitted by itself


def neighbours_cost(candidates: int, states: int, has_crc: bool) -> Cost:
    return Cost(candidates * NEIGHBOUR_SECONDS * (1 + min(states, 1 << 99) ** 0.3 / 8) * (30 if has_crc else 1), 0)


def events_cost(edges: int, q: int, k: int, n: int, memory: int, terms: int) -> Cost:
    """Of so many terms of a spectrum, counted weight by weight on the whole graph."""
    likely_distance = n * (memory / k + 1) / 2
    hops = (likely_distance + terms) * (1 + memory * HOPS_A_REGISTER_CELL)
    if terms < WORD_TERMS:
        an_edge = EVENT_SECONDS_AN_EDGE
        a_count = 8.0
    else:
        bits = terms * q.bit_length()
        an_edge = LONG_EVENT_SECONDS_AN_EDGE + bits * LONG_EVENT_SECONDS_A_BIT
        a_count = INTEGER_BYTES + bits / BITS_A_BYTE
    seconds = hops * (edges * an_edge + EVENT_SECONDS_A_HOP)
    return Cost(seconds, edges * (GRAPH_BYTES_AN_EDGE + (n + EVENT_EXTRA_ARRAYS) * a_count))


def trees_cost(nodes: float, fan: int, states: int) -> Cost:
    growing = nodes * (TREE_SECONDS_A_NODE + fan * TREE_SECONDS_A_BRANCH)
    joining = nodes**2 / states * TREE_SECONDS_A_MEETING
    return Cost(growing + joining, nodes * TREE_BYTES_A_NODE)


def transform_cost(length: int, q: int) -> Cost:
    """Of the MacWilliams transform of a block code's enumerator."""
    bits = length * q.bit_length()
    if length <= MAX_SHIFTED_LENGTH:
        a_pair = SHIFT_SECONDS_A_PAIR + bits * SHIFT_SECONDS_A_BIT
    else:
        a_pair = HORNER_SECONDS_A_PAIR + bits * HORNER_SECONDS_A_BIT + bits**2 * HORNER_SECONDS_A_SQUARE_BIT
    return Cost(length**2 * a_pair, length * (bits + TRANSFORM_BYTES_A_WEIGHT))


def hwam_transform_cost(states: int, fan: int, n: int) -> Cost:
    """Of the MacWilliams transform of a whole HWAM, with `fan` branches out of each state and n symbols on each."""
    products = states**3 * min(fan, states) * n
    return Cost(products * HWAM_TRANSFORM_SECONDS_A_PRODUCT, HWAM_TRANSFORM_BYTES)


def sections_until_repeat(power: int, memory: int) -> int:
    return min(power, SECTIONS_TO_REPEAT * (memory + 1))


def least_weights_cost(edges: int, rows: int, sections: int) -> Cost:
    memory = edges * (rows * LEAST_WEIGHT_BYTES_AN_EDGE + GRAPH_BYTES_AN_EDGE)
    return Cost(edges * rows * sections * LEAST_WEIGHT_SECONDS_AN_EDGE, memory)


def perron_cost(edges: int, points: int) -> Cost:
    return Cost(edges * points * PERRON_SECONDS_AN_EDGE, edges * points * PERRON_BYTES_AN_EDGE)


def closed_form_cost(states: int, n: int) -> Cost:
    return Cost(states**4 * n * CLOSED_FORM_SECONDS, CLOSED_FORM_BYTES)


def path_finder_cost(sections: int, states: int, edges: int, polynomial_bits: int) -> Cost:
    """Of the table that holds, for each section and state, the ways to finish as one polynomial."""
    size = INTEGER_BYTES + polynomial_bits / BITS_A_BYTE
    seconds = sections * (edges * size * PATH_SECONDS_A_BYTE + PATH_SECONDS_A_SECTION)
    return Cost(seconds, sections * (states * size + PATH_BYTES_A_SECTION) + 3 * edges * size)


def event_finder_cost(states: int, edges: int, memory: int, weight: int) -> Cost:
    """Of the table that holds, for each weight and state, the ways back to the zero state."""
    seconds = edges * weight * (memory + 1) * EVENT_PATH_SECONDS_AN_EDGE
    return Cost(seconds, edges * EVENT_PATH_BYTES_AN_EDGE + weight * states * INTEGER_BYTES)


def event_series_cost(edges: int, memory: int, terms: int) -> Cost:
    """Of following events by weight, input weight and length at once, in Python."""
    if edges > 10**9:
        return IMPOSSIBLE
    return Cost(edges * (memory + terms**3) * EVENT_SERIES_SECONDS_AN_EDGE, edges * terms * EVENT_SERIES_BYTES_AN_EDGE)


def union_bound_cost(heaviest: int) -> Cost:
    """Of one curve of a union bound, over the weights up to the heaviest."""
    return Cost(heaviest * math.sqrt(heaviest) * UNION_BOUND_SECONDS, heaviest * UNION_BOUND_BYTES_A_WEIGHT)
