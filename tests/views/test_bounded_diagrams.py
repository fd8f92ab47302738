"""No code makes a diagram grow without bound."""

import pytest

from tests.views.documents import document, sheet
from trellisgui import CodeError
from trellisgui.views.catalogue import kinds_in


@pytest.mark.parametrize(
    "text", ["umts", "cassini", "wspr", "dvb-7/8", "golay", "gf8", "[1]", "[1+D, 3+D] over GF(256)", "3, 5"]
)
@pytest.mark.parametrize("kind", kinds_in("diagram"), ids=lambda kind: kind.name)
@pytest.mark.slow
def test_any_code_gives_a_bounded_picture_or_a_reason(text, kind):
    try:
        drawing = sheet(kind.name, document(text, 40, as_entered=True)).figure
    except CodeError as error:
        assert "too" in str(error) or "budget" in str(error) or "can be drawn" in str(error)
    else:
        is_profile = kind.name == "minimal-trellis" and hasattr(drawing, "series")  # a plot replaces a huge trellis
        assert kind.figure != "drawing" or is_profile or 0 < len(drawing.shapes) < 12_000
