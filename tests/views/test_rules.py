"""The rules that every figure keeps, tried on the plain data."""

import numpy as np
import pytest

from tests.views.documents import document, said, sheet
from trellisgui import parse_code
from trellisgui.codes.minimal import trellis_of
from trellisgui.graphics.formats.printing import page_for, prepared
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.shapes.drawing import Drawing, Label, Line, Node
from trellisgui.graphics.shapes.geometry import box_to_boxes, box_to_segments, segments
from trellisgui.graphics.text.rich import as_text
from trellisgui.notation.library import library
from trellisgui.views.catalogue import KINDS

COLUMN = page_for(FigureSettings()).width
FIGURES = [kind.name for kind in KINDS.values() if kind.figure]
DRAWINGS = [kind.name for kind in KINDS.values() if kind.figure == "drawing"]
CONVOLUTIONAL = [entry for entry in library() if not entry.is_block]
ENTRIES = {entry.name: entry for entry in CONVOLUTIONAL if trellis_of(parse_code(entry.name)).states <= 64}
QUICK = ["forney-1", "802.11-3/4", "lte-turbo", "gf4"]


def of_type(drawing, kind):
    return [shape for shape in drawing.shapes if isinstance(shape, kind)]


def texts(drawing, part=""):
    return [as_text(label.text) for label in of_type(drawing, Label) if label.part.startswith(part)]


def assert_labels_are_clear(drawing):
    """A branch's label touches no other and no state, and a line of its own is clearly the nearest."""
    lines = [line for line in of_type(drawing, Line) if line.tag and line.tag.kind == "branch"]
    labels = [label for label in of_type(drawing, Label) if label.text]
    boxes = np.array([shape.bounds for shape in labels + [n for n in of_type(drawing, Node) if n.text or n.round]])
    pieces, owners = segments(lines)
    tags = [lines[owner].tag for owner in owners]
    for i, label in enumerate(labels):
        if label.tag and label.tag.kind == "branch":
            assert np.delete(box_to_boxes(label.bounds, boxes), i).min() > 0, as_text(label.text)
            distances, is_own = box_to_segments(label.bounds, pieces), np.array([tag == label.tag for tag in tags])
            near = np.sort(distances[is_own])
            others = distances[~is_own].min(initial=99)
            touching = {owner for owner, own, d in zip(owners, is_own, distances, strict=True) if own and d < 3.2}
            is_on_it = len(touching) > 1  # it breaks its line in two
            assert 0.1 < near[0] < 3.5, label.tag.tip
            assert others > (1.0 if is_on_it else near[0] + 2.5), label.tag.tip


def assert_key_lists_the_styles(drawing):
    """Dashes on branches are explained, and no style is explained that is not drawn."""
    drawn = {(line.ink, line.dash) for line in of_type(drawing, Line) if line.tag}
    drawn |= {(line.ink, 0) for line in of_type(drawing, Line) if line.tint < 1 and not line.group}  # bands
    keyed = {
        (line.ink, line.dash)
        for line in of_type(drawing, Line)
        if not line.tag and line.part.startswith(("input-", "symbol-", "light/", "path/"))
    }
    assert keyed <= drawn
    assert {(ink, dash) for ink, dash in drawn if dash and ink not in ("faint", "accent")} <= keyed


def assert_rules(kind, name):
    entry = ENTRIES[name]
    built = sheet(
        kind,
        document(name, entry.sections if kind != "input-output-map" else min(entry.sections, 24), entry.termination),
        COLUMN,
    )
    job = prepared(built.figure, FigureSettings())
    assert job.scale > 0.999 and job.height <= 4.5 * 72 and not job.warnings
    if not isinstance(built.figure, Drawing):
        return
    written = [shape for shape in built.figure.shapes if not isinstance(shape, Line) and shape.text]
    assert min(shape.size for shape in written) >= 6.5
    assert len([shape for shape in written if shape.part.startswith("caption/")]) != 1
    assert_labels_are_clear(built.figure)
    assert_key_lists_the_styles(built.figure)


@pytest.mark.parametrize("name", QUICK)
@pytest.mark.parametrize("kind", DRAWINGS)
def test_default_diagrams_keep_the_rules(kind, name):
    assert_rules(kind, name)


@pytest.mark.slow
@pytest.mark.parametrize("name", ENTRIES)
@pytest.mark.parametrize("kind", FIGURES)
def test_the_whole_library_keeps_the_rules(kind, name):
    assert_rules(kind, name)


@pytest.mark.parametrize("kind", ["trellis", "unrolled", "states", "ring", "transfer"])
def test_a_diagram_that_lacks_states_says_so(kind):
    built = sheet(kind, document("best-1/2-m9", 30, side="code", section_form="basis"), COLUMN)
    assert len({shape.tag.source for shape in built.figure.shapes if shape.tag}) < 256 and "Only" in said(built)
