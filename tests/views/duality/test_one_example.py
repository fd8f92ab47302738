"""The printed chain follows one branch of the dual through its first two links."""

import re

import pytest

from tests.views.documents import document, sheet
from trellisgui.graphics.shapes.drawing import Label
from trellisgui.graphics.text.rich import as_text


@pytest.mark.parametrize("code", ["(5,7)", "(13,17)", "(15,13)", "[1+D, 2+D] over GF(3)"])
def test_the_entry_that_is_multiplied_out_is_that_of_the_marked_branch(code):
    shapes = sheet("duality", document(code), width=252).figure.shapes
    text = "\n".join(as_text(shape.text) for shape in shapes if isinstance(shape, Label))
    branch = [re.search(rf"^{letter} = (\d+)$", text, re.MULTILINE)[1] for letter in ("t", "t′")]
    assert list(re.search(r"Λ⊥\((\d+), (\d+)\)", text).groups()) == branch
