"""Slides, animations and exercises hold the right pages, and are refused where they cannot be made."""

import io
import shlex
from dataclasses import replace

import numpy as np
import pypdf
import pytest
from PIL import Image, ImageSequence

from tests.views.documents import document
from trellisgui import figure, load_code
from trellisgui.cli.main import main
from trellisgui.computing.work import CancelledError, Work
from trellisgui.decoding.transmission import Transmission
from trellisgui.document.view import Selection
from trellisgui.errors import CodeError
from trellisgui.graphics.formats.slides import HANDOUT, PROJECTOR, Slide, laid_out
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.shapes.drawing import Drawing, Node, bounds_of
from trellisgui.graphics.text.rich import as_text, plain
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.gestures import with_input_typed
from trellisgui.views.duality.chain.sheet import LINK
from trellisgui.views.export.command import command_for
from trellisgui.views.export.files import export
from trellisgui.views.export.pages import series_of

TERNARY = "[1+D, 1+2D] over GF(3)"


def text_of(page, part):
    return " ".join(as_text(shape.text).strip() for shape in page.figure.shapes if shape.part == f"slide/{part}")


def to_decode(received="11 00 00 10 11 00", text="7, 5", **word):
    return replace(document(text, termination="subcode"), transmission=Transmission(received=received, **word))


def test_each_slide_narrates_its_step_of_the_example():
    pages = series_of(document(TERNARY, 8, "subcode"), KINDS["encoder"], "slides", Work()).prints
    expected = ["Start in state 0."]
    for step, (u, state) in enumerate(zip((1, 0, 1, 1, 0), (0, 1, 0, 1, 1), strict=True), 1):
        output = f"{(u + state) % 3}{(u + 2 * state) % 3}"
        expected.append(f"Step {step} of 5: in state {state}, input {u} gives output {output} and state {u}.")
    expected[-1] += " The whole output sequence has weight 9."  # 11 12 11 20 12
    assert [text_of(page, "narration") for page in pages] == expected
    assert text_of(pages[0], "heading") == "Encoder circuit" and "GF(3)" in text_of(pages[0], "subheading")


def test_a_selection_that_is_no_path_in_the_view_gives_way_to_the_example():
    entry = document("5, 7", selection=Selection("entry", source=0, target=0))
    assert len(series_of(entry, KINDS["encoder"], "slides", Work()).prints) == 7


def test_viterbi_has_a_slide_for_each_step_forwards_and_back_wherever_the_window_stands():
    pages = series_of(to_decode(step=2), KINDS["viterbi"], "slides", Work()).prints
    assert len({text_of(page, "narration") for page in pages}) == len(pages) == 1 + 6 + 6


def test_what_a_figure_leaves_out_stands_on_each_slide_and_is_warned_of_once():
    series = series_of(with_input_typed(document("53, 75", 3, "truncated"), "1"), KINDS["states"], "slides", Work())
    assert series.warnings == ("Only the branches of the path are drawn.",)
    assert {text_of(page, "foot") for page in series.prints} == set(series.warnings)


@pytest.mark.parametrize("medium", [PROJECTOR, HANDOUT])
@pytest.mark.parametrize(("width", "height"), [(50, 20), (3000, 100), (100, 900)])
def test_unlike_slides_share_one_scale_and_their_parts_neither_move_nor_meet(medium, width, height):
    def slide(narration, extra_height):
        box = Node(width / 2, height / 2, width, height, part="box")
        return Slide(plain("Heading"), plain("Code"), Drawing(width, height + extra_height, (box,)), plain(narration))

    def bounds(page, part):
        return np.array(bounds_of(shape for shape in page.figure.shapes if shape.part == part)) * page.scale

    short, long = laid_out([slide("Short.", 5), slide("Many words. " * 200, 0)], medium, FigureSettings())
    assert bounds(short, "box") == pytest.approx(bounds(long, "box"))
    assert bounds(short, "slide/narration")[:2] == pytest.approx(bounds(long, "slide/narration")[:2])
    left, top, right, bottom = bounds(long, "box")
    assert left > 0 and left + right == pytest.approx(medium.width)
    _, text_top, text_right, text_bottom = bounds(long, "slide/narration")
    assert bounds(long, "slide/subheading")[3] < top and bottom < text_top
    assert text_right < medium.width and text_bottom < medium.height
    assert bool(long.warnings) == (width > 50)


@pytest.mark.parametrize(("first_height", "has_own_scale"), [(250, False), (300, True)])
def test_only_an_overview_that_is_much_taller_than_its_parts_has_a_scale_of_its_own(first_height, has_own_scale):
    slides = [Slide((), (), Drawing(100, height, ()), ()) for height in (first_height, 200, 150)]
    first, second, third = (page.scale for page in laid_out(slides, PROJECTOR, FigureSettings()))
    assert second == third and second / first == pytest.approx(first_height / 200 if has_own_scale else 1)


def test_slides_set_the_option_that_holds_a_views_step_themselves(tmp_path, capsys):
    assert main(["figure", "duality", "5,7", "--link", "2", "-o", str(tmp_path / "a.gif")]) != 0
    assert "--link cannot be used here" in capsys.readouterr().err
    assert "--link" not in command_for(LINK.set(document(), 2), KINDS["duality"], "a.gif", False, "unused", "slides")


def test_the_pdf_has_a_page_for_each_step_and_opens_again(tmp_path):
    figure("encoder", "1, 3", inputs="1").save(tmp_path / "a.pdf", pages="slides")
    pages = pypdf.PdfReader(tmp_path / "a.pdf").pages
    assert [(page.mediabox.width, page.mediabox.height) for page in pages] == [(960, 540)] * 3
    assert [f"Step {step} of" in page.extract_text() for step, page in enumerate(pages)] == [False, True, True]
    assert load_code(tmp_path / "a.pdf").n == 2


def test_the_gif_changes_only_where_the_step_does(tmp_path):
    figure("encoder", "1, 3", inputs="1").save(tmp_path / "a.gif")
    with Image.open(tmp_path / "a.gif") as animation:
        frames = [
            (np.array(frame.convert("RGB")), frame.info["duration"]) for frame in ImageSequence.Iterator(animation)
        ]
        assert (animation.size, animation.info["loop"]) == ((1280, 720), 0)
    pictures, durations = zip(*frames, strict=True)
    assert durations == (2500, 2500, 6000) and pictures[0][0, 0].tolist() == [255, 255, 255]
    for picture in pictures[1:]:
        is_changed = (picture != pictures[0]).any(axis=2)
        assert not is_changed[:110].any() and 0 < is_changed.mean() < 0.04  # the heading is in the top 110 rows


def test_an_exercise_depends_on_nothing_but_the_received_word_and_carries_no_source():
    files = [
        export(to_decode(message=sent), KINDS["viterbi"], "pdf", Work(), pages="exercise") for sent in ("1000", "")
    ]
    reader = pypdf.PdfReader(io.BytesIO(files[0].data))
    assert files[0].data == files[1].data and len(reader.pages) == 1
    assert set(reader.metadata) == {"/Creator", "/Producer"}


def test_the_exercise_states_its_task_and_rules_and_the_solution_its_answer():
    # The message 1011 is sent as 11 10 00 01 01 11. One bit is wrong here.
    exercise, solution = series_of(
        to_decode("11 10 10 01 01 11"), KINDS["viterbi"], "exercise-and-solution", Work()
    ).prints
    task = text_of(exercise, "narration")
    assert task.startswith("Decode the received word") and "Hamming distance" in task and "1011" not in task
    assert "1011" in text_of(solution, "narration")


@pytest.mark.parametrize(
    ("name", "ending", "pages", "reason"),
    [
        ("enumerator", "gif", None, "draws no steps"),
        ("transitions", "pdf", "slides", "draws no steps"),
        ("encoder", "pdf", "exercise", "has no exercise"),
        ("encoder", "png", "slides", "written as .pdf, or"),
        ("viterbi", "gif", "exercise", "An exercise is written as .pdf"),
        ("viterbi", "pdf", "all", "pages is slides or"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused_with_the_reason(name, ending, pages, reason):
    with pytest.raises(CodeError, match=reason):
        export(document(), KINDS[name], ending, Work(), pages=pages)


def test_a_long_word_is_refused_and_the_earlier_file_stays(tmp_path, capsys):
    target = tmp_path / "a.gif"
    target.write_bytes(b"old")
    assert main(["figure", "viterbi", "5,7", "--message", "1" * 99, "--termination", "subcode", "-o", str(target)]) != 0
    assert "There are 202 steps, and slides take up to 200" in capsys.readouterr().err
    assert target.read_bytes() == b"old"


def test_slides_take_no_step_and_no_height(tmp_path, capsys):
    for flag in ("--step", "--height"):
        assert main(["figure", "viterbi", "5,7", flag, "2", "-o", str(tmp_path / "a.gif")]) != 0
        assert f"{flag} cannot be used here" in capsys.readouterr().err


@pytest.mark.parametrize("ending", ["pdf", "gif"])
def test_the_drawing_of_pages_reports_its_progress_and_can_be_cancelled(ending):
    class Impatient(Work):
        def admit(self, *_):
            self.is_drawing = True

        def check(self, fraction=None):
            if getattr(self, "is_drawing", False) and fraction:
                self.cancel()
                self.fraction = fraction
            super().check(fraction)

    work = Impatient()
    with pytest.raises(CancelledError):
        export(document("5, 7"), KINDS["encoder"], ending, work, pages="slides")
    assert work.fraction == pytest.approx(1 / 7)


def test_the_command_for_slides_of_the_example_gives_its_block(tmp_path, monkeypatch, capsys):
    made = document("[1, 1/(1+D)]", 2, "truncated", figure={"style": "mono", "width": 7, "embed": False})
    command = command_for(made, KINDS["encoder"], "a.pdf", False, "unused", "slides")
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(command)[1:]) == 0 and "no effect" not in capsys.readouterr().err
    assert (tmp_path / "a.pdf").read_bytes() == export(made, KINDS["encoder"], "pdf", Work(), pages="slides").data
