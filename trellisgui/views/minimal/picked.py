"""Finds what the document's selection stands for on a minimal trellis.

The selection is what the user has clicked or typed. It describes a path on the encoder's own trellis, which
`common/selected_path.py` finds. That path's symbols are a codeword, which has one path on the minimal trellis too. So a
word stays selected when the user turns to another diagram, or reorders the symbols. `scene.py` defines a Scene, which
holds what the picture of the code or of its dual shows.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.codes.minimal import has_spare_states
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.document.view import Pick, Selection
from trellisgui.graphics.sheet import Note, remark, warning
from trellisgui.graphics.table import brief_markup
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.selected_path import selected
from trellisgui.views.common.shown_trellis import side_of
from trellisgui.views.minimal.scene import Scene, Word
from trellisgui.views.paths.highlighted_paths import HighlightedPath
from trellisgui.views.paths.path_bands import bands_for

_MOST_TERMS = 6  # of a sum of rows that a note writes out


class Picked(NamedTuple):
    """This holds a scene with the selection in it, the notes about that, and how many words can be shown in turn."""

    scene: Scene
    notes: tuple[Note, ...] = ()
    word_count: int | None = None


def _coefficients(scene: Scene, chosen: Selected) -> Matrix | None:
    """Return the coefficients of the word that a path spells, with zeros around it, or None if that is no codeword."""
    symbols = [symbol for branch in chosen.path for symbol in branch.output]
    first = chosen.time * len(chosen.path[0].output)
    if first + len(symbols) > scene.trellis.length:
        return None
    word = np.zeros(scene.trellis.length, np.uint8)
    word[first : first + len(symbols)] = symbols
    word = word[list(scene.arrangement.order)]
    coefficients = scene.trellis.coefficients(word)
    return coefficients if np.array_equal(scene.symbols_of(coefficients), word) else None


def _as_sum(scene: Scene, coefficients: Matrix) -> str:
    """Say of which rows a word is the sum, in markup."""
    terms = []
    for row in np.flatnonzero(coefficients):
        factor = "" if coefficients[row] == 1 else coefficients[row]
        terms.append(f"{factor}{scene.row_name(int(row))}")
    if not terms:
        return "the zero word"
    if len(terms) > _MOST_TERMS:
        return f"a sum of {len(terms)} rows"
    return f"${' + '.join(terms)}$"


def _with_bands(scene: Scene, found: Sequence[tuple[str, Matrix]]) -> Scene:
    """Put these named words into the scene, each with a band of its own look."""
    paths = []
    for number, (name, coefficients) in enumerate(found, 1):
        description = f"{name}, weight {np.count_nonzero(scene.symbols_of(coefficients))}"
        paths.append(HighlightedPath({}, name, description, f"path/{number}"))
    bands = bands_for(paths, scene.ink)
    words = [Word(coefficients, band._replace(letter="")) for (_, coefficients), band in zip(found, bands, strict=True)]
    return replace(scene, words=tuple(words))


def _with_state(scene: Scene, selection: Selection) -> Picked:
    """Select the paths through a clicked state. A state of the encoder has no depth, and is ignored."""
    depth = selection.time
    if not depth or depth not in scene.sectioned.cuts or selection.source >= scene.sectioned.states(depth):
        return Picked(scene)
    words = scene.trellis.field.order ** len(scene.trellis.rows)
    through = words // scene.sectioned.states(depth)
    text = f"The marked state lies on ${brief_markup(through)}$ of the ${brief_markup(words)}$ codewords."
    return Picked(replace(scene, state=(depth, selection.source)), (remark(text),))


def _path_of(document: Document, pick: Pick, work: Work) -> Selected:
    """Find the whole path of one pick on the encoder's trellis."""
    alone = document.with_selection(Selection(**vars(replace(pick, step=None))))
    return selected(alone, side_of(document, pick.dual), work)


def _kept_words(document: Document, scene: Scene, work: Work) -> list[tuple[str, Matrix]]:
    """Return the name and the coefficients of each path that the user has kept, if it is a codeword."""
    found: list[tuple[str, Matrix]] = []
    for pick in document.selection.kept:
        kept = _path_of(document, pick, work)
        if kept.path and (coefficients := _coefficients(scene, kept)) is not None:
            found.append((pick.name or f"word {len(found) + 1}", coefficients))
    return found


def with_selection(document: Document, scene: Scene, work: Work) -> Picked:
    """Put the selected state or word into the scene, with the words that the user kept for comparison."""
    selection = document.selection
    if selection.dual != scene.dual:
        return Picked(scene)
    lacks_encoder = not document.block.has_dual_trellis or has_spare_states(document.code, document.as_entered)
    if scene.dual and lacks_encoder and selection.is_path:
        return Picked(scene, (warning("The dual's words can be selected only without a CRC, on a minimal encoder."),))
    found = _kept_words(document, scene, work)
    scene = _with_bands(scene, found)
    if selection.kind == "state":
        return _with_state(scene, selection)
    if not selection.is_path:
        return Picked(scene)
    chosen = _path_of(document, selection.pick, work)
    notes = tuple(note for note in chosen.notes if note.is_warning or selection.kind in ("weight", "event"))
    coefficients = _coefficients(scene, chosen) if chosen.path else None
    if coefficients is None:
        return Picked(scene, notes or (warning("The selected path is no codeword, so this trellis lacks it."),))
    name = selection.name or (f"word {len(found) + 1}" if found else "word")
    scene = _with_bands(scene, [*found, (name, coefficients)])
    if selection.kind == "weight" and not found:
        scene = replace(scene, weight=int(np.count_nonzero(scene.symbols_of(coefficients))))
    subject = "The last word" if found else "The highlighted word"
    return Picked(scene, (*notes, remark(f"{subject} is {_as_sum(scene, coefficients)}.")), chosen.steps)
