"""Analyses of a dual, of an encoder that is not minimal, or up to a maximum weight, each against a second route."""

from tests import oracle
from trellisgui import parse_code
from trellisgui.analysis.enumerator import count_codewords
from trellisgui.analysis.light_paths import light_events
from trellisgui.analysis.light_plans import count_by_listing
from trellisgui.analysis.perron import log_root_series
from trellisgui.analysis.planner import Planner
from trellisgui.analysis.profile import parameters_of
from trellisgui.analysis.transfer import transfer_fraction, transfer_series
from trellisgui.codes.block import BlockCode
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import TAIL_BITING

RATE_THIRD = parse_code("[1+D, 1+D^2, 1+D+D^2]")


def test_the_dual_has_the_results_of_its_own_encoder(work):
    def results(code, dual):
        return (
            transfer_fraction(code, dual, work),
            transfer_series(code, dual, 2, work),
            log_root_series(code, dual, 4, work),
            light_events(code, dual, 4, work).total,
        )

    assert results(RATE_THIRD, True) == results(RATE_THIRD.dual(), False)


def test_the_parameters_are_those_of_the_minimal_encoder():
    assert parameters_of(parse_code("[1+D, 1+D^2]")) == (2, 2, 1, 1, 1)


def test_a_code_with_a_crc_and_its_dual_stop_at_the_maximum_weight(work):
    block = BlockCode(RATE_THIRD, 6, crc=Crc(0x7))
    dual = count_codewords(block.orthogonal(), 5, work)
    assert (dual.dimension, dual.counts) == (18 - 4, count_codewords(block.orthogonal(), None, work).counts[:6])
    assert tuple(count_by_listing(block.frame(), 9, work)) == count_codewords(block, None, work).counts[:10]


def test_listing_and_the_transform_count_words_up_to_the_maximum_weight(work):
    code = parse_code("[1+D, 1+D^2]")
    expected = oracle.distribution(oracle.codewords(code, 4, "tail-biting"), 8)[:6]
    space = BlockCode(code, as_entered=True).space
    planner = Planner(space, TAIL_BITING)
    plain_dual = Planner(space.orthogonal(), TAIL_BITING).direct(4, 8)[0]
    assert tuple(planner._listing(4, 5).run(work)) == expected
    assert tuple(planner._count_through(plain_dual, 5, work)) == expected
