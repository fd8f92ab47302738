"""What a reader takes from the picture of the Viterbi algorithm while it runs: its notes, rows, legend and paths."""

from dataclasses import replace
from itertools import product

import pytest

from tests.views.documents import document, said, sheet
from trellisgui import CodeError
from trellisgui.codes.crc import Crc
from trellisgui.decoding.transmission import Transmission
from trellisgui.graphics.shapes.drawing import Label, Line, Node
from trellisgui.graphics.text.rich import as_text

COLUMN = 251
WORD = "11 01 10 01 11 00 11 01 11"  # the codeword of 1010001 under (5, 7), with an error in its fifth bit
TWO_INPUTS = "[1+D, D, 1+D; D, 1, 1]"


def sending(text="(5, 7)", termination="subcode", view=None, **given):
    return replace(document(text, termination=termination, **(view or {})), transmission=Transmission(**given))


def picture(*arguments, width=None, **given):
    return sheet("viterbi", sending(*arguments, **given), width)


def written(built, part):
    return [as_text(s.text) for s in built.figure.shapes if isinstance(s, Label) and s.part.startswith(part)]


def row(built, name):
    """Read a row of symbols, with a space between steps."""
    steps = {}
    for label in built.figure.shapes:
        if isinstance(label, Label) and label.part.startswith(f"{name}/") and label.part.count("/") == 2:
            steps.setdefault(int(label.part.split("/")[1]), []).append(label)
    in_order = [sorted(labels, key=lambda label: (label.y, label.x)) for _, labels in sorted(steps.items())]
    return " ".join("".join(as_text(label.text) for label in labels) for labels in in_order)


def metric_nodes(built):
    nodes = [shape for shape in built.figure.shapes if shape.part.startswith("metric/")]
    return {(int(node.part.split("at-")[1]), int(node.part.split("/")[1])): node for node in nodes}


def survivors(received, taps=(0b101, 0b111)):
    """Return the states along the best path to each state. A tie goes to the lower state at the latest difference."""
    states = 2 ** (max(taps).bit_length() - 1)
    best = {}
    for message in product((0, 1), repeat=len(received)):
        path = [0]
        distance = 0
        for bit, symbols in zip(message, received, strict=True):
            register = 2 * path[-1] + bit
            distance += sum((register & tap).bit_count() % 2 != int(s) for tap, s in zip(taps, symbols, strict=True))
            path.append(register % states)
        candidate = (distance, path[::-1])
        best[path[-1]] = min(best.get(path[-1], candidate), candidate)
    return [backwards[::-1] for _, backwards in best.values()]


@pytest.mark.parametrize("now", range(1, 8))
def test_the_note_says_where_the_survivors_merge(now):
    paths = survivors(WORD.split()[:now])
    merged = max(time for time in range(now) if len({path[time] for path in paths}) == 1)
    expected = []
    if merged:
        expected.append(f"All survivors agree up to time {merged}, {now - merged} steps back.")
    built = picture(received=WORD, step=now)
    assert [as_text(note.text) for note in built.notes[1:] if note.tone == "plain"] == expected
    assert now < 7 or merged > 0


def test_survivors_that_merge_one_step_back():
    built = picture("[1, 1+D]", received="00 00 00 00 00", step=3)
    assert "All survivors agree up to time 2, 1 step back." in said(built)


def test_a_branch_is_pale_once_no_survivor_uses_it():
    built = picture(received=WORD, step=6)
    nodes = metric_nodes(built)

    def nearest(point):
        return min(nodes, key=lambda place: abs(complex(nodes[place].x, nodes[place].y) - complex(*point)))

    def drawn(part):
        lines = [s for s in built.figure.shapes if isinstance(s, Line) and s.part.startswith(part) and not s.group]
        return {tuple(map(nearest, line.points)) for line in lines}

    def branches(now):
        paths = survivors(WORD.split()[:now])
        return {((t, path[t]), (t + 1, path[t + 1])) for path in paths for t in range(now)}

    assert drawn("survivors") == branches(6)
    assert drawn("abandoned") == set().union(*map(branches, range(1, 6))) - branches(6)


@pytest.mark.parametrize(
    ("step", "title", "note", "decoded", "gold"),
    [
        (0, "Step 0 in hard-decision Viterbi decoding", "The decoder knows only the code", "", []),
        (5, "Step 5 in hard-decision Viterbi decoding", "Step 5 of 5, in the tail", "", []),
        (7, "Traceback in hard-decision Viterbi decoding", "Tracing back", "0 0", [(3, 1), (4, 2), (5, 0)]),
        (
            10,
            "Hard-decision Viterbi decoding",
            "Decoded 101, at distance 1: the message that was sent.",
            "1 0 1 0 0",
            [(0, 0), (1, 1), (2, 2), (3, 1), (4, 2), (5, 0)],
        ),
    ],
)
def test_each_stage_has_its_title_note_and_traced_nodes(step, title, note, decoded, gold):
    built = picture(message="101", received="11 11 00 01 11", step=step)
    assert (as_text(built.title), built.run) == (title, 10) and said(built).startswith(note)
    assert row(built, "decoded") == decoded
    assert sorted(place for place, node in metric_nodes(built).items() if node.fill == "gold") == gold
    assert max(time for time, _ in metric_nodes(built)) == min(step, 5)
    assert bool(written(built, "comparison/")) == (step == 5) == ("Each sum is" in said(built))


@pytest.mark.parametrize(
    ("given", "present", "absent"),
    [
        (
            {"message": "101"},
            {"input 0", "input 1", "former survivor", "discarded", "decoded path"},
            {"sent path", "error", "corrected", "? erased", "× not sent"},
        ),
        ({"message": "101", "width": COLUMN}, {"discarded"}, {"former survivor"}),
        ({"message": "000", "received": "11 01 00 00 00"}, {"sent path", "decoded path", "error"}, {"corrected"}),
        ({"received": "11 11 0? 01 11"}, {"corrected", "? erased"}, {"error", "sent path"}),
        ({"received": "?? ?? ?? 00 00"}, {"tie"}, {"corrected"}),
        ({"message": "101", "step": 2}, {"discarded", "decoded path"}, {"sent path", "error"}),
        ({"text": "(5, 7)\npuncture: 11;10", "message": "1011"}, {"× not sent"}, {"? erased"}),
        ({"text": TWO_INPUTS}, {"input 00", "input 01", "input 10", "input 11"}, {"other inputs"}),
        ({"text": "[1+D, 1+2D] over GF(5)"}, {"zero input", "other inputs"}, {"input 0"}),
        ({"text": "53, 75", "message": "1011"}, {"survivor"}, {"input 0", "discarded"}),
    ],
)
def test_the_legend_explains_just_what_is_drawn(given, present, absent):
    texts = set(written(picture(**given), ""))
    assert present <= texts and not absent & texts


def test_a_punctured_word_has_crosses_in_its_rows_and_sums():
    built = picture("(5, 7)\npuncture: 11;10", message="1011", step=2)
    finished = picture("(5, 7)\npuncture: 11;10", message="1011")
    assert row(finished, "sent") == row(built, "received") == "11 0× 00 1× 10 1×"
    assert written(built, "comparison/") == ["2+0 (0×)", "2+1 (1×)", "0+0 (0×)", "0+1 (1×)"]


def test_two_inputs_stand_in_their_order_and_further_sums_are_dots():
    built = picture(TWO_INPUTS, message="10 01 11", step=2)
    finished = picture(TWO_INPUTS, message="10 01 11")
    assert (row(finished, "message"), row(finished, "sent")) == ("10 01 11 00", "101 100 010 011")
    assert [(text.count("+"), text[-1]) for text in written(built, "comparison/")] == [(2, "…")] * 4


@pytest.mark.parametrize(
    ("received", "first_step", "metrics"),
    [("-1.5 0.3 1 -2 -1 -1", "−1.50.3", ["1.5", "0.3"]), ("-1.25 0.333 1 -2 -1 -1", "−1.250.33", ["1.25", "0.33"])],
)
def test_soft_values_and_metrics_have_the_decimals_of_the_word(received, first_step, metrics):
    built = picture(received=received)
    assert row(built, "received").split()[0] == first_step
    assert [as_text(metric_nodes(built)[1, state].text) for state in (0, 1)] == metrics
    assert as_text(built.title) == "Soft-decision Viterbi decoding" and "add the magnitudes" in said(built)


@pytest.mark.parametrize(
    ("view", "names"),
    [
        ({}, ["00", "10", "01", "11"]),
        ({"state_order": "matlab"}, ["00", "01", "10", "11"]),
        ({"state_order": "matlab", "state_names": "numbers"}, ["0", "1", "2", "3"]),
    ],
)
def test_states_are_named_level_with_their_nodes(view, names):
    built = picture(message="101", view=view)
    labels = sorted((s for s in built.figure.shapes if s.part.startswith("state/")), key=lambda label: label.y)
    assert [as_text(label.text) for label in labels] == names
    assert all(metric_nodes(built)[2, int(label.part[6:])].y == label.y for label in labels)


def test_times_symbols_and_brackets_stand_at_their_steps():
    built = sheet("viterbi", sending(message="10").with_block(crc=Crc(0xB)))
    x = {time: node.x for (time, _), node in metric_nodes(built).items()}
    labels = [shape for shape in built.figure.shapes if isinstance(shape, Label)]
    times = {as_text(label.text): label.x for label in labels if label.part == "times"}
    assert [times[str(time)] for time in range(8)] == pytest.approx([x[time] for time in range(8)])
    middles = {label.part: label.x for label in labels}
    assert (middles["crc"], middles["tail"]) == pytest.approx(((x[2] + x[5]) / 2, x[6]))
    assert x[3] < middles["received/3/0"] < middles["received/3/1"] < x[4]
    assert [label.tag.source for label in labels if label.tag] == list(range(14))


def test_wrong_symbols_are_marked_in_both_rows():
    shapes = picture(message="000", received="11 01 00 00 00").figure.shapes
    expected = {"received/0/0", "received/0/1", "received/1/1", "decoded/0/0", "error"}
    for kind in (Label, Line):
        assert {shape.part for shape in shapes if isinstance(shape, kind) and shape.ink == "orange"} == expected


@pytest.mark.parametrize(
    ("given", "inside", "dots"),
    [
        ({}, 0, ["later"]),
        ({"step": 40}, 39, ["earlier", "later"]),
        ({"step": 82}, 81, ["earlier"]),
        ({"step": 82 + 50}, 32, ["earlier", "later"]),
        ({"changes": ((60, 1), (61, 1), (63, 1))}, 29, ["earlier", "later"]),
    ],
)
def test_an_excerpt_holds_what_is_happening_and_names_its_steps(given, inside, dots):
    built = picture(message="0" * 80, width=COLUMN, **given)
    parts = [shape.part for shape in built.figure.shapes]
    steps = sorted(
        {int(part.split("/")[1]) for part in parts if part.startswith("received/") and part != "received/name"}
    )
    assert inside in (steps if "step" in given else steps[:1])
    assert f"Only steps {steps[0] + 1} to {steps[-1] + 1} of 82 are drawn." in said(built)
    assert [part for part in parts if part in ("earlier", "later")] == dots


@pytest.mark.parametrize(
    ("given", "remarks"),
    [
        ({"message": "101"}, []),
        ({"message": "101", "width": COLUMN}, ["Nodes hold the survivors' Hamming distances from the received word."]),
        ({"termination": "tail-biting", "message": "10001"}, ["The paths start in the best start state, 10."]),
        ({"text": "[1+D, 1+2D] over GF(9)", "message": "1"}, ["Discarded branches are not drawn."]),
        ({"view": {"viterbi_labels": "metric"}}, ["Branches are labelled with their metrics."]),
        ({"view": {"viterbi_labels": "metric"}, "step": 0}, []),
        (
            {"text": "13, 17", "view": {"viterbi_labels": "input/output"}},
            ["Left of each state are the inputs and outputs of its branches, from the zero input up."],
        ),
        (
            {"text": "53, 75", "message": "1011011"},
            ["The survivors are those at time 7. Metrics and discarded branches are not drawn."],
        ),
    ],
)
def test_the_remarks_of_the_caption(given, remarks):
    assert [as_text(note.text) for note in picture(**given).notes if note.tone == "remark"] == remarks


def test_of_many_states_only_the_surviving_paths_are_blue():
    word = "11 01 10 01 11 00 11 01"
    built = picture("53, 75", "truncated", received=word)
    lines = [s for s in built.figure.shapes if isinstance(s, Line) and s.part == "survivors" and not s.group]
    xs, ys = (sorted({point[axis] for line in lines for point in line.points}) for axis in (0, 1))
    drawn = {tuple((xs.index(x), ys.index(y)) for x, y in line.points) for line in lines}
    paths = survivors(word.split(), (0b110101, 0b101111))
    assert drawn == {((t, path[t]), (t + 1, path[t + 1])) for path in paths for t in range(8)}
    assert not any(isinstance(shape, Node) and shape.text for shape in built.figure.shapes)


def test_too_many_states_are_refused():
    with pytest.raises(CodeError, match="up to 1,024 states"):
        picture("[1+D^11, 1+D+D^11]")


def test_a_word_in_several_strips_has_each_symbol_once_and_in_order():
    built = picture(message="10110010101110", width=COLUMN)
    assert written(built, "message/name") == ["message"] * 2
    assert row(built, "message") == row(built, "decoded") == " ".join("1011001010111000")
    labels = sorted((s for s in built.figure.shapes if s.part == "times"), key=lambda label: (label.y, label.x))
    assert [as_text(label.text) for label in labels] == ["time", *map(str, range(9)), "time", *map(str, range(8, 17))]


def test_stacked_symbols_run_downwards():
    built = picture("[1+D^5, D, 1+D^2+D^5]", message="1" + "0" * 24, width=COLUMN)
    first_step = [s for s in built.figure.shapes if s.part.startswith("sent/0/")]
    assert len({label.x for label in first_step}) == 1
    assert row(built, "sent").startswith("101 010 001 000 000 101 000")


def test_dots_mark_the_steps_with_a_wrong_sign_where_values_have_no_room():
    values = ["-0.5" if place in (7, 40) else "1.5" for place in range(60)]
    built = picture("53, 75", received=" ".join(values), width=COLUMN)
    times = {as_text(s.text): s.x for s in built.figure.shapes if s.part == "times"}
    step_width = (times["10"] - times["0"]) / 10
    dots = [(shape.x - times["0"]) / step_width for shape in built.figure.shapes if shape.part == "errors"]
    assert dots == pytest.approx([3.5, 20.5]) and "A dot marks each step" in said(built)
    names = written(built, "state/")
    assert (names[0], names[-1]) == ("00000", "11111") and len(names) < 32


@pytest.mark.parametrize(
    ("received", "remark"),
    [
        # The message 0 has the codeword 00 00 00, and the only other message has 11 01 11.
        ("11 01 00", "Decoding fails: the sent path is at distance 3, and the decoded one at 2."),
        ("-1 -1 1 -0.5 1 1", "Decoding fails: the sent path is at metric 2.5, and the decoded one at 2.0."),
    ],
)
def test_a_printed_caption_says_that_decoding_fails(received, remark):
    assert remark in said(picture(message="0", received=received, width=COLUMN))
    assert "fails" not in said(picture(message="1", received=received, width=COLUMN))


def test_a_printed_caption_says_that_a_tie_is_lost_and_by_which_rule():
    notes = said(picture(message="1", received="11 00 0?", width=COLUMN))
    assert (
        "In a tie the upper branch survives. Decoding fails: the sent path, also at distance 2, loses on a tie."
        in notes
    )


def test_a_printed_caption_names_the_channel_only_if_the_noise_was_drawn():
    drawn = said(picture(message="1011", noise="gaussian", view={"noise_db": -2}, width=COLUMN))
    given = said(picture(received="-1 -1 1 -0.5 1 1", width=COLUMN))
    assert "A 0 is sent as +1" in drawn and "−2 dB" in drawn
    assert "log-likelihood ratios" in given and "dB" not in given


def test_sixteen_states_in_two_strips_have_only_their_survivors():
    built = picture("gsm", message="10110010", noise="errors", width=COLUMN)
    parts = [shape.part for shape in built.figure.shapes if isinstance(shape, Line) and not shape.group]
    # Each node after the first has one survivor: the states double for four steps, and halve in the tail.
    assert sum(part.startswith("survivors") for part in parts) == 2 + 4 + 8 + 5 * 16 + 8 + 4 + 2 + 1
    assert "dropped" not in parts and "Discarded branches are not drawn." in said(built)


def test_a_dense_trellis_takes_two_strips_in_a_column_and_keeps_its_discarded_branches():
    message = "1011001"
    built = picture("13, 17", message=message, noise="errors", width=COLUMN)
    lines = [shape for shape in built.figure.shapes if isinstance(shape, Line)]
    discarded = [line for line in lines if line.part == "dropped" and not line.group]
    states = len(written(built, "state/")) // 2
    # Each state discards one branch in every full step, and the tail halves the states until one is left.
    full_steps = len(message) - (states.bit_length() - 1)
    assert len(discarded) == full_steps * states + states - 1
    assert written(built, "received/name") == ["received"] * 2 and built.figure.height <= 4.5 * 72
    assert all(abs(y1 - y0) < 1.6 * (x1 - x0) for (x0, y0), (x1, y1) in (line.points for line in discarded))
    assert sum(line.part == "crosses" for line in lines) == 2 * len(discarded) + 2
    assert "continued from one row to the next" in said(built)


def test_among_eight_states_a_cross_stands_right_before_the_node_that_discards():
    built = picture("13, 17", message="1011001", width=COLUMN)
    nodes = [complex(shape.x, shape.y) for shape in built.figure.shapes if shape.part.startswith("metric/")]
    arms = [shape.points for shape in built.figure.shapes if shape.part == "crosses" and not shape.group]
    distances = [min(abs((complex(*a) + complex(*b)) / 2 - node) for node in nodes) for a, b in arms]
    assert min(distances) > 5 and max(distances) < 6.2


@pytest.mark.parametrize(("step", "is_drawn"), [(5, True), (100, False)])
def test_the_rule_for_ties_is_stated_only_if_a_tie_is_drawn(step, is_drawn):
    built = picture(received="?? ?? ?? ?? " + "00 " * 200, step=step, width=COLUMN)
    assert any(not node.round for node in metric_nodes(built).values()) == is_drawn
    assert ("In a tie" in said(built)) == is_drawn
