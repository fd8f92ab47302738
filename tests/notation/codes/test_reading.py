import contextlib
import random
import re

import pytest

from trellisgui import CodeError, parse_code
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import AmbiguousError

ONE_INPUT = [
    "[1+D^2+D^3, 1+D+D^2+D^3]",
    "1 + x**2 + x**3 , (x+1)^3",
    "G(D) = [1+D²+D³ 1+D+D²+D³]",
    "\ufeff[1\u00a0+\u00a0𝐷²+𝐷³，1+𝐷+𝐷²+𝐷³]",
    "[1+z⁻²+z⁻³, 1+z^{-1}+z^(-2)+z^-3]",
    "[(z^3+z+1)*z^-3, (1+z^-1)^3]",
    "g1(D) = 1+D2+D3, g2(D) = 1+D+D2+D3",
    "g^{(0)}(D) = 1+D^2+D^3\ng^{(1)}(D) = 1+D+D^2+D^3",
    "g₁ = 1+D^2+D^3; g₂ = 1+D+D^2+D^3",
    "G0: 1+D^2+D^3\rG1: 1+D+D^2+D^3",
    r"\[ \mathbf{G}(D) = \left[\begin{array}{cc} 1 \oplus D^2 \oplus D^3 & (1+D)\cdot(1+D^{2}) \end{array}\right] \]",
    "Matrix([[D**3 + D**2 + 1, D**3 + D**2 + D + 1]])",
    "[1+D^2+\n D^3, (1+D) (1+D^2)]",
    "[1+D^2+D^3, 1+D+D^2+D^3].",
    "Rate 1/2 code, K=4\n\n[1+D^2+D^3, 1+D+D^2+D^3]\nfrom the lecture notes",
    'g1,g2\r\n"1+D^2+D^3","1+D+D^2+D^3",,\r\n,,,\r\n',
    "sep=;\nOutput 1;Output 2\n1+D^2+D^3;1+D+D^2+D^3",
    "(13, 17)",
    "(13,\n 17)",
    "The 8-state code (Larsen): (13, 17)",
    "Generator matrix:\n(13, 17)",
    "K=4, rate 1/2, (13, 17) octal",
    "(13_8, 17_8)",
    "0o13 0o17",
    "013, 017",
    "octal (lsb): 15, 17",
    "octal (left): 54, 74",
    "0xD, 0xF",
    "0b1101, 0b1111",
    "Taps: 1011 1111",
    "taps: [1 0 1 1; 1 1 1 1]",
    "impulse response: 11, 01, 11, 11",
    "11 01 11 11 00 …\n",
    r"(11, 01, 11, 11, 00, \ldots)",
    "msg = randi([0 1], 10, 1);\nt = poly2trellis(4, [13 17]); % the code\ny = convenc(msg, t);",
    "poly2trellis(4, ... the length\n [13 17])",
    "poly2trellis(4, {'x^3 + x + 1', \"x3 + x2 + x + 1\"})",
    (
        "import komm\ncode = komm.ConvolutionalCode(\n    feedforward_polynomials=[[0o15, "
        "15]],\n    feedback_polynomials=None,\n)"
    ),
    ">>> komm.LowRateConvolutionalCode([0b1101, 0b1111])",
    "H(D) = [1+D+D^2+D^3, 1+D^2+D^3]",
    "H = (17, 13)",
]
TWO_INPUTS = [
    "[1+D, D, 1+D; D, 1, 1]",
    "[1+D D 1+D\n D 1 1]",
    "[[1+D, D, 1+D],\n [D, 1, 1]]",
    "(1+D, D, 1+D)\n(D, 1, 1)",
    "1+D;D;1+D\r\nD;1;1\r\n",
    "\t1+D\tD\t1+D\n\tD\t1\t1\n",
    "\\begin{pmatrix}\n1+D & D &\n1+D \\\\\nD & 1 & 1 \\\\\n\\end{pmatrix}",
    "g11 = 1+D\ng12 = D\ng13 = 1+D\ng21 = D\ng22 = 1\ng23 = 1",
    "[3 1 3; 1 2 2]",
    "```text\n3.0, 1.0, 3.0\n1.0, 2.0, 2.0\n```",
    "First row: 3 1 3\nSecond row: 1 2 2",
    "poly2trellis([2, 2], [3, 1, 3; ...\n 1, 2, 2])",
]
RECURSIVE = [
    "[1, (1+D+D^3)/(1+D^2+D^3)]",
    r"(1, \dfrac{1+D+D^3}{1+D^2+D^3})",
    "(1, 15/13)",
    "1/(1+D^2+D^3) * [1+D^2+D^3, 1+D+D^3]",
    r"G = \frac{1}{1+D^2+D^3} \begin{bmatrix} 1+D^2+D^3 & 1+D+D^3 \end{bmatrix}",
    "octal (lsb): 1, 13/15",
    "taps: 1, 1101/1011",
    "poly2trellis(4, [13 15], 13)",
    "komm.ConvolutionalCode([[0o15, 0o13]], [0o15])",
]


@pytest.mark.parametrize("text", ONE_INPUT)
def test_one_code_in_every_notation(text):
    assert parse_code(text).impulse_response(5) == (((1, 0, 1, 1, 0), (1, 1, 1, 1, 0)),)


@pytest.mark.parametrize("text", TWO_INPUTS)
def test_two_inputs(text):
    assert parse_code(text).impulse_response(2) == (((1, 1), (0, 1), (1, 1)), ((0, 1), (1, 0), (1, 0)))


@pytest.mark.parametrize("text", RECURSIVE)
def test_feedback(text):
    assert parse_code(text).impulse_response(9) == (((1, 0, 0, 0, 0, 0, 0, 0, 0), (1, 1, 1, 1, 0, 0, 1, 0, 1)),)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("[1+2 D, 2 − D^2]", {"field": 3}, ((1, 2, 0), (2, 0, 2))),
        ("[1+D -1]", {"field": 3}, ((1, 1, 0), (2, 0, 0))),
        ("[1 -D, 1]", {"field": 3}, ((1, 2, 0), (1, 0, 0))),
        ("[1+aD, \\alpha^2+D]", {"field": 4}, ((1, 2, 0), (3, 1, 0))),
        ("[1+a^2 D, a^-1] over GF(2^2)", {}, ((1, 3, 0), (3, 0, 0))),
        ("[a^3, a^700]", {"field": 8, "modulus": "x^3+x^2+1"}, ((5, 0, 0), (1, 0, 0))),
        ("[1, 10]", {"field": 11}, ((1, 0, 0), (10, 0, 0))),
        ("[1, 1/(2+D)]", {"field": 3}, ((1, 0, 0), (2, 2, 2))),
        ("taps: 12, 201", {"field": 3}, ((1, 2, 0), (2, 0, 1))),
        ("(4, 6)", {"octal": "left"}, ((1, 0, 0), (1, 1, 0))),
        ("(3, 7)", {}, ((0, 1, 1), (1, 1, 1))),
    ],
)
def test_fields_and_conventions(text, options, expected):
    assert parse_code(text, **options).impulse_response(3) == (expected,)


@pytest.mark.parametrize(
    "pattern",
    ["110;101", "111001", "[1 1 0; 1 0 1]", "[1;1;1;0;0;1]", "[[1,1,0],[1,0,1]]", "110,101", "11 10 01", "110\n101"],
)
def test_puncturing_patterns(pattern):
    assert parse_code("133, 171", puncture=pattern) == parse_code("802.11-3/4")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no code here"),
        ("[1+D^2, 1+D+]", "Column 12: A term is missing"),
        ("[1+D, D\n1, 1+D, D]", "Line 2, column 1: Row 2 has 3 entries"),
        ("[1+D, D", "never closed"),
        ("1+D, D)", "closes nothing"),
        ("[1+D, D)", "does not match"),
        ("[1+D,, D]", "is empty"),
        ("[1+D D, 1]", "comma or a sign is missing"),
        ("[1+D^, 1]", "exponent is missing"),
        ("[1+D, 1+x]", "second variable"),
        ("[1+aD, 1]", "no element a"),
        ("[1+2D, 1]", "not in GF"),
        ("[1.5, 1]", "whole numbers"),
        ("[1, 1+D+D^2/1+D^2]", "needs brackets"),
        ("[1, 1/D]", "not causal"),
        ("[1, 1/(D+D)]", "divisor is zero"),
        ("[1, D^64]", "degrees up to 63"),
        ("[1, 1/(1+D^40), 1/(1+D+D^41)]", "degrees up to 63"),
        ("[" + "1," * 64 + "D]", "at most 64"),
        ("(" * 51 + "1" + ")" * 51, "more than 50 deep"),
        pytest.param(" " * 1_000_001, "longer than 1 MB", id="huge"),
        ("[0, 0]", "Row 1 is zero"),
        ("[1, D, 0; 0, 1, D; 1, 1+D, D]", "Row 3 is a combination"),
        ("(171, 139)", "9 is not an octal digit"),
        ("0x4f, 155", "mixed"),
        ("1+D, DD+1\nD, 1", "not understood"),
        ("1+D, tpyo\nD, 1", "not understood"),
        ("D, tpyo, 1\n1+D, D, 1", "not understood"),
        ("1+D, D, 1\nD, 1, tpyo", "not understood"),
        ("[1, __import__('os').getpid()]", "no meaning|not understood"),
        ("poly2trellis(2, [7 5])", "needs 3 bits"),
        ("poly2trellis(K, [7 5])", "is a variable"),
        ("poly2trellis([3 3], [7 5])", "2 constraint lengths for 1 rows"),
        ("poly2trellis(3, [7 5], 3)", "not causal"),
        ("H = [1, 0; 0, 1]", "only the zero word"),
        ("impulse: 11 011", "has 3 symbols"),
        ("Parity-check matrix\n[1+D, D]", "Write H ="),
        ("#N/A,35,0\n0,5,13", "holds the error #N/A"),
        ("23,35,\n,5,13", "empty cells"),
        ("23\t35\t\n\t5\t13", "empty cells"),
        ("23;;35\n5;13;", "empty cells"),
        ("23, 35, fine", "“fine” is not understood"),
        ("poly2trelis(7, [133 171])", "“poly2trelis” is not understood"),
        ("y = convenc(x, poly2trellis(3, [5 7]), p);", "pattern was not found"),
        ("t = poly2trellis(3, [5 7]);\npuncpat = logical(v);", "pattern was not found"),
        ("[[1+D], [D]]", "more inputs than outputs"),
        ("1+D, (1, D)", "A list stands"),
        ("[1+D; D]", "more inputs than outputs"),
        ("ccsd", "Did you mean ccsds"),
        ("(5, 7)\npuncture: 10;00", "do not determine"),
        ("2 2 2\n0 0\n0 1\n0 1\n0 1", "cannot be reached"),
        ("2 2 4\n0 1\n0 1\n0 3\n1 1", "breaks linearity"),
        ("2 2 4\n0 1\n0 1\n0 3", "missing rows"),
    ],
)
def test_faults_name_their_place_and_cause(text, message):
    with pytest.raises(CodeError, match=message):
        parse_code(text)


@pytest.mark.parametrize(
    "script",
    [
        (
            "comm.ConvolutionalEncoder('TrellisStructure', T, "
            "'PuncturePatternSource', 'Property', 'PuncturePattern', [1;1;1;0;0;1])"
        ),
        "convenc(x, T, [1 1 1 0 0 1])",
        "p = [1 1 1 0 0 1];\nt = T;\ny = convenc(randi([0 1], 9, 1), t, p);",
        "punct = [1;1;1;0;0;1]; t = T;",
        "t = T;\npuncPattern = [1 1 1 0 0 1].';",
        "T, puncture pattern [1;1;1;0;0;1]",
    ],
)
def test_a_matlab_script_keeps_its_puncturing(script):
    assert parse_code(re.sub(r"\bT\b", "poly2trellis(7, [133 171])", script)) == parse_code("802.11-3/4")


def test_a_binary_notation_does_not_ignore_another_field():
    with pytest.raises(CodeError, match=r"not GF\(3\)"):
        parse_code("poly2trellis(3, [5 7])", field=3)


def test_bare_bits_offer_readings_that_each_read():
    with pytest.raises(AmbiguousError) as raised:
        parse_code("110, 111")
    assert len({parse_code(choice) for choice in raised.value.readings.values()}) == 5


def test_skipped_titles_are_reported():
    assert read_code("My first code\n(5, 7)").skipped == ("My first code",)


@pytest.mark.filterwarnings("ignore::trellisgui.ReadingWarning")
@pytest.mark.parametrize("trials", [1000, pytest.param(6000, marks=pytest.mark.slow)])
def test_mangled_text_gives_a_code_or_a_code_error(trials):
    generator, samples = random.Random(3), [*ONE_INPUT, *TWO_INPUTS, *RECURSIVE, "2 2 4\n0 1\n0 1\n0 3\n1 2"]
    pieces = [
        *"[](){}+-*/^,;&\n\t'\"=:.%_\\0123789DxzaH²⁻₈٣\0\ud800",
        "...",
        "\\frac",
        "GF(9)",
        "puncture: 1",
        "0x",
        "modulus: a",
    ]
    read = 0
    for _ in range(trials):
        text = generator.choice(samples)
        for _ in range(generator.randint(1, 4)):
            cut = generator.randrange(len(text) + 1)
            inserted = generator.choice([generator.choice(pieces), "", generator.choice(samples)[cut % 9 :][:12]])
            text = text[:cut] + inserted + text[cut + generator.choice([0, 1, 1, 5]) :]
        with contextlib.suppress(CodeError):
            read += parse_code(text, field=generator.choice([2, 2, 2, 4, 5])).k > 0
    assert trials / 60 < read < trials / 2


def test_an_exponent_of_libosmocore_may_be_a_variable():
    assert parse_code("m = 4\nG0 = poly(0, 3, m)\nG1 = poly(0, 1, 3, m)") == parse_code("gsm")
