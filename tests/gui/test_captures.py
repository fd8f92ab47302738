"""A user drops a received stream on the window, adopts its code, and takes the decoded bits away."""

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.captures import as_digits, sent_bits, two_bursts
from tests.gui.driver import LEFT, PLAIN
from trellisgui import parse_code

VALUES, MESSAGES = two_bursts()
CODE = parse_code("(171, 133)")


def drop(user, path):
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(str(path))])
    user.window.dropEvent(QDropEvent(QPointF(600, 200), Qt.DropAction.CopyAction, content, LEFT, PLAIN))
    user.rest().rest()
    return user.window.diagrams.bars["capture"], user.window.diagrams.bars["decoded bits"]


@pytest.fixture
def path(tmp_path):
    VALUES.tofile(tmp_path / "pass.s8")
    return tmp_path / "pass.s8"


@pytest.mark.slow
def test_a_drop_and_a_click_give_the_bits_of_each_burst(user, path, answers):
    first_code = user.document.code
    bar, bits = drop(user, path)
    assert bar.headline.text() == "Found the rate-1/2 code (171, 133)." and "in 2 bursts" in bar.evidence.text()
    assert bits.isHidden() and user.document.code == first_code
    user.click(bar.adopt).rest().choose(bits.notation, "bits").click(bits.copy)
    lines = QApplication.clipboard().text().splitlines()
    assert user.document.code == CODE and bar.adopt.isHidden()
    assert [as_digits(message[20:-20]) in line for message, line in zip(MESSAGES, lines, strict=True)] == [True, True]
    assert lines[1] in "".join(bits.text.toPlainText().split())
    answers["file"] = path.with_name("out.bin")
    user.click(bits.save)
    assert answers["file"].read_bytes() == b"".join(np.packbits(list(map(int, line))).tobytes() for line in lines)
    assert user.command("Undo").document.code == first_code and bits.isHidden()
    assert user.click(bar.remove).document.capture is None and user.window.results.isVisible()


@pytest.mark.slow
def test_a_click_in_the_plot_shows_that_stretch_at_its_alignment(user, path):
    drop(user, path)
    link = user.window.diagrams.sheet.figure.series[0].link
    for place, message in zip((2000, 5801), MESSAGES, strict=True):
        user.store.set(link.follow(user.document, place))
        user.rest().window.diagrams.bars["decoding"].copy("decoded")
        decoded = user.rest() and QApplication.clipboard().text()
        assert user.document.view.diagram == "viterbi" and len(decoded) == 48 and decoded in as_digits(message)


@pytest.mark.slow
def test_noise_has_no_code_but_can_be_decoded_and_a_lost_file_is_named(user, tmp_path):
    np.random.default_rng(1).normal(0, 20, 4000).astype(np.int8).tofile(tmp_path / "noise.s8")
    bar, bits = drop(user, tmp_path / "noise.s8")
    assert bar.headline.text() == "No code was found in these 4,000 symbols." and bar.adopt.isHidden()
    user.click(bar.use_current).rest()
    assert "mean nothing where the code does not fit" in bits.text.toPlainText()
    (tmp_path / "noise.s8").unlink()
    user.click(bar.levels.swap)
    assert "noise.s8 cannot be found" in user.notes(user.window.diagrams) and bits.isHidden()


@pytest.mark.slow
def test_a_long_word_pasted_as_a_code_offers_to_find_its_code(user):
    first_code = user.document.code
    entry = user.window.editor.entry
    assert entry.find_code.isHidden()
    entry.enter(as_digits(sent_bits(MESSAGES[0])))
    user.rest().click(entry.find_code).rest()
    assert user.document.code == first_code and not user.store.drafts and entry.find_code.isHidden()
    assert user.click(user.window.diagrams.bars["capture"].adopt).document.code == CODE


def test_levels_appear_with_soft_values_and_give_them_their_meaning(user):
    bar = user.enter("taps: 111, 101").view("coding").window.diagrams.bars["decoding"]
    assert user.type(bar.received, "1110001011") and bar.levels.isHidden()
    user.type(bar.received, "7 6 7 1 0 2 5 0 6 7").type(bar.levels.field, "0:7")
    QTest.keyClick(bar.levels.field, Qt.Key.Key_Return)
    assert bar.levels.isVisible() and "Decoded 101," in user.rest().notes(user.window.diagrams)
    assert user.click(bar.levels.swap).document.transmission.levels == "7:0"
    assert "Decoded 101, at distance 0" in user.type(bar.received, "1110001011").notes(user.window.diagrams)


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["swapped", "shifted", "sign"])
def test_one_click_applies_the_remedy_for_a_word_that_fits_badly(fault, user):
    message = MESSAGES[0][:120]
    word = sent_bits([*message, *[0] * 6], (0o171, 0o132))  # an even weight, so that the other sign shows
    texts = {
        "swapped": as_digits(word.reshape(-1, 2)[:, ::-1].ravel()),
        "shifted": "1" + as_digits(word),
        "sign": " ".join(map(str, 5 * word - 2.5)),
    }
    bar = user.enter("(171, 132)").view("coding").window.diagrams.bars["decoding"]
    assert user.type(bar.received, as_digits(word)) and bar.misfit.isHidden()
    bar.received.setText(texts[fault])
    bar.received.textEdited.emit(texts[fault])
    user.rest().click(bar.misfit.buttons[0])
    bar.copy("decoded")
    assert user.rest() and QApplication.clipboard().text() == as_digits(message) and bar.misfit.isHidden()


@pytest.mark.slow
def test_a_word_no_nearer_than_noise_draws_a_warning(user):
    bar = user.enter("(171, 133)").view("viterbi").window.diagrams.bars["decoding"]
    user.type(bar.received, as_digits(np.random.default_rng(1).integers(0, 2, 60)))
    assert "random bits often come as near" in bar.doubts.message.text()
    word = sent_bits([*MESSAGES[0][:24], *[0] * 6])
    word[[5, 40]] ^= 1
    assert user.type(bar.received, as_digits(word)) and bar.doubts.isHidden()
