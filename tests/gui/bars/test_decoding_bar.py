from tests.views.documents import document


def test_a_doubt_about_the_received_word_stands_right_under_its_field(start):
    user = start(document("(5, 7)", 16, "subcode", diagram="viterbi"))
    pane = user.window.diagrams
    bar = pane.bars["decoding"]
    assert not bar.doubts.isVisible()

    user.type(bar.received, "0.9 0.8 0.1 0.7 0.0 0.1 0.2 0.9 1.0 0.8")
    assert bar.doubts.isVisible() and "No soft value is negative" in bar.doubts.message.text()
    assert bar.received.geometry().bottom() < bar.doubts.y() < bar.height() <= pane.body.y()
    assert pane.notes.accessibleDescription().startswith("Decoded") and "⚠" not in pane.notes.text()
    user.command("Panes side by side")  # a tall pane gives its spare height to the figure
    assert bar.doubts.height() == bar.doubts.heightForWidth(bar.doubts.width())

    assert not user.type(bar.received, "11 01 00 10 10 11").window.diagrams.bars["decoding"].doubts.isVisible()


def test_the_figure_keeps_its_room_whatever_the_length_of_a_narration(start):
    user = start(document("(5, 7)", 16, "subcode", diagram="viterbi"), size=(1024, 640))
    pane = user.window.diagrams
    rooms = set()
    for step in (0, 4, 8, 14):
        pane.bars["decoding"].slider.setValue(step)
        user.rest()
        rooms.add((pane.body.geometry().getRect(), pane.notes.height()))
        assert pane.notes.heightForWidth(pane.notes.width()) <= pane.notes.height()
    assert len(rooms) == 1
