"""A word that fits badly is explained, the advice leads back to the message, and an ordinary word draws no warning."""

import functools
import itertools
import math
import re
import shlex

import numpy as np
import pytest

from trellisgui import CodeError, ReadingWarning, decode, encode, parse_code, posteriors
from trellisgui.cli.main import main
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import TERMINATIONS
from trellisgui.computing.work import Work
from trellisgui.decoding import misfit_evidence
from trellisgui.decoding.misfit import find_misfit
from trellisgui.decoding.misfit_changes import Change, changes_at_the_ends, changes_throughout
from trellisgui.decoding.misfit_stretch import Stretch
from trellisgui.decoding.received import received_costs
from trellisgui.notation.codes.crcs import read_crc

pytestmark = pytest.mark.filterwarnings("error")

MESSAGE = (1, *np.random.default_rng(5).integers(2, size=57).tolist())
NASA = "(171, 133)"

code_of = functools.cache(parse_code)


def sent(code, termination="subcode", crc=None, message=MESSAGE):
    return list(encode(code_of(code), message, termination, crc))


def misfit_of(code, word, termination="subcode", crc=None, is_soft=False):
    frame = Frame(code_of(code), TERMINATIONS[termination], crc and read_crc(crc))
    return find_misfit(frame, received_costs(word, frame.code.q, is_soft, Work()).costs, Work())


def followed(suggestion, word, is_soft=False):
    word = suggestion.changed_word(word, is_soft)
    crc = suggestion.crc and suggestion.crc.written
    return decode(suggestion.code, word, suggestion.termination.name, crc, is_soft).message


def bytes_reversed(word):
    return np.reshape(word, (-1, 8))[:, ::-1].ravel().tolist()


MISTAKES = [
    (NASA, [1 - bit for bit in sent(NASA)], "Complement the bits"),
    (NASA, sent("(171, -133)"), "Invert output 2"),
    ("(171, -133)", sent(NASA), "Do not invert output 2"),
    (NASA, sent("(133, 171)"), "Swap the outputs"),
    (NASA, sent("(117, 155)"), "Reverse the generators"),
    (NASA, sent("(-133, 171)"), "Swap the outputs, invert output 1"),
    (NASA, bytes_reversed(sent(NASA)), "Reverse each byte"),
    (NASA, sent(NASA)[1:], "Shift by 1 symbol"),
    (NASA, [1, 0, 1, *sent(NASA)], "Skip 3 symbols"),
    (NASA, sent(NASA)[:-1], "Pad the end by 1 symbol"),
    (NASA, sent(NASA, "tail-biting"), "Use tail-biting"),
    ("(133, 171, 165)", sent("(171, 165, 133)"), "Reorder the outputs"),
    (f"{NASA} puncture: 110;101", sent(f"{NASA} puncture: 101;011"), "Shift the puncturing"),
    ("[1+D, 1+2D+D^2] over GF(3)", sent("[1+2D+D^2, 1+D] over GF(3)"), "Swap the outputs"),
]


@pytest.mark.parametrize(("code", "word", "title"), MISTAKES, ids=[title for _, _, title in MISTAKES])
def test_the_first_suggestion_names_the_mistake_and_recovers_the_message(code, word, title):
    suggestion = misfit_of(code, word).suggestions[0]
    assert (suggestion.title, followed(suggestion, word)) == (title, MESSAGE)


def test_a_long_noisy_word_is_judged_on_its_two_ends():
    random = np.random.default_rng(1)
    message = tuple(random.integers(2, size=3001).tolist())
    word = 40 * (2 * np.array(sent(NASA, message=message)) - 1 + 0.5 * random.normal(size=6014))
    misfit = misfit_of(NASA, word, is_soft=True)
    assert "its first and last places" in misfit.finding
    assert followed(misfit.suggestions[0], word.tolist(), is_soft=True) == message


def test_a_stream_of_a_transparent_code_shows_neither_its_complement_nor_which_output_is_inverted():
    assert misfit_of(NASA, [1 - bit for bit in sent(NASA)[20:-20]], "projection") is None
    misfit = misfit_of(NASA, sent("(171, -133)")[20:-20], "projection")
    assert {suggestion.title for suggestion in misfit.suggestions} == {"Invert output 1", "Invert output 2"}
    assert "complemented" in misfit.caveat


@pytest.mark.parametrize("mask", ["0xFFFF", "0x5555"])
def test_lte_broadcast_for_several_antennas_names_its_mask(mask):
    word = sent("lte", "tail-biting", f"width=16 poly=0x1021 init=0 xorout={mask}", MESSAGE[:24])
    with pytest.warns(ReadingWarning, match=f"exact codeword of the inner code, but fails its CRC by the mask {mask}"):
        decode(code_of("lte"), word, "tail-biting", "0x11021")
    assert followed(misfit_of("lte", word, "tail-biting", "0x11021").suggestions[0], word) == MESSAGE[:24]


def test_a_preset_is_named_from_the_catalogue_or_solved_for():
    word = sent("(17, 13)", crc="CRC-24/BLE")
    word[30] ^= 1
    assert misfit_of("(17, 13)", word, crc="0x100065B").suggestions[0].title == "Use CRC-24/BLE"
    word = sent("(17, 13)", crc="width=24 poly=0x00065b init=0x12ab34 xorout=0")
    masked, dropped = misfit_of("(17, 13)", word, crc="0x100065B").suggestions
    assert "the preset 0x12AB34" in masked.sentence
    assert (followed(masked, word), followed(dropped, word)[:-24]) == (MESSAGE, MESSAGE)


def test_a_crc_reveals_the_complement_of_a_transparent_code():
    word = [1 - bit for bit in sent("lte", "tail-biting", "0x11021", MESSAGE[:24])]
    suggestion = misfit_of("lte", word, "tail-biting", "0x11021").suggestions[0]
    assert (suggestion.is_complemented, followed(suggestion, word)) == (True, MESSAGE[:24])


def test_python_says_what_to_pass():
    with pytest.warns(ReadingWarning, match="other sign. For that, pass -x"):
        posteriors(code_of(NASA), [2.0 * bit - 1 + place / 999 for place, bit in enumerate(sent(NASA))])
    with pytest.raises(CodeError, match=r"No codeword has 127 symbols.*put 1 erasure \(None\) before the word"):
        decode(code_of(NASA), sent(NASA)[1:])


@pytest.mark.parametrize(
    ("code", "word", "flags"),
    [
        (NASA, [1 - bit for bit in sent(NASA)], []),
        (NASA, [255 - 250 * bit for bit in sent(NASA)], ["--levels", "0:255"]),
        (NASA, sent(NASA, "tail-biting"), []),
        (f"{NASA} puncture: 110;101", sent("(171, -133) puncture: 110;101"), []),
        ("[1+D, 1+2D+D^2] over GF(3)", sent("[1+2D+D^2, 1+D] over GF(3)"), []),
        (NASA, sent(NASA, crc="width=16 poly=0x1021 init=0 xorout=0x1234"), ["--crc", "0x11021"]),
    ],
)
def test_typing_what_the_command_advises_gives_the_message_without_a_warning(code, word, flags, capsys):
    text = " ".join(map(str, word))
    main(["decode", code, text, *flags])
    advice = re.search(r"warning: .*?For that, (.*?)\.( |$)", capsys.readouterr().err, re.MULTILINE)[1]
    if advice.startswith("give the code as"):
        code = shlex.split(advice)[-1]
    else:
        flags = shlex.split(advice)[1:]
    main(["decode", code, text, *flags])
    out, err = capsys.readouterr()
    assert (out.strip(), "warning" in err) == ("".join(map(str, MESSAGE)), False)


@pytest.mark.parametrize("code", [NASA, "lte", f"{NASA} puncture: 110;101"])
def test_the_weights_of_all_changes_add_up_to_less_than_one(code):
    frame = Frame(code_of(code), TERMINATIONS["subcode"])
    changes = [c for first in changes_throughout(frame.code, True) for c in changes_at_the_ends(first, frame, 120)]
    assert 0.3 < sum(change.weight for change in changes if change.count) < 1


@pytest.mark.parametrize("termination", ["subcode", "truncated", "tail-biting"])
def test_the_likelihood_of_a_code_is_the_mean_over_its_listed_words(termination):
    words = np.array([sent("(15, 17)", termination, message=m) for m in itertools.product((0, 1), repeat=8)])
    word = words[77] ^ np.isin(np.arange(words.shape[1]), [5])
    errors = (words != word).sum(axis=1)[:, None]
    rates = np.linspace(0.001, 0.5, 400)
    likelihood = (rates**errors * (1 - rates) ** (len(word) - errors)).mean(axis=0).max()
    frame = Frame(code_of("(15, 17)"), TERMINATIONS[termination])
    trial = Stretch(frame, received_costs(word, 2, False, Work()).costs, Work()).tried(Change())
    assert misfit_evidence.ratio_of_given_code(trial.fit) == pytest.approx(
        math.log(likelihood * 2 ** len(word)), abs=0.01
    )


@pytest.mark.parametrize("words", [6, pytest.param(300, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("code", "termination", "crc"),
    [(NASA, "truncated", None), ("(7, 5)", "subcode", "0x107"), ("[1+D, 1+2D] over GF(3)", "tail-biting", None)],
)
def test_an_ordinary_noisy_word_has_no_misfit(code, termination, crc, words):
    random = np.random.default_rng(3)
    q = code_of(code).q
    for rate in np.linspace(0.02, 1 - 1 / q, words):
        word = np.array(sent(code, termination, crc, random.integers(q, size=40)))
        hard = (word + (random.random(len(word)) < rate) * random.integers(1, q, len(word))) % q
        assert misfit_of(code, hard, termination, crc) is None
        if q == 2:
            soft = 1 - 2 * word + (0.5 + 4 * rate) * random.normal(size=len(word))
            assert misfit_of(code, soft, termination, crc, is_soft=True) is None
