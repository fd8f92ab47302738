"""A code with few states can still have too many branches to show."""

import pytest

from tests.views.documents import document, sheet
from trellisgui import CodeError

INPUTS = 21
PARITY_CHECK = "; ".join(", ".join(str(int(j in (i, INPUTS))) for j in range(INPUTS + 1)) for i in range(INPUTS))


@pytest.mark.parametrize("kind", ["viterbi", "comparisons"])
def test_four_million_branches_are_refused_before_decoding(kind):
    with pytest.raises(CodeError, match="has 4,194,304 branches a step"):
        sheet(kind, document(f"[{PARITY_CHECK[:-1]}D]"))
