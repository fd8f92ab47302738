"""The editor shows a long puncturing pattern as a strip."""

import pytest
from PySide6.QtCore import QPoint

from trellisgui.views.catalogue import offered_in


@pytest.mark.slow
def test_a_long_pattern_is_a_strip_whose_cells_can_be_clicked(user):
    user.enter("(23, 35) puncture: 1110 for 50 steps")
    editor = user.window.editor.puncturing
    assert (editor.strip.isVisible(), editor.rows) == (True, [])
    assert editor.share.text() == "Sends 75 of 100: rate 0.667"
    assert "states" not in [kind.name for kind in offered_in("diagram", user.document)]
    user.click(editor.strip, QPoint(int(editor.strip.width() * 3.5 / 50), 17))
    assert user.document.code.puncture == ((1,) * 50, (1, 0, 1, 1) + (1, 0) * 23)
    user.enter("(23, 35) puncture: 1110")
    assert (editor.strip.isVisible(), len(editor.rows)) == (False, 2)
