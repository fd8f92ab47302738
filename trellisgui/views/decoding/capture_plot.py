"""Builds the view "Fit along a capture": where in a received stream a code explains the symbols.

The stream is decoded in short bins, and the plot shows the share of each bin's symbols that decoding changes. In a
burst of signal that share is near the channel's error rate. In noise it is what separates random symbols from their
nearest codeword. `capture_findings.py` does the measuring, and its Findings hold the result. A view's builder turns the
Document, which holds the user's codes and settings, into a Sheet: a figure or a table with its notes.
"""

import math
from dataclasses import replace
from itertools import groupby

from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, Chart, Rule, Series
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, hint, warning
from trellisgui.graphics.table import Cell, Column, Table
from trellisgui.graphics.text.rich import plain
from trellisgui.identification.match import Fit
from trellisgui.views.decoding.capture_findings import Findings, findings_of
from trellisgui.views.decoding.capture_gestures import StretchInViterbi
from trellisgui.views.decoding.capture_wording import caption_remarks, caption_title, code_name, open_questions
from trellisgui.views.decoding.wording import count_text

_X_TITLE = plain("symbol of the stream")
_Y_TITLE = plain("symbols changed, %")
_EMPTY_CHART = Chart(Axis(_X_TITLE, whole=True), Axis(_Y_TITLE), ())
_COLUMNS = Column(plain("symbol")), Column(plain("share changed")), Column(plain("burst"))
_HEADROOM = 1.45  # times the highest point, which leaves room for the legend
_BAND_SIZE = 4.0  # times the width of a curve
_SHORT_BAND_SIZE = 2.2  # times the size of a mark
_BAND_TINT = 0.45
_NO_CAPTURE = "This document holds no capture. Drop a file of received samples on the window."


def capture_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Plot the fit along the capture, with a band under each burst."""
    if document.capture is None:
        return Sheet(_EMPTY_CHART, notes=(warning(_NO_CAPTURE),))
    findings = findings_of(document, work)
    notes = [Note(plain(doubt), "warning") for doubt in findings.doubts]
    notes += [Note(plain(sentence), "omission") for sentence in findings.skipped]
    if findings.fit is None:
        return Sheet(_EMPTY_CHART, notes=tuple(notes))
    if page.is_screen:
        notes += [Note(plain(sentence)) for sentence in open_questions(findings)]
        notes.append(hint("The curve counts the symbols that decoding changes. Click it to follow the decoder there."))
    else:
        notes += [Note(plain(sentence), "remark") for sentence in caption_remarks(findings)]
    return Sheet(_chart(findings, findings.fit), notes=tuple(notes), title=plain(caption_title(findings)))


def _measured_bins(fit: Fit) -> list[tuple[int, float]]:
    """Return the place and the share of changed symbols of each bin, without the marks of skipped parts."""
    return [(place, rate) for place, rate in zip(fit.places, fit.error_rates, strict=True) if not math.isnan(rate)]


def _count_parts(fit: Fit) -> int:
    """Return the number of separate parts of the stream in which the fit was measured."""
    return sum(not is_gap for is_gap, _ in groupby(fit.error_rates, math.isnan))


def _chart(findings: Findings, fit: Fit) -> Chart:
    """Return the plot. If parts of the stream were skipped, its bins are marks, so that no line crosses a gap."""
    measured = _measured_bins(fit)
    places = [place for place, _ in measured]
    percentages = [100 * rate for _, rate in measured]
    is_line = len(measured) == len(fit.places) > 1
    stretches = findings.bursts or ((findings.whole,) if findings.whole else ())
    curve = Series(
        "fit",
        plain(code_name(findings.code)),
        places,
        percentages,
        "blue",
        dash=0 if is_line else None,
        marker=None if is_line else "circle",
        exact=[f"{percentage:.1f} %" for percentage in percentages],
        link=StretchInViterbi(findings.code, stretches),
    )
    series = [curve]
    if findings.bursts:
        ends = [end for burst in findings.bursts for end in (burst.start, burst.stop)]
        means = [100 * burst.error_rate for burst in findings.bursts for _ in range(2)]
        legend = plain("mean in the burst")
        band = Series("bursts", legend, ends, means, "gold", size=_BAND_SIZE, tint=_BAND_TINT, is_paired=True)
        if findings.is_sampled:  # in so long a stream, a band would be too short to see
            band = replace(band, dash=None, marker="square", size=_SHORT_BAND_SIZE)
        series.append(replace(band, link=curve.link))
    top = _HEADROOM * max(100 * fit.noise_rate, *percentages, 1)
    x_title = _X_TITLE
    if findings.is_sampled:
        x_title += plain(f", sampled at {count_text(_count_parts(fit), 'place')}")
    x = Axis(x_title, whole=True, low=0, high=findings.length)
    y = Axis(_Y_TITLE, low=-top / 20, high=top)  # a little under zero, so that the frame hides no clean burst
    return Chart(x, y, tuple(series), (Rule("noise", 100 * fit.noise_rate, plain("noise"), vertical=False),))


def capture_table_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    """Tabulate the plot's bins, each with the number of the burst that it lies in."""
    if document.capture is None:
        return Sheet(table=Table(_COLUMNS, []), notes=(warning(_NO_CAPTURE),))
    findings = findings_of(document, work)
    rows: list[tuple[Cell, ...]] = []
    if findings.fit:
        for place, rate in _measured_bins(findings.fit):
            numbers = (number for number, burst in enumerate(findings.bursts, 1) if burst.start <= place < burst.stop)
            rows.append((place, rate, next(numbers, None)))
    notes = [Note(plain(doubt), "warning") for doubt in findings.doubts]
    notes += [Note(plain(sentence)) for sentence in (*findings.skipped, *caption_remarks(findings))]
    return Sheet(table=Table(_COLUMNS, rows), notes=tuple(notes))
