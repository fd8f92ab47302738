from tests.views.documents import beside, document, said, sheet
from trellisgui.codes.crc import Crc


def test_the_table_has_the_known_properties_and_shades_those_that_differ():
    table = sheet("comparison", beside(document("(5, 7)", 12), document("(5, 7, 7)", 12, "subcode"))).table
    rows = {name: tuple(values) for name, *values in table.rows}
    assert rows["rate"] == ("1/2", "1/3") and rows["states"] == (4, 4)
    assert rows["free distance"] == rows["minimum distance"] == (5, 8)
    assert rows["block length"] == (24, 36) and rows["dimension"] == (12, 10)
    assert rows["words at that distance"] == (12, 10 + 9)  # the shifts of 1; and those of 1 and of 11
    assert "CRC" not in rows
    assert (rows["block rate"], rows["termination"]) == (("12/24", "10/36"), ("tail-biting", "zero-tail (subcode)"))
    assert table.marked == {(i, 2) for i, (_, left, right) in enumerate(table.rows) if left != right}


def test_equal_determinants_prove_nothing_about_a_code_with_a_crc():
    inner = document("(5, 7)", 12)  # it has 2¹² words, and 2⁹ of them pass the CRC
    text = said(sheet("comparison", beside(inner, inner.with_block(crc=Crc(0xB))).with_max_weight(4)))
    assert "are equal at N = 12, as far as counted" in text and "every N" not in text
