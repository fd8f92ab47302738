"""Writes the sentences by which a caption names the termination of a dual.

A caption states the termination of the code. The orthogonal block code is the dual trellis under another one, in which
"zero state" and "any state" have changed places (see `codes/termination.py`). Only tail-biting stays the same.
"""

from collections.abc import Sequence

from trellisgui.codes.block import BlockCode
from trellisgui.graphics.text.rich import Rich, plain
from trellisgui.views.matrices.sides import TERMINATED

_PATHS = {
    "subcode": "start and end in the zero state",
    "projection": "start and end in any state",
    "truncated": "start in the zero state and end in any state",
    "reverse-truncated": "start in any state and end in the zero state",
}


def dual_termination_sentences(blocks: Sequence[BlockCode], includes_crcs: bool) -> list[Rich]:
    """Say how the duals of these block codes are terminated, wherever that differs from the codes.

    `includes_crcs` tells whether the figure takes outer CRCs into account. The dual of a code with a CRC is no
    termination of the dual trellis.
    """
    without_crc = [block for block in blocks if not (includes_crcs and block.crc_name)]
    sentences = []
    for termination in dict.fromkeys(block.termination for block in without_crc):
        dual = termination.orthogonal
        if dual == termination:
            continue
        if len(blocks) == 1:
            sentences.append(f"The dual block code is {TERMINATED[dual.name]}: its paths {_PATHS[dual.name]}.")
        else:
            sentences.append(f"The dual of a {TERMINATED[termination.name]} code is {TERMINATED[dual.name]}.")
    if len(without_crc) < len(blocks):
        sentences.append("The dual block code is that of the code together with its CRC.")
    return [plain(sentence) for sentence in sentences]
