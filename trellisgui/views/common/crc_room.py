"""Adds an outer CRC to a document's block code, and lengthens the block if the check bits would fill it."""

import math

from trellisgui.codes.block import BlockCode
from trellisgui.codes.crc import Crc
from trellisgui.document.document import Document
from trellisgui.errors import CodeError


def _holds_message(block: BlockCode) -> bool:
    try:
        block.frame()
    except CodeError:
        return False
    return True


def with_crc_fitted(document: Document, crc: Crc | None) -> Document:
    """Set the CRC. If no message would fit, the number N of sections grows by those that the check bits take."""
    changed = document.with_block(crc=crc)
    if crc is None or _holds_message(changed.block):
        return changed
    code = document.code
    sections = max(document.sections, code.memory // code.period + 1) + math.ceil(crc.degree / code.k)
    longer = changed.with_block(sections=sections)
    return longer if _holds_message(longer.block) else changed
