"""The library says at which length a code will open."""

import pytest

from tests.gui.bench import Bench
from tests.views.documents import beside, document
from trellisgui.document.comparing import with_sharing
from trellisgui.gui.dialogs.library import LibraryDialog


@pytest.mark.parametrize(
    ("name", "sharing", "promise"),
    [
        ("gsm", None, "with N = 8, which"),
        ("golay", None, "with 8 information"),  # it has another number of inputs
        ("gsm", "information", "with 8 information"),
        ("golay", "own", "with N = 3,"),
    ],
)
def test_the_promise_follows_what_the_listed_codes_share(qtbot, name, sharing, promise):
    listed = beside(document("(5, 7)"), document("(13, 17)"))
    bench = Bench(qtbot, with_sharing(listed, sharing) if sharing else listed)
    assert promise in LibraryDialog(bench.window, bench.store, name).about.text()
