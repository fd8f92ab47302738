"""Highlighted paths get the names, bands and notes that describe them truly. The code is mostly (7, 5)."""

import pytest

from tests.views.documents import document
from tests.views.test_rules import texts
from trellisgui.analysis.light_paths import LightPath, LightPaths
from trellisgui.codes.trellis import Branch
from trellisgui.document.view import Selection
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import one_side
from trellisgui.views.paths.highlighted_paths import (
    HighlightedPath,
    distance_notes,
    highlighted_light_paths,
    light_notes,
    selected_paths,
    visited_states,
)
from trellisgui.views.paths.path_bands import bands_for

SIDE = one_side(document("(7, 5)"))


def walk(bits, start=0):
    return tuple(SIDE.trellis.walk(start, [(int(bit),) for bit in bits]))


def path(bits, name="p", start=0, time=0, **flags):
    return HighlightedPath(dict(enumerate(walk(bits, start), time)), name, name, f"part/{name}", **flags)


@pytest.mark.parametrize(("bits", "start", "continues"), [("100", 0, True), ("10", 0, False), ("01", 1, False)])
def test_only_a_path_from_zero_to_zero_is_continued_by_zeros(bits, start, continues):
    continued = path(bits, start=start, time=2).continued_by_zeros()
    assert continued.branch_at(0, SIDE) == (Branch(0, (0,), (0, 0), 0) if continues else None)
    assert continued.branch_at(3, SIDE) == walk(bits, start)[1]


def test_visited_states_come_in_order_of_arrival():
    assert visited_states([path("0", start=3), path("10")]) == [3, 2, 0, 1]


@pytest.mark.parametrize(
    ("bits", "kind", "name", "description"),
    [
        ("1100", "weight", "", "path of weight 6"),
        ("1100", "input", "", "path of input 1100"),
        ("1100", "input", "sent", "sent, weight 6"),
        ("1" + "0" * 24 + "1", "input", "", "path of input 1" + "0" * 24 + "1"),
        ("1" + "0" * 25 + "1", "input", "", "path of input 100…001"),
        ("1" * 27, "input", "", "path of input " + "1" * 26 + "…"),
    ],
)
def test_a_lone_path_is_described_by_its_name_input_or_weight(bits, kind, name, description):
    selection = Selection(kind, inputs=tuple((int(bit),) for bit in bits), name=name)
    (named,) = selected_paths(SIDE, Selected(walk(bits + "0"), time=3), [], selection)
    assert (named.description, named.part, named.is_current, min(named.branches)) == (description, "path/1", True, 3)


def test_inputs_of_several_symbols_are_set_apart_and_punctured_times_count_steps():
    text = "(7, 5)\npuncture: 11;10"
    selection = Selection("input", inputs=((1, 0), (1, 1)))
    for form, inputs, times in (("steps", "1011", [6, 7, 8, 9]), ("periods", "10 11", [3, 4])):
        side = one_side(document(text, punctured=form, as_entered=True))
        (named,) = selected_paths(side, Selected(tuple(side.trellis.walk(0, selection.inputs)), 3), [], selection)
        assert (named.description, list(named.branches)) == (f"path of input {inputs}", times)


def test_each_pair_of_paths_has_a_distance():
    """The outputs are 11 10 11 00, 11 01 01 11 and all zeros."""
    notes = distance_notes([path("1000", "a"), path("1100", "b"), path("0000", "c")])
    assert [(as_text(note.text), note.tone) for note in notes] == [
        ("a and b are at Hamming distance 5.", "plain"),
        ("a and c are at Hamming distance 5.", "plain"),
        ("b and c are at Hamming distance 6.", "plain"),
    ]
    (note,) = distance_notes([path("1", start=3), path("1", start=3, time=4)])
    assert (as_text(note.text), note.tone) == ("The two paths share no section.", "remark")


def test_a_light_path_is_named_by_its_input_with_what_else_sets_it_apart():
    paths = (LightPath(walk("100"), 2, 1200), LightPath(walk("1100"), 0, 2), LightPath(walk("00", 1)))
    named = highlighted_light_paths(SIDE, LightPaths(paths, 3, 6, 1203))
    assert [(each.description, each.part, min(each.branches)) for each in named] == [
        ("input 100…, weight 5 (1,200 shifts)", "light/1", 2),
        ("input 1100…, weight 6 (2 shifts)", "light/2", 0),
        ("input 000… from state 10, weight 3", "light/3", 0),
    ]


@pytest.mark.parametrize(("count", "bands", "notes"), [(11, 11, 1), (12, 0, 2)])
def test_more_than_eleven_light_paths_get_no_bands(count, bands, notes):
    light = LightPaths((LightPath(walk("100")),) * count, 5, 5, count)
    assert len(bands_for(highlighted_light_paths(SIDE, light), SIDE.ink)) == bands
    assert len(light_notes(light, "event", 0)) == notes


@pytest.mark.parametrize(
    ("shifts", "total", "sentence"),
    [
        ([1], 1, "The only codeword of weight 5 is highlighted."),
        ([1], 2, "The highlighted path is one of the 2 codewords of weight 5."),
        ([1, 1], 3, "The highlighted paths are 2 of the 3 codewords of weight 5."),
        ([4], 4, "The 4 codewords of weight 5 are shifts of the highlighted path."),
        ([4, 3], 9, "The highlighted paths are 2 of the 9 codewords of weight 5."),
    ],
)
def test_the_note_says_how_many_light_words_are_shown(shifts, total, sentence):
    light = LightPaths(tuple(LightPath(walk("100"), 0, count) for count in shifts), 5, 5, total)
    assert [as_text(note.text) for note in light_notes(light, "codeword", 5)] == [sentence]


@pytest.mark.parametrize(
    ("names", "is_light", "letters", "entries"),
    [
        (["x"], True, [""], ["x"]),
        (["x", "y"], False, ["", ""], ["x", "y"]),
        (["x", "y"], True, ["a", "b"], ["a: x", "b: y"]),
        (["path 1", "y", "path 3"], False, ["1", "b", "3"], ["path 1", "b: y", "path 3"]),
    ],
)
def test_bands_differ_in_hue_width_and_tint_and_many_have_letters(names, is_light, letters, entries):
    bands = bands_for([path("100", name, is_light=is_light) for name in names], "gold")
    assert [band.letter for band in bands] == letters
    assert [text for band in bands for text in texts(band.key_entry())] == entries
    assert len({"gold", *(band.ink for band in bands)}) == len(names) + 1
    assert [band.width for band in bands] == sorted({band.width for band in bands}, reverse=True)
    assert [band.tint for band in bands] == sorted({band.tint for band in bands})
