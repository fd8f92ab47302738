"""What a reader learns from the names on the curves, the legend and the caption is true."""

import re
from dataclasses import replace
from functools import reduce
from itertools import combinations

import numpy as np
import pytest

from tests.views.documents import beside, document, said, sheet
from tests.views.error_rates.reading import names_on_curves, printed
from trellisgui.codes.crc import Crc
from trellisgui.document.points import Measured
from trellisgui.graphics.charts.free_space import covered_segments
from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.shapes.geometry import box_to_boxes, box_to_segments, point_to_segments
from trellisgui.graphics.text.rich import as_text
from trellisgui.simulation.tally import PRECISION

LAB = (Measured("lab", "awgn", "block", ((1.0, 0.1),)),)


def compared(texts, sections=24, **view):
    return reduce(beside, [document(text, sections, "subcode", **view) for text in texts])


def family(**view):
    return compared([f"best-1/2-m{memory}" for memory in range(2, 9)], 40, error="bit", uncoded="show", **view)


@pytest.mark.parametrize(
    ("made", "names"),
    [
        (compared(["5, 7", "[1+D^3+D^4, 1+D+D^2+D^4]", "133, 171"], 40), ["K = 3", "K = 5", "K = 7"]),
        (compared(["802.11", "802.11-3/4"]), ["rate 1/2, (48, 18)", "rate 3/4, (96, 66)"]),
        (
            compared(["5, 7", "[1, 1+D+D^2]", "13, 17"], 4),
            ["(5, 7), (8, 2) block", "(4, 7), (8, 2) block", "(13, 17), (8, 1) block"],
        ),
        (compared(["5, 7", "13, 15, 17"]), ["rate 1/2, K = 3", "rate 1/3, K = 4"]),
        (compared(["5, 7", "[1, 1+D+D^2]"]), ["(5, 7)", "(4, 7)"]),
        (compared(["gsm", "lte"]), ["GSM", "LTE"]),
        (
            beside(document("5, 7"), document("5, 7", termination="subcode")),
            ["tail-biting, (16, 8)", "zero-tail, (16, 6)"],
        ),
        (beside(document("5, 7"), document("13, 17"), "mine"), ["K = 3", "mine"]),
        (compared(["5, 7", "13, 17"], path_side="dual"), ["dual of K = 3", "dual of K = 4"]),
    ],
)
def test_names_say_what_differs_in_one_notation(made, names):
    assert [as_text(series.name) for series in sheet("bounds", made).figure.series] == names


@pytest.mark.parametrize("made", [compared(["5, 7", "133, 171"], error="bit", uncoded="show"), document("lte", 40)])
def test_each_name_leads_to_its_own_curve_and_covers_nothing(made):
    job = printed(made)
    assert job.layout.legend is None and len(job.layout.curve_names) == len(job.figure.series)
    curves = {f"series/{s.key}/label": covered_segments(job.figure, job.layout.frame, [s]) for s in job.figure.series}
    for label, arrow in job.layout.curve_names:
        gaps = {part: box_to_segments(label.bounds, pieces).min() for part, pieces in curves.items()}
        assert min(gaps.values()) > 0.5
        if arrow:
            assert box_to_boxes(label.bounds, np.array([arrow.points[0] * 2])) < 2
            shaft = np.linspace(*arrow.points, 60)
            for part in curves.keys() - {label.part}:
                assert point_to_segments(shaft[:, :1], shaft[:, 1:], curves[part]).min() > 1
            gaps = {part: point_to_segments(*arrow.points[-1], pieces).min() for part, pieces in curves.items()}
        own = gaps.pop(label.part)
        assert own < 3.5 and min(gaps.values()) > own + 2.5
    for first, second in combinations(job.layout.curve_labels, 2):
        assert box_to_boxes(first.bounds, np.array([second.bounds])) > 1


def test_named_curves_are_solid_and_those_in_a_legend_all_differ():
    assert [series.dash for series in printed(compared(["5, 7", "133, 171"])).layout.series] == [0, 0]
    listed = printed(family(figure={"legend": "below"})).layout
    assert len({series.dash for series in listed.series}) == 8 and listed.legend.series == list(listed.series)


def test_a_tight_family_gets_a_legend_in_order_and_the_uncoded_curve_is_not_called_a_bound():
    job = printed(family())
    assert [as_text(series.name) for series in job.layout.legend.series] == [f"K = {k}" for k in range(3, 10)]
    assert as_text(job.figure.y.label) == "bit error rate (codes: union bound)"
    assert "The uncoded curve is the exact error rate" in printed_remarks(family())
    assert as_text(printed(family().with_view(uncoded="hide")).figure.y.label) == "bit error rate, union bound"


def test_the_legend_says_once_what_the_dashes_of_named_curves_mean():
    made = compared(["5, 7", "133, 171"], error="bit", textbook="show")
    entries = [(as_text(series.name), series.ink, series.dash > 0) for series in printed(made).layout.legend.series]
    assert entries == [("union bound", "text", False), ("unterminated estimate", "text", True)]


def test_an_author_can_reword_and_restyle_a_named_curve():
    made = compared(["5, 7", "133, 171"], 40).with_edit(Edit("bounds", "series/code-1", "Voyager", dash=4))
    assert names_on_curves(made) == {"code-0": "K = 3", "code-1": "Voyager"}
    assert [series.dash for series in printed(made).layout.series] == [0, 4]


@pytest.mark.parametrize(
    ("made", "title"),
    [
        (document(), "Union bound and estimate of the block error rate"),
        (document(estimates="none", sphere_packing="show"), "Union bound and a lower bound on the block error rate"),
        (document(union="hide"), "Estimate of the block error rate"),
        (replace(document(estimates="none"), max_weight=6), "Estimate of the block error rate"),
        (compared(["5, 7", "13, 17"], error="bit"), "Union bounds on the bit error rate"),
        (document("gf3", estimates="none", error="bit"), "Union bound on the symbol error rate"),
        (document(estimates="none", path_side="dual"), "Union bound on the block error rate of the dual"),
        (document(simulate="all", down_to=1, union="hide"), "Simulation of the block error rate"),
    ],
)
def test_the_title_says_what_kinds_of_curve_are_drawn(made, title):
    assert as_text(sheet("bounds", made).title) == title


def test_no_decoder_is_claimed_for_the_users_own_points():
    def caption(made):
        return " ".join(as_text(note.text) for note in sheet("bounds", made).notes if note.is_printed)

    made = replace(document(estimates="none"), measured=LAB)
    assert caption(made) == "The bound assumes maximum-likelihood decoding on the Gaussian channel with BPSK."
    no_curve = replace(made.with_block(crc=Crc(0xB)).with_view(error="bit"), measured=(replace(LAB[0], error="bit"),))
    assert "Gaussian" in caption(no_curve) and "likelihood" not in caption(no_curve)


def test_a_code_and_its_reverse_are_said_to_share_a_curve():
    assert "The curves of (13, 17) and (15, 17) coincide." in said(
        sheet("bounds", compared(["13, 17", "15, 17", "5, 7"]))
    )
    assert "coincide" not in said(sheet("bounds", compared(["13, 17", "5, 7"])))


def printed_remarks(made):
    return " ".join(as_text(note.text) for note in sheet("bounds", made, 252).notes if note.is_printed)


def test_the_caption_says_that_blocks_of_unequal_size_are_compared():
    remarks = printed_remarks(compared(["802.11", "802.11-2/3"]))  # 24 and 48 inputs, less a tail of 6
    assert "carry 18 and 42 information bits and lose unequal shares of their rate to the tail, so the" in remarks
    assert "carry" not in printed_remarks(compared(["5, 7", "13, 17"]))


def test_the_caption_gives_each_estimate_its_factor_and_its_rate():
    remarks = printed_remarks(document("5, 7", 10, "subcode", error="bit", textbook="show", estimates="all"))
    assert "N times the union sum" in remarks and "input weights B_d, at rate 1/2." in remarks
    assert "For the terminated code, E_b/N_0 refers to the true rate 8/20." in remarks


def test_the_textbook_curve_takes_the_place_of_the_other_estimate():
    curves = sheet("bounds", document(error="bit", textbook="show")).figure.series
    assert [as_text(curve.name) for curve in curves] == ["union bound", "unterminated estimate"]


@pytest.mark.parametrize(("decades", "has_bars"), [(2, True), (8, False)])
def test_the_caption_speaks_of_bars_only_where_they_can_show(decades, has_bars):
    assert ("bars" in printed_remarks(document(simulate="all", error="bit", down_to=decades))) == has_bars


def test_the_caption_gives_the_method_and_the_precision_of_a_simulation():
    remarks = printed_remarks(document(simulate="all", down_to=4))
    assert "lowest points are simulated with importance sampling." in remarks
    assert 0 < int(re.search(r"within (\d+)\s% of the simulated rates", remarks)[1]) <= 100 * PRECISION
