from PySide6.QtWidgets import QApplication

from trellisgui.graphics.text.rich import as_text
from trellisgui.gui.code_editor.block import BlockEditor


def test_a_student_types_corrupts_steps_and_copies(user):
    pane = user.enter("(5, 7)").view("viterbi").window.diagrams
    user.type(pane.bars["decoding"].message, "101100")
    assert "Decoded 101100, at distance 0" in user.notes(pane)
    user.click_shape(kind="symbol", source=2)
    assert "Decoded 101100, at distance 1" in user.notes(pane)
    user.command("One step on").command("One step on").command("One step on")
    assert "Step 2 of 8" in user.notes(pane) and pane.bars["decoding"].slider.value() == 2
    pane.bars["decoding"].copy("decoded")
    assert user.rest() and QApplication.clipboard().text() == "101100"
    assert user.command("Undo").document.transmission.changes == ()


def test_the_example_has_a_zero_tail_and_errors_until_the_user_chooses_otherwise(user):
    block = user.document.block
    pane = user.view("viterbi").window.diagrams
    bar = pane.bars["decoding"]
    assert bar.example.isVisible() and not bar.zero_tail.isVisible() and bar.received.placeholderText() == "with noise"
    assert "Decoded 10110, at distance 2: the message that was sent" in user.notes(pane)
    assert (bar.example.text(), bar.slider.maximum()) == ("This example has a zero tail.", 2 * 7)
    bar.copy("codeword")
    assert user.rest() and len(QApplication.clipboard().text()) == 2 * 7

    user.click(bar.other_example)
    assert (bar.example.text(), bar.slider.maximum()) == ("This example is tail-biting.", 2 * 5)
    user.click(bar.other_example)
    assert bar.slider.maximum() == 2 * 7 and user.document.block == block

    terminations = user.window.findChild(BlockEditor).termination
    user.choose(terminations, "truncated").choose(terminations, "tail-biting")
    assert (bar.example.text(), bar.slider.maximum()) == ("This example is tail-biting.", 2 * 5)
    bar.draw_noise("none")
    assert "at distance 0" in user.rest().notes(pane) and bar.received.placeholderText() == "as sent"


def test_a_typed_word_keeps_the_examples_zero_tail_and_one_click_makes_it_tail_biting(user):
    block = user.document.block
    pane = user.view("viterbi").window.diagrams
    bar = pane.bars["decoding"]
    user.type(bar.received, "11 10 01 11 01 10")
    assert bar.example.isVisible() and bar.example.text() == "This word has a zero tail."
    assert "Decoded 1110," in user.notes(pane)
    user.click(bar.other_example)
    assert bar.example.text() == "This word is tail-biting." and "Decoded 001110," in user.notes(pane)
    user.type(bar.message, "001110")
    assert bar.example.isVisible() and not bar.zero_tail.isVisible() and user.document.block == block


def test_a_simulation_is_stopped_continued_and_ends_below_the_foot_of_the_plot(user):
    bar = user.enter("(5, 7)").view("bounds").window.results.simulation
    bar.toggle()
    assert bar.run.text() == "Stop"
    bar.toggle()
    assert bar.run.text() == "Simulate" and not user.rest().document.simulated
    user.click(bar.run)
    (points,) = [series for series in user.result.plot.chart.series if as_text(series.name) == "simulated"]
    assert points.y[-1] < -8 < points.y[-2] and not bar.run.isEnabled()
    user.option(user.window.results, "down_to", 9)
    assert bar.run.text() == "Continue"
