"""The heat map of input and output weights agrees with its table."""

import re

from tests.views.documents import document, sheet
from tests.views.test_rules import of_type
from trellisgui.graphics.shapes.drawing import Node


def test_the_heat_map_has_a_cell_for_each_count():
    made = document("gsm", 9)
    tips = [node.tag.tip for node in of_type(sheet("input-output-map", made, 252).figure, Node) if node.tag]
    assert [tuple(map(int, re.findall(r"\d+", tip))) for tip in tips] == sheet("input-output", made).table.rows


def test_a_click_on_a_shared_cell_selects_the_least_weight_that_has_words_in_it():
    """The word of i ones has the weight 3i, so two of every three weights have no words."""
    tags = [node.tag for node in of_type(sheet("input-output-map", document("[1, 1, 1]", 40)).figure, Node) if node.tag]
    assert tags[1].tip == "weight 2 to 3, input weight 1: 40 codewords"
    assert [tag.source for tag in tags] == list(range(0, 121, 3))
