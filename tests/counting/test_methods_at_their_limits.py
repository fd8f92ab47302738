"""Each counting method stays exact where its counts outgrow a word, or where one of its shortcuts does not apply."""

from itertools import islice

import numpy as np
import pytest

from tests import oracle
from trellisgui import parse_code
from trellisgui.codes.crc import Crc
from trellisgui.codes.frame import Frame
from trellisgui.codes.minimal import branch_space, trellis_of
from trellisgui.codes.termination import PROJECTION, SUBCODE, TAIL_BITING, TRUNCATED
from trellisgui.counting import events, light_costs, steps
from trellisgui.counting.characters import count_by_signs
from trellisgui.counting.codewords import codewords_from
from trellisgui.counting.compiled import ResidueJob, count_residues
from trellisgui.counting.graph import Graph, section_of
from trellisgui.counting.least_weights import least_bursts, least_by_depth
from trellisgui.counting.light_lists import LightSearch
from trellisgui.counting.packing import can_pack
from trellisgui.counting.plain import count_plainly
from trellisgui.counting.plans import Method
from trellisgui.counting.residues import WORD
from trellisgui.counting.routes import Routes
from trellisgui.counting.sweep import Sweep
from trellisgui.counting.walks import Walks

CODE = parse_code("(7, 5)")


def walks(text, termination, lengths, limit, marked=False):
    trellis = trellis_of(parse_code(text), as_entered=True)
    space = trellis.space(with_inputs=marked)
    section = section_of(space, trellis.k if marked else 0)
    return Walks(space, section, Routes(termination, marked=marked), lengths, limit)


def graph_of(text, split=True):
    return section_of(branch_space(parse_code(text)), split=split).graph()


@pytest.mark.parametrize(
    "question",
    [
        walks("[1, 1+D+D^2]", TRUNCATED, [20], 40),  # only its closed walks all have even weight
        walks("(7, 5)", TAIL_BITING, range(1, 21), 4),  # only its longer walks must all pass the zero state
        walks("[1, 1]", SUBCODE, [60], 6, marked=True),
    ],
)
def test_every_plan_gives_the_counts_of_the_plain_one(question, work):
    plain, *others = (plan.run(work).tolist() for plan in question.plans())
    assert others and all(counts == plain for counts in others)


@pytest.mark.parametrize(
    "question",
    [
        walks("[1, 1+D] over GF(16)", TRUNCATED, [6], 12),
        walks("[1, 1] over GF(251)", TRUNCATED, [12], 24),
        walks("[1] over GF(251)", TRUNCATED, [12], 4),
        walks("[D^3, D^3]", PROJECTION, [5], 0),
        walks("[1]", TRUNCATED, [16], 16, marked=True),
        walks("[1]", TRUNCATED, [400], 400, marked=True),
    ],
)
def test_no_count_has_more_bits_than_are_set_aside(question, work):
    sweep = question._sweep()
    assert count_plainly(sweep, work).max() < 2**sweep.bits


def test_a_start_without_light_long_walks_keeps_its_short_ones(work):
    sweep = Sweep(graph_of("ccsds"), Routes(TAIL_BITING), [2, 3, 24], limit=5, bits=20)
    job = ResidueJob(sweep, Method.STATES_REMOVED, range(64), WORD)
    assert count_residues(job, work.stop, np.zeros(1)).tolist() == count_plainly(sweep, work).tolist()


def test_signed_sums_may_outgrow_a_word_when_the_counts_do_not(work):
    counts = count_by_signs(Frame(parse_code("[1, 1+D]"), TAIL_BITING, Crc(0x61), steps=68), 136, work)
    assert counts.sum() == 2**62


@pytest.mark.parametrize(("text", "sections"), [("[D, D+D^2]", 4), ("[1] over GF(7)", 3), ("[1, 1+D] over GF(5)", 3)])
def test_each_codeword_is_listed_once(text, sections, work):
    code = parse_code(text)
    trellis = trellis_of(code, as_entered=True)
    found = [
        oracle.word_of(path)
        for weight in range(code.n * sections + 1)
        for path in codewords_from(trellis, sections, TRUNCATED, weight, 0, work)
    ]
    assert sorted(found) == sorted(oracle.codewords(code, sections, "truncated"))


def test_events_leave_machine_words_before_many_branches_overflow_them(monkeypatch, work):
    graph = graph_of("[1, 1+D] over GF(61)")
    terms = list(islice(events.events_by_weight(graph, work), 30))
    monkeypatch.setattr(events, "_SAFE_COUNT", 0)  # Python's integers from the start
    assert terms == list(islice(events.events_by_weight(graph, work), 30))
    assert terms[-1].events > 2**64


def test_parallel_branches_count_towards_the_in_degree():
    assert graph_of("[1, 2] over GF(7)").in_degree == 7


def test_a_graph_with_a_state_that_cannot_be_reached_is_not_halved():
    assert graph_of("[1, 1]").halved().weight.tolist() == [0, 1]
    loops = np.arange(2)  # two states, each with only a loop of weight 2
    apart = Graph(np.array([0, 2]), np.arange(3), loops, np.full(2, 2), np.zeros(2, int), np.ones(2, int), 1)
    assert apart.halved() is None


def test_a_parallel_branch_at_the_zero_state_is_a_burst_of_one_section(work):
    assert least_bursts(graph_of("[1, 1, 0; 0, 1+D, D]", split=False), 0, work) == [2]


def test_column_distances_do_not_depend_on_how_a_section_is_cut(work):
    text = "(23, 35)\npuncture: 1010;1101"
    assert graph_of(text).period > 1
    assert least_by_depth(graph_of(text), 6, work) == least_by_depth(graph_of(text, split=False), 6, work)


def test_a_search_tries_every_start_when_there_are_more_starts_than_jobs(work):
    code = parse_code("ccsds")
    search = LightSearch(Frame(code, TAIL_BITING, steps=7), 14)
    assert tuple(search.count(search.size(work), work)) == oracle.distribution(
        oracle.codewords(code, 7, "tail-biting"), 14
    )


def test_a_search_is_repeated_if_only_the_room_for_its_inputs_is_too_small(monkeypatch, work):
    search = LightSearch(Frame(CODE, SUBCODE, steps=20), 9)
    roomy = search._job(np.zeros(1, np.int64), 1000, work.stop, np.zeros(1))
    monkeypatch.setattr(light_costs, "ones_a_walk", lambda limit: 1)
    tight = search._job(np.zeros(1, np.int64), len(roomy.walks), work.stop, np.zeros(1))
    assert len(roomy.ones) > len(roomy.walks)
    assert (tight.walks.tolist(), tight.ones.tolist()) == (roomy.walks.tolist(), roomy.ones.tolist())


@pytest.mark.parametrize(("outputs", "fits"), [(63, True), (64, False)])
def test_inputs_and_outputs_share_one_packed_word(outputs, fits):
    assert can_pack(trellis_of(parse_code(f"[1+D{', 1' * (outputs - 1)}]"))) == fits


@pytest.mark.parametrize(("most", "fits"), [(16, True), (15, False)])
def test_the_tables_of_all_phases_count_towards_the_limit(most, fits, monkeypatch):
    monkeypatch.setattr(steps, "MAX_BRANCHES", most)
    assert steps.has_tables(parse_code("(7, 5)\npuncture: 10;11")) == fits


def test_the_tail_of_a_recursive_encoder_cancels_the_feedback():
    """The feedback 1 + D + D² adds both cells, so the input must be their sum."""
    is_emptying = steps.steps_of(parse_code("[1, (1+D^2)/(1+D+D^2)]")).is_emptying
    assert np.argwhere(is_emptying).tolist() == [[0, 0], [1, 1], [2, 1], [3, 0]]
