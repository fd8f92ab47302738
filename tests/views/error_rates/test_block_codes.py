"""The plot of error rates has the right bounds for block codes, and says nothing that needs a convolutional code."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.decoding.test_block_codes import all_words, cyclic_code, random_code
from tests.views.documents import document, said, sheet
from trellisgui.analysis.block_input_weights import summed_input_weights
from trellisgui.codes.block import BlockCode
from trellisgui.computing.work import Work
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS


def compared(*documents):
    return replace(documents[0], codes=tuple(replace(each.listed, style=i) for i, each in enumerate(documents)))


@pytest.mark.parametrize(("n", "k", "q", "blocks"), [(14, 9, 2, 1), (9, 6, 3, 2), (8, 5, 4, 1), (9, 9, 2, 2)])
def test_input_weights_from_the_dual_are_those_of_the_list_of_words(n, k, q, blocks, monkeypatch):
    monkeypatch.setattr("trellisgui.analysis.block_input_weights._FEW_WORDS", 0)
    code, matrix = random_code(n, k, q)
    inputs, weights = (np.count_nonzero(rows, axis=1) for rows in all_words(code, matrix))
    if blocks == 2:
        inputs, weights = np.add.outer(inputs, inputs).ravel(), np.add.outer(weights, weights).ravel()
    limit = blocks * n - 3
    expected = np.bincount(weights, inputs, limit + 1)[: limit + 1]
    assert summed_input_weights(BlockCode(code, blocks), limit, Work()) == tuple(expected)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "octal"), [(63, "1701317"), (255, "267543")])
def test_half_of_the_inputs_of_a_long_bch_code_are_ones(n, octal):
    code = cyclic_code(n, octal)
    assert sum(summed_input_weights(BlockCode(code, 1), n, Work())) == code.k * 2 ** (code.k - 1)


@pytest.mark.parametrize(("error", "terms"), [("block", {2: 3}), ("bit", {2: (1 + 1 + 2) / 2})])
def test_a_block_code_has_its_union_bound_and_no_curve_from_a_spectrum(error, terms):
    made = document("[1, 1, 0; 0, 1, 1]", 1, error=error, textbook="show", estimates="all")
    built = sheet("bounds", made)
    (line,) = built.figure.series
    # At 0 dB and the rate 2/3, a word of weight w wins with the probability Q(√(4w/3)).
    assert 10 ** line.y[0] == pytest.approx(sum(a * math.erfc(math.sqrt(2 * w / 3)) / 2 for w, a in terms.items()))
    assert [as_text(column.title) for column in built.table.columns][1:] == ["union bound"]
    assert said(built).endswith("refers to the code rate 2/3.")
    offered = {option.key for option in KINDS["bounds"].options if option.matters(made)}
    assert not offered & {"textbook", "estimates", "terms"}


def test_block_codes_are_named_by_their_titles_or_sizes_and_may_differ_in_dimension():
    texts = ("hamming-7-4", "[1, 1, 0; 0, 1, 1]", "[1, 1, 1]", "[1, 1, 0]")
    built = sheet("bounds", compared(*(document(text, 1) for text in texts)))
    names = ["Hamming (7, 4)", "(3, 2) code", "(3, 1) code, no. 3", "(3, 1) code, no. 4"]
    assert [as_text(line.name) for line in built.figure.series] == names
    assert not [note for note in built.notes if note.tone == "warning"]


def test_exported_tables_keep_the_released_column_and_rows():
    made = document("matrix: [1, 1, 0, 1, 0; 0, 1, 1, 1, 1]", 1)
    table = sheet("bounds", made, 400).table
    assert as_text(table.columns[2].title) == "N × spectrum, estimate"
    assert [row[2].exponent for row in table.rows] == pytest.approx([row[1].exponent for row in table.rows])
    rows = [("states", 1), ("free distance", 3), ("dual's free distance", 2), ("termination", "tail-biting")]
    assert list(sheet("comparison", made, 400).table.rows[1:5]) == rows
