"""The controls of the decoding bar change just what they stand for in the document's transmission."""

from dataclasses import replace

from tests.views.documents import document
from trellisgui.decoding.transmission import MAX_TEXT, Transmission
from trellisgui.document.capture import MAX_PASTED


def test_the_bar_steps_plays_draws_noise_and_takes_words(start):
    word = Transmission(received="11 01 00 10 10 11", seed=4, changes=((1, 1), (4, 1)))
    user = start(replace(document("(5, 7)", 6, "subcode", diagram="viterbi"), transmission=word))
    bar = user.window.diagrams.bars["decoding"]
    last = bar.slider.maximum()
    assert (bar.message.placeholderText(), bar._clicks.text()) == ("unknown", "and 2 changed by clicks")
    assert bar._clicks.isVisible() and bar.play.isEnabled() and bar.slider.value() == last == 12

    steps = []
    for by in (-1, 1, 1, -1, 1):
        bar.step_playback(by)
        steps.append(user.document.transmission.step)
    assert steps == [11, None, 0, 0, 1]
    bar.slider.setValue(last)
    bar.toggle_playing()
    assert (user.document.transmission.step, bar._play_timer.isActive()) == (0, True)
    bar.slider.setValue(last)
    assert not bar._play_timer.isActive()

    bar.draw_noise("erasures")
    assert user.document.transmission == Transmission(noise="erasures", seed=5) and not bar._clicks.isVisible()
    bar.message.textEdited.emit("101")
    assert user.document.transmission == Transmission("101", noise="erasures", seed=5)
    bar.received.textEdited.emit("11")
    bar.received.textEdited.emit("1" * (MAX_PASTED + 1))  # too long even for a capture
    assert user.document.transmission == Transmission("101", "11", seed=5) and bar.received.text() == "11"
    assert f"takes {MAX_TEXT:,} characters" in user.window.status.message.text()
    user.rest()
