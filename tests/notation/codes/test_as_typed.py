"""Codes as people paste them. Each is read rightly and in silence, or read with an offer, or refused for its cause."""

import contextlib
import io
import random
import re
import warnings

import pytest
from scipy.io import savemat

from trellisgui import CodeError, ReadingWarning, load_code, parse_code
from trellisgui.document.document import new_document
from trellisgui.document.format import from_json, to_json
from trellisgui.document.verified_reading import read_and_verify
from trellisgui.notation.library import library
from trellisgui.notation.reader import read_code
from trellisgui.notation.recognition import known_as

NASA = "[1+D+D^2+D^3+D^6, 1+D^2+D^3+D^5+D^6]"
SMALL = "[1+D^2+D^3, 1+D+D^2+D^3]"  # octal 13, 17; with the lowest bit first, 15, 17
TURBO = "[1, (1+D+D^3)/(1+D^2+D^3)]"
SENT = f"{NASA} inverted: 2"
CLEAR = {
    NASA: [
        "R = 1/2, L = 7, G1 = 171, G2 = 133",
        "Code rate: 1/2\nConstraint length K = 7\nG1 = 171 (oct), G2 = 133 (oct)",
        "The encoder has constraint length 7 and generator polynomials 171 and 133.",
        "a rate-1/2, 64-state convolutional code with generators (171, 133)₈",
        "(2,1,7) convolutional code, G = [171 133]",
        "(2,1,7) code, G = [171 133]",
        "G1 = 171, G2 = 133 (not inverted)",
        "g1 = 171o; g2 = 133o",
        "(171,133)8",
        "rate 1/2: 171/133",
        "G1 = 171 (1111001), G2 = 133 (1011011)",
        "K=7, g1 = 1111001, g2 = 1011011",
        "[7, [171 133]]",
        "memory,g1,g2,dfree\n6,171,133,10",
        "self.k = k = 7\nself.polys = polys = [79, 109]\nenc = fec.cc_encoder_make(n * 8, k, 2, (polys))\n"
        "dec = fec.cc_decoder.make(n * 8, k, 2, (polys), 0, -1)",
        "/* NASA:\n 1, 2 */\n#define V27POLYB 0117\n#define V27POLYA 0155",
        "static const uint8_t masks[2] = { 0x4fU, 0x6dU };",
        "uint16_t p[] = {0117, 0155};\ncorrect_convolutional *c = correct_convolutional_create(2, 7, p);",
        "ivec g(2);\ng(0) = 0171;\ng(1) = 0133;\nint K = 7;\ncode.set_generator_polynomials(g, K);",
        "convcode.Trellis(array([6]), array([[0o171, 0o133]]), polynomial_format='Matlab')",
        "a = 171; b = 133;\nif x', y = 1; end\nt = poly2trellis(7, [a b]); % t = poly2trellis(3, [5 7])",
    ],
    SENT: [
        "polys = [79,-109]",
        "G1 = 171, G2 = 133 (inverted)",
        "171, 133 with G2 inverted",
        "171, -133",
        "G1=171, G2=~133",
        "[171, ~133]",
        "K=7, G1=171, G2=!133",
        "G1 = 171, G2 = 133, symbol inversion on the output path of G2",
        "galileo",
    ],
    SMALL: [
        "g^(0) = (1, 0, 1, 1) and g^(1) = (1, 1, 1, 1)",
        "v1(k) = u(k) + u(k-2) + u(k-3)\nv2(k) = u(k) + u(k-1) + u(k-2) + u(k-3)",
        "a_n = x_n ⊕ x_{n-2} ⊕ x_{n-3}, b_n = x_n ⊕ x_{n-1} ⊕ x_{n-2} ⊕ x_{n-3}",
        "[1 + D 2 + D 3 , 1 + D + D 2 + D 3]",
        "\\begin{equation}\\label{g} G(D) = (1+D^2+D^3,\\; 1+D+D^2+D^3). \\end{equation}",
        "F.<D> = PolynomialRing(GF(2))\nG = Matrix(F, 1, 2, [1+D^2+D^3, 1+D+D^2+D^3])",
        "A = poly(0, 2, 3)\nB = poly(0, 1, 2, 3)",
        "from sionna.fec.conv import ConvEncoder\ng = ['1011', '1111']\ne = ConvEncoder(g, terminate=True)",
        "FECConv(G=('1011', '1111'), Depth=10)",
        "trellis.fsm(1, 2, (0o13, 0o17))",
        "Trellis(np.array([3]), np.array([[13, 15]], dtype=int))",
        "rate 1/2, K = 4\n[1 0 1 1; 1 1 1 1]",
    ],
    TURBO: [
        "feedforward: 15, feedback: 13",
        "G = [13 15], feedback = 13",
        "RSC with the feedback last: (15, 13)",
        "G(D) = [1, g1/g0] where g0 = 1+D^2+D^3, g1 = 1+D+D^3",
        "y1[n] = x[n]\ny2[n] = x[n] + x[n-1] + x[n-3] + y2[n-2] + y2[n-3]",
        'Rec_Syst_Conv_Code r;\nr.set_generator_polynomials("013 015", 4);',
        "Encoder_RSC_generic_sys<> encoder(K, N, true, {013, 015});",
        "cc.Trellis(np.array([3]), np.array([[11, 13]]), feedback=11)",
        "cc.Trellis(np.array([3]), np.array([[1, 7]]), np.array([[13]]), 'rsc')",
    ],
    f"{NASA} puncture: 101;110": [
        "(171, 133) punctured 101;110",
        "(171, 133) punctured with [1 0 1; 1 1 0]",
        "171 133, puncturing pattern 101;110",
        "ccsds punctured by 101;110",
        "G1 = 171OCT, G2 = 133OCT\nX: 1 0 1\nY: 1 1 0",
        'Punctured_Convolutional_Code c;\nbmat P = "1 0 1;1 1 0";\n'
        'c.set_generator_polynomials("0171 0133", 7);\nc.set_puncture_matrix(P);',
        "t = poly2trellis(7, [171 133]);\np = [1 1 1 1 1 0];\np(3) = 0;\ny = convenc(u, t, p');",
        "cc = FECConv(('1111001', '1011011'))\nz = cc.puncture(y, ('101', '110'))",
    ],
    "(7, 5)": [
        "t = struct('numInputSymbols', 2, 'numOutputSymbols', 4, 'numStates', 4, ...\n"
        "  'nextStates', [0 2; 0 2; 1 3; 1 3], 'outputs', [0 3; 3 0; 2 1; 1 2])"
    ],
}


@pytest.mark.parametrize(("meant", "text"), [(meant, text) for meant, texts in CLEAR.items() for text in texts])
def test_clear_text_is_read_without_a_warning(meant, text):
    with warnings.catch_warnings(action="error"):
        assert parse_code(text) == parse_code(meant)


@pytest.mark.parametrize(
    ("text", "read", "offered"),
    [
        ("[1 0 1 1; 1 1 1 1]", "matrix: 1 0 1 1; 1 1 1 1", SMALL),
        ("171/133", "[(1+D+D^2+D^3+D^6)/(1+D^2+D^3+D^5+D^6)]", NASA),
        ("0x79, 0x5b", "117, 155", NASA),
        ("polys = [117, 155]", "117, 155", "octal (lsb): 165, 233"),
        ("recursive systematic (13, 15)", TURBO, "(1, 13/15)"),
        ("G0 = [1 1], G1 = [0 1], G2 = [1 1], G3 = [1 1]", SMALL, "taps: 11, 01, 11, 11"),
        ("% from libcorrect\n15, 17", "15, 17", SMALL),
    ],
)
def test_another_likely_reading_is_offered(text, read, offered):
    with pytest.warns(ReadingWarning, match=re.escape(str(parse_code(offered)))):
        assert parse_code(text) == parse_code(read)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("rate 1/3, (5, 7)", "gives the rate 1/3"),
        ("K = 3, (13, 17)", "gives a constraint length of 3"),
        ("(5, 7), dfree = 6", "has 5"),
        ("punctured to 3/4\n171, 133", "is skipped"),
        ("snr = 12\ng = [5 7]", "“snr = 12” is skipped"),
        ("g2 = 5, g1 = 7", "order in which they are written"),
        ("g = [5 7];\nif big\n g = [6 7];\nend\npoly2trellis(3, g)", "set more than once"),
        ("t = poly2trellis(3, [5 7]);\nt.outputs(1, 1) = 1;", "is not followed"),
        ("1718, 1338", "subscript"),
    ],
)
def test_what_does_not_fit_or_is_not_used_is_said(text, doubt):
    with pytest.warns(ReadingWarning, match=doubt):
        parse_code(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("79, 109", "9 is not an octal digit.*GNU Radio"),
        ("[1+D, 79]", "looks like an octal generator"),
        ("poly2trellis(K + 1, [5 7])", "is not worked out"),
        ("g = [5 7];\ng = fliplr(g);\npoly2trellis(3, g)", "fliplr"),
        ("polys = [79, 109]\npolys.reverse()\nfec.cc_encoder_make(8, 7, 2, polys)", "polys.reverse"),
        ("fec.cc_encoder_make(8, 7, 3, [79, 109])", "rate is 1/3"),
        ("ConvEncoder(rate=1/2, constraint_length=5)", "write out gen_poly"),
        ("numStates: 64\nnextStates: [64×2 double]\noutputs: [64×2 double]", "does not show its tables"),
        ("w[n] = u[n] + w[n-1]\nc[n] = w[n] + w[n-2]", "uses the result of another"),
        ("[1, 2+D] over GF(3) inverted: 1", "binary"),
        ('c.set_generator_polynomials("0171 01x3", 7)', "“01x3” is no number"),
        ('c.set_generator_polynomials("0x 0133", 7)', "“0x” is no number"),
        ('c.set_generator_polynomials("12a 91", 7)', "“12a” is no number"),
    ],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(CodeError, match=cause):
        parse_code(text)


def test_a_mat_file_with_a_trellis(tmp_path):
    tables = {"nextStates": [[0, 2], [0, 2], [1, 3], [1, 3]], "outputs": [[0, 17], [17, 0], [14, 3], [3, 14]]}
    trellis = {"numInputSymbols": 2.0, "numOutputSymbols": 16.0, "numStates": 4.0, **tables}
    savemat(data := io.BytesIO(), {"t": trellis, "snr": [1, 2]}, do_compression=True)
    (tmp_path / "a.mat").write_bytes(data.getvalue())
    assert load_code(tmp_path / "a.mat") == parse_code("7, 7, 5, 5")
    for cut in range(130, len(data.getvalue()) - 70, 23):
        (tmp_path / "a.mat").write_bytes(data.getvalue()[:cut])
        with pytest.raises(CodeError):
            load_code(tmp_path / "a.mat")


@pytest.mark.parametrize("last", [-2, 2.5, float("nan"), float("inf")])
def test_a_mat_file_whose_tables_hold_no_whole_numbers_is_damaged(tmp_path, last):
    tables = {"nextStates": [[0, 1], [0, 1]], "outputs": [[0, 3], [1, last]]}
    savemat(tmp_path / "a.mat", {"t": {"numInputSymbols": 2, "numOutputSymbols": 4, "numStates": 2, **tables}})
    with pytest.raises(CodeError, match="damaged"):
        load_code(tmp_path / "a.mat")


def test_an_inversion_is_saved_and_changes_no_count():
    made = new_document(read_and_verify(SENT), SENT)
    assert from_json(to_json(made)).document.code.inverted == (1,)
    assert made.code.impulse_response(8) == parse_code(NASA).impulse_response(8)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("171, 133", "Exactly the code of CCSDS, NASA's standard code, GPS L2C and others."),
        ("polys = [-109, 79]", "Exactly the code of NASA-DSN."),
        ("117, 155", "reversed in time: did you mean the other bit order?"),
        ("171, 133, 165", "The code of LTE, with its outputs in the order 2, 1, 3."),
        ("13, 15", "The code of LTE turbo constituent, by another encoder."),
        ("33, 23", "with its outputs swapped."),
        ("133, 171 puncture: 110;101", "Exactly the code of 802.11 rate 3/4."),
        ("-171, 133", "with output 1 inverted."),
    ],
)
def test_a_variant_is_recognised(text, said):
    assert said in known_as(parse_code(text))[0]


def test_every_library_code_knows_itself_and_a_stranger_none():
    for entry in (entry for entry in library() if not entry.is_block):
        sentence = known_as(parse_code(entry.name))[0]
        # A best code that a standard also uses is named after the standard, whose encoder may differ.
        is_named_after_standard = entry.name.startswith("best-") and sentence.startswith("The code of")
        assert sentence.startswith("Exactly the") or is_named_after_standard, entry.name
    assert known_as(parse_code("121, 147")) == ()


@pytest.mark.parametrize("trials", [700, pytest.param(12_000, marks=pytest.mark.slow)])
def test_mangled_scripts_and_sentences_give_a_code_or_a_code_error(trials):
    chance, samples, read = random.Random(4), [text for texts in CLEAR.values() for text in texts], 0
    pieces = [
        *"[](){}+-*/,;\n'\"=:.%#_0178 ٣",
        "/*",
        " and ",
        "inverted",
        "feedback=",
        "K=0",
        "rate 1/0",
        "9" * 5000,
        "[]",
        "None",
    ]
    for _ in range(trials):
        text = chance.choice(samples)
        for _ in range(chance.randint(1, 3)):
            cut = chance.randrange(len(text) + 1)
            inserted = chance.choice([chance.choice(pieces), "", chance.choice(samples)[cut % 19 :][:14]])
            text = text[:cut] + inserted + text[cut + chance.choice([0, 1, 1, 5]) :]
        with contextlib.suppress(CodeError):
            read += read_code(text).code.k > 0
    assert trials / 20 < read < trials * 0.7


@pytest.mark.parametrize(
    ("call", "response"),  # as CommPy 0.8 encodes a single 1
    [
        ("Trellis(array([3]), array([[1, 0o15]]), array([[0o13]]))", "1100010000010101"),
        ("Trellis(array([2]), array([[5, 7]]), array([[7]]), 'rsc')", "1101101101101101"),
        ("Trellis(array([2]), array([[1, 3]]), 7, 'rsc')", "1000000000000000"),
    ],
)
def test_commpy_feedback_is_read_as_commpy_runs_it(call, response):
    (outputs,) = parse_code(call).impulse_response(8)
    assert "".join(f"{a}{b}" for a, b in zip(*outputs, strict=True)) == response


def test_a_header_with_two_codes_is_not_one_code_of_four_outputs():
    with pytest.raises(CodeError, match=r"Line 3.*second code"):
        parse_code("#define K7POLYA 0155\n#define K7POLYB 0117\n#define K9POLYA 0657\n#define K9POLYB 0435")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("t = poly2trellis(7, [171 133]);\nc = convenc(m, t);\nc(3:4:end) = [];", "changes the encoded symbols"),
        ("t = poly2trellis(7, [171 133]); c = convenc(m, t); c(2:2:end) = ~c(2:2:end);", "changes the encoded symbols"),
        ("G1=171 G2=133 % G2 is inverted", "an inverted output"),
    ],
)
def test_what_is_done_to_the_symbols_elsewhere_is_not_passed_in_silence(text, doubt):
    with pytest.warns(ReadingWarning, match=doubt):
        parse_code(text)


def test_gnu_radios_pattern_is_found_in_its_extended_encoder():
    text = "enc = fec.cc_encoder_make(2048, 7, 2, [79, 109])\nfec.extended_encoder(enc, threading=None, puncpat='1101')"
    assert parse_code(text).puncture == ((1, 0), (1, 1))


@pytest.mark.parametrize(
    "text",
    [
        "g⁽⁰⁾ = (1 0 1 1)\ng⁽¹⁾ = (1 1 1 1)",
        "g1(X) = 1 + X² + X³, g2(X) = 1 + X + X² + X³.",
        "v1 = u(n) ⊕ u(n−2) ⊕ u(n−3), v2 = u(n) ⊕ u(n−1) ⊕ u(n−2) ⊕ u(n−3)",
    ],
)
def test_more_ways_of_textbooks(text):
    assert parse_code(text) == parse_code("[1+D^2+D^3, 1+D+D^2+D^3]")
