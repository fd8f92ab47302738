from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from trellisgui.codes.crc import Crc


def test_a_crc_that_may_lack_its_leading_term_is_applied_with_a_warning(user):
    editor = user.window.editor.block.crc
    user.click(editor.opener)

    def apply(text):
        editor.field.setText(text)
        QTest.keyClick(editor.field, Qt.Key.Key_Return)

    apply("0x8005")
    assert user.document.block.crc == Crc(0x8005) and editor.reading.text().startswith("Degree 15")
    assert editor.doubts.isVisible() and "write 0x18005" in editor.doubts.message.text()
    apply("x^15+x^2+1")  # the same polynomial, in a form that leaves no doubt
    assert user.document.block.crc == Crc(0x8005) and not editor.doubts.isVisible()
    apply("0x8005")
    apply("0x8004")
    assert editor.fault.isVisible() and not editor.doubts.isVisible()
    apply("0x18005")
    assert user.document.block.crc == Crc(0x18005) and not editor.doubts.isVisible()


def test_a_name_brings_its_preset_and_mask_which_are_shown_under_the_field(user):
    editor = user.window.editor.block.crc
    user.click(editor.opener)
    editor.field.setText("crc-5/usb")
    QTest.keyClick(editor.field, Qt.Key.Key_Return)
    assert user.document.block.crc == Crc(0x25, 0x1F, 0x1F, is_reflected=True)
    assert editor.reading.text().split("\n")[1] == "Preset 0x1F and mask 0x1F"
    assert "each byte lowest bit first" in editor.reading.text()
    editor.field.completer().setCompletionPrefix("m17")
    assert editor.field.completer().currentCompletion() == "CRC-16/M17"
