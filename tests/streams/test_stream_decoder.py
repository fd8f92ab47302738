"""Streams are compared with the exact decoder of words, which shares no kernel with theirs."""

import numpy as np
import pytest

from trellisgui import CodeError, parse_code
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import PROJECTION, REVERSE_TRUNCATED, SUBCODE, TAIL_BITING, TRUNCATED
from trellisgui.computing.work import CancelledError, Work
from trellisgui.decoding.decoder import decode_frame
from trellisgui.decoding.encoder import encode_frame
from trellisgui.decoding.received import received_costs
from trellisgui.streams import windows
from trellisgui.streams.choice import is_too_long_for_a_word
from trellisgui.streams.decoder import decode_array, decode_stream
from trellisgui.streams.fit import FitCounter
from trellisgui.streams.pieces import cut_into_pieces

SMALL = parse_code("(13, 17)")


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(windows, "_PIECE_VALUES", 4000)


def noisy(code, bits, deviation=0.8, termination=TRUNCATED, seed=1):
    """Return a random message and its soft values, which are whole numbers that the lanes hold exactly."""
    random = np.random.default_rng(seed)
    message = random.integers(0, 2, bits).astype(np.uint8)
    sent = encode_frame(Frame(code, termination).for_message(bits), message).codeword
    return message, np.round(30 * (1 - 2.0 * sent + deviation * random.standard_normal(len(sent))))


def exact(frame, values):
    return decode_frame(frame.for_received(len(values)), received_costs(values, 2, True, Work()).costs, Work())


def assert_like_a_word(frame, values):
    found, expected = decode_array(frame, values, Work()), exact(frame, values)
    assert np.array_equal(found.message, expected.message)
    assert np.array_equal(found.codeword, expected.codeword)
    assert found.report.bits == len(expected.message)
    return found.report


@pytest.mark.parametrize("termination", [SUBCODE, TRUNCATED, PROJECTION, REVERSE_TRUNCATED], ids=lambda t: t.name)
@pytest.mark.parametrize("bits", [5, 90_000])
def test_each_termination_is_obeyed_even_where_the_stream_contradicts_it(termination, bits):
    assert_like_a_word(Frame(SMALL, termination), noisy(SMALL, bits + 9)[1][18:])


@pytest.mark.parametrize(
    ("text", "bits"),
    [
        ("ccsds", 5000),
        ("[1, 1+D]", 5000),
        ("[1, (1+D^2+D^3)/(1+D+D^3), (1+D)/(1+D+D^3)]", 5000),
        ("13, 17 puncture 10110;11001", 5002),
        ("13, 17, 15 puncture 110;110;100", 5001),
        ("[1+D, D, 1+D; D^2, 1, 1]", 9000),
        ("[1, 1, 1]", 5000),
        ("golay-24-12", 600),
        pytest.param("75063, 56711", 9000, marks=pytest.mark.slow),
        pytest.param("171, 133 puncture 1000101;1111010", 700_000, marks=pytest.mark.slow),
    ],
)
def test_every_kind_of_encoder(text, bits):
    code = parse_code(text)
    assert_like_a_word(Frame(code, SUBCODE), noisy(code, bits, 0.55, SUBCODE)[1])


def test_the_largest_values_do_not_overflow_the_lanes():
    code = parse_code("(171, 133, 165)")
    message, values = noisy(code, 9000, 0)
    limit = windows.WindowDecoder(code)._limit
    assert np.array_equal(decode_array(Frame(code, TRUNCATED), np.sign(values) * limit, Work()).message, message)


def test_seams_that_fail_are_mended(monkeypatch):
    monkeypatch.setattr(windows, "_OVERLAP_UNITS", 3)
    values = noisy(SMALL, 30_000, 0.9)[1]
    report = assert_like_a_word(Frame(SMALL, TRUNCATED), values)
    assert report.mended > 0
    assert f"disagreed in {report.mended} place" in report.notes[0]
    assert report.doubts == ()


def test_seams_that_stay_in_doubt_are_reported_and_the_path_is_still_a_codeword(monkeypatch):
    monkeypatch.setattr(windows, "_OVERLAP_UNITS", 0.5)
    frame = Frame(SMALL, TRUNCATED)
    message, codeword, report = decode_array(frame, noisy(SMALL, 9000, 3)[1], Work())
    assert np.array_equal(codeword, encode_frame(frame.for_message(9000), message).codeword)
    assert "did not merge" in report.doubts[-1]


@pytest.mark.parametrize("scale", [1e-200, 1e-9, 1e25, 1e200])
def test_the_scale_does_not_matter(scale):
    message, values = noisy(SMALL, 4000, 0.4)
    assert np.array_equal(decode_array(Frame(SMALL, TRUNCATED), values * scale, Work()).message, message)


def test_a_weak_burst_after_loud_noise_and_a_known_bit():
    values = noisy(SMALL, 12_000)[1]
    values[:7000] = np.random.default_rng(2).normal(0, 30, 7000).round() * 2**14
    values[20_000] = np.inf
    assert_like_a_word(Frame(SMALL, PROJECTION), values)


def test_chunks_of_any_lengths_give_the_same_message():
    code = parse_code("13, 17 puncture 101;110")
    values = noisy(code, 3001, 0.5, SUBCODE)[1].astype(np.float32)
    taken = []
    chunks = np.split(values, [0, 1, 2, 4, 8, 9, 1000, len(values) - 1])
    decode_stream(Frame(code, SUBCODE), chunks, lambda bits, _: taken.extend(bits.tolist()), Work())
    assert tuple(taken) == exact(Frame(code, SUBCODE), values).message


@pytest.mark.parametrize(("steps", "last"), [(23, (20, 3)), (22, (10, 12))])
def test_pieces_share_their_margins(steps, last):
    stream = np.arange(1, steps + 1, dtype=np.float32)[:, None]
    pieces = list(cut_into_pieces(np.split(stream, [4, 17]), 1, 10, 3, 2))
    padded = [0] * 3 + list(range(1, steps + 1)) + [0] * 30
    assert (pieces[-1].first, pieces[-1].steps, pieces[-1].is_last) == (*last, True)
    for piece in pieces:
        assert piece.values.ravel().tolist() == padded[piece.first :][: 25 if piece.is_last else 15]


def test_the_bins_are_joined_as_the_stream_grows():
    random = np.random.default_rng(3)
    values = random.integers(-1, 3, (300_001, 2)).astype(np.float32)
    bits = (random.random(values.shape) < 0.2).astype(np.uint8)
    counter = FitCounter()
    for part in np.split(np.arange(len(bits)), [77, 140_000]):
        counter.add(values[part], bits[part])
    fit = counter.fit()
    firsts = np.arange(0, len(bits), 512)
    assert fit.bin_steps == 512
    assert np.array_equal(fit.compared, np.add.reduceat((values != 0).sum(axis=1), firsts))
    assert np.array_equal(fit.disagreeing, np.add.reduceat((values * (1 - 2.0 * bits) < 0).sum(axis=1), firsts))


def test_ends_that_do_not_fit_draw_a_doubt():
    code = parse_code("ccsds")
    values = noisy(code, 3000, 0.3, SUBCODE)[1]
    doubts = [decode_array(Frame(code, SUBCODE), part, Work()).report.doubts for part in (values, values[104:-104])]
    assert doubts[0] == ()
    assert "start in state zero" in doubts[1][0]
    assert "end in a zero tail" in doubts[1][1]


def test_a_cut_stream():
    values = noisy(SMALL, 500, 0.3)[1][:-1]
    report = decode_array(Frame(SMALL, TRUNCATED), values, Work()).report
    assert (report.values, report.left_out, report.bits) == (999, 1, 499)
    assert "last value was left out" in report.doubts[0]


@pytest.mark.parametrize(
    ("termination", "length", "cause"),
    [(SUBCODE, 999, "middle of a step"), (SUBCODE, 6, "too few"), (TRUNCATED, 0, "empty"), (TAIL_BITING, 8, "whole")],
)
def test_refusals(termination, length, cause):
    with pytest.raises(CodeError, match=cause):
        decode_array(Frame(SMALL, termination), np.ones(length), Work())


def test_an_endless_stream_is_read_only_a_little_ahead_and_can_be_cancelled(monkeypatch):
    monkeypatch.setattr("trellisgui.streams.decoder.CORES", 2)
    work = Work()
    steps_read = []

    def endless():
        while True:
            steps_read.append(5000)
            yield np.ones(10_000, np.float32)

    with pytest.raises(CancelledError):
        decode_stream(Frame(SMALL, PROJECTION), endless(), lambda *_: work.cancel(), work)
    assert sum(steps_read) < 6 * windows.WindowDecoder(SMALL).piece_steps


def test_which_lengths_are_streams():
    large = parse_code("75063, 56711")
    assert [is_too_long_for_a_word(SMALL, length) for length in (10**6, 10**6 + 1)] == [False, True]
    assert [is_too_long_for_a_word(large, length) for length in (20_000, 20_002)] == [False, True]
