"""The sum that the picture of the paper's argument works out follows the pointer."""

from tests.gui.driver import wait_until
from tests.views.documents import document
from trellisgui.graphics.text.rich import as_text


def test_a_branch_stays_while_the_pointer_goes_to_the_other_side(start):
    user = start(document(result="duality"))
    canvas = user.result.canvas
    user.click(canvas, user.point_of(canvas, kind="link", source=1))
    before = user.document

    def sources():
        parts = ("link-1/sum/0/0", "link-1/sum/1/0")
        return [as_text(shape.text) for shape in canvas.enlargement if shape.part in parts]

    user.hover(canvas, kind="factor", dual=False, source=1)
    user.hover(canvas, kind="factor", dual=True, source=3)
    wait_until(lambda: sources() == ["s = 10", "t = 11"], seconds=10)
    user.click(canvas, user.point_of(canvas, kind="factor", dual=False, source=2))
    user.hover(canvas, kind="factor", dual=False, source=3)
    user.hover(canvas, kind="factor", dual=True, source=0)
    wait_until(lambda: sources() == ["s = 01", "t = 00"], seconds=10)
    assert user.document == before
