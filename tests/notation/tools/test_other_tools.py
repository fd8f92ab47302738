"""Texts of AFF3CT, the C libraries, libosmocore, GNU Radio and Octave, read as those tools run them."""

import random
import re

import pytest

from trellisgui import CodeError, load_code, parse_code
from trellisgui.document.document import new_document
from trellisgui.notation.reader import read_code
from trellisgui.notation.tools.aff3ct import CRCS
from trellisgui.notation.tools.gnuradio import write_fsm

NASA = "[1+D+D^2+D^3+D^6, 1+D^2+D^3+D^5+D^6]"
SENT = f"{NASA} inverted: 2"
TURBO = "[1, (1+D+D^3)/(1+D^2+D^3)]"
LIBCORRECT = "[1+D^4+D^5+D^6, 1+D+D^2+D^4+D^6]"  # 0161 and 0127, with the lowest bit as D⁰
GSM = "G0 = poly(0, 3, 4)\nG1 = poly(0, 1, 3, 4)\nG2 = poly(0, 2, 4)\n"
SHARED = GSM + 'shared_polys = {\n\t"a" : [\n\t\t( G0, 1 ),\n\t\t( G1, 1 ),\n\t],\n\t"b" : [(G2, 1), (G0, 1)],\n}\n'
CLEAR = {
    NASA: [
        'aff3ct -C "CONV" -K 64 --enc-poly {171,133} -m 0.0 -M 4.0',
        "aff3ct --sim-cde-type CONV \\\n  --enc-poly \\\n  '{0171, 0133}'",
        '["-C", "CONV", "--enc-poly", "{0171,0133}", "-D", "VITERBI"]',
        "-C CONV -K 64",
        "module::Encoder_conv<int> encoder(64, 140, {0171, 0133});",
        "Encoder_conv<> encoder(K, N, {121, 91});",
        "int polys[2] = {0117, 0155};",
        "int polys[2] = {79, 109};",
        "int polys[2] = {0x4f, 0x6d};",
        "polys = [0o117, 0o155]",
        "mask_t r12k7[] = {0117,\n    0155};",
        "const std::vector<int> GENERATORS = {0171, 0133};",
        "#define\tV27POLYB\t0x4f\n#define\tV27POLYA\t0x6d",
        "std::array<correct_convolutional_polynomial_t, 2> p{\n 0117, 0155};\n"
        "d = correct_convolutional_create(rate, 7, p.data());",
    ],
    SENT: [
        "{V27POLYB, -V27POLYA}",
        "static int16_t polys[2] = {V27POLYB, -V27POLYA};",
        "int p[2];\np[0] = V27POLYB;\np[1] = -V27POLYA;\nv = create_viterbi27(n / 2);\nset_viterbi27_polynomial(p);",
        "#define V27POLYA 0x4f\n#define V27POLYB 0x6d\nint polys[2] = {V27POLYA, -V27POLYB};",
        "#define K 7\n#define FIRST 0117\n#define SECOND (0155)\n#define SPARE 0x57\nint p[] = { FIRST, -SECOND };",
        "const int A = 109, B = 79;\nint polys[2] = {B, -A};",
    ],
    "cassini": ["int p[6] = {V615POLYA, V615POLYB, V615POLYC, V615POLYD, V615POLYE, V615POLYF};"],
    LIBCORRECT: [
        "static const correct_convolutional_polynomial_t correct_conv_r12_7_polynomial[] = {0161,\n 0127};",
        "c = correct_convolutional_create(2, 7, correct_conv_r12_7_polynomial);",
        "c = correct_convolutional_create(2, 7, (correct_convolutional_polynomial_t[]){0161, 0127});",
    ],
    TURBO: ['-C RSC --enc-poly "{13, 15}"', "-C RSC --enc-std LTE", "--enc-type RSC --enc-poly={013,015}"],
    "[1, (1+D+D^3+D^4)/(1+D^3+D^4)]": [
        "-C RSC --enc-std CCSDS",
        GSM + "polys = [(1, 1), (G1, G0)]",
        GSM + "polys = [(G0, G0), (G1, G0)]",
        GSM + "ConvolutionalCode(\n\t250,\n\t[\n\t\t(  1,  1 ),\n\t\t( G1, G0 ),\n\t],\n\tname = 'a',\n"
        '\tdescription = [\n\t\t"not punctured",\n\t\t"G0/G0 = 1",\n\t]\n),',
    ],
    "[1+D^2+D^4, 1+D^3+D^4]": [
        GSM + "polys = [(G2, 1), (G0, 1)]",
        GSM + "polys = [G2, G0]",
        "[(poly(0, 2, 4), 1), (poly(0, 3, 4), 1)]",
        SHARED + 'ConvolutionalCode(36, shared_polys["b"], name = "b")',
    ],
}


@pytest.mark.parametrize(("meant", "text"), [(meant, text) for meant, texts in CLEAR.items() for text in texts])
def test_a_tools_text_is_read_without_a_warning(meant, text):
    reading = read_code(text)
    assert (reading.code, reading.warnings) == (parse_code(meant), ())


@pytest.mark.parametrize(
    ("text", "read", "offered"),
    [
        ('--enc-poly "{171, 133}"', "(1, 133/171)", NASA),
        ("{0117, 0155}", NASA, "117, 155"),
        ("int polys[2] = {023, 035};", "0x13, 0x1d", "23, 35"),
        ("int g[2] = {023, 035};", "23, 35", "0x13, 0x1d"),
        ("int polys[2] = {0171, 0133};", NASA, "117, 155"),
        ("int polys[2] = {27, 25};", "0x1b, 0x19", "27, 25"),
    ],
)
def test_where_the_text_leaves_the_convention_open_the_other_is_offered(text, read, offered):
    reading = read_code(text)
    assert reading.code == parse_code(read)
    assert [other.code for other in reading.others] == [parse_code(offered)]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("-C TURBO -K 1784 --enc-sub-std CCSDS", "only one constituent"),
        ("-C CONV --enc-poly {133,171,165}", "only the first two"),
        ("-C RSC --crc-poly 16-CCITT --crc-size 8", "does not fit"),
        ("-C RSC --crc-poly 0x8005 --crc-size 8", "does not fit"),
        (
            "int p[2];\np[0] = V27POLYB;\np[1] = -V27POLYA;\nif (a) p[1] = V27POLYA;\nset_viterbi27_polynomial(p);",
            "more than once",
        ),
        ("int a[] = {07, 05, 03};\nint b[] = {013, 017, 015};", "several codes"),
        ("[(G4, 1), (G7, 1), (G5, 1)]", "GSM's generators"),
        (
            GSM + "ConvolutionalCode(290, [(G0, 1), (G1, 1)], puncture = [15, 19,\n -1], name = 'a')"
            "\nConvolutionalCode(14, [(G0, 1), (G1, 1)])",
            "before puncturing",
        ),
        (GSM + "outputs = make(G1, G0)", "What is done with them"),
    ],
)
def test_what_is_assumed_or_left_out_is_a_doubt(text, doubt):
    assert doubt in " ".join(read_code(text).doubts)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("-C CONV --enc-poly {121,91}", "9 is not an octal digit"),
        ("-C RSC_DB --enc-std DVB-RCS2", "RSC_DB.*is not read"),
        ("-C RSC --enc-poly $POLY", "no pair of octal numbers"),
        ("-C RSC --enc-poly", "has no value"),
        ("-C RSC --enc-poly {13,15}\n-C RSC --enc-poly {23,33}", "two different ways"),
        ("-C RSC --crc-poly 0x23", "Add --crc-size"),
        ("-C RSC --crc-poly 0x07", "Add --crc-size"),  # AFF3CT knows it with the degrees 6 and 8
        ("-C RSC --crc-poly 16-NONE", "has no CRC"),
        ("-C RSC --crc-poly 0x8408 --crc-size 16", "no constant term"),
        (SHARED, "second code"),
        (GSM + "polys = [(G0, 1), (G9, 1)]", "“G9” is not defined"),
        ("uint16_t correct_conv_a_poly[] = {073, 061};\nuint16_t correct_conv_b_poly[] = {0161, 0127};", "second code"),
    ],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(CodeError, match=cause):
        read_code(text)


@pytest.mark.parametrize(
    ("flags", "polynomial"),
    [
        ('--crc-poly "0x23" --crc-size 5', 0x23),
        ("--crc-size 5 --crc-poly 0x3", 0x23),
        ("--crc-poly 0x8005", 0x18005),
        ('--crc-type "32-GZIP"', 0x104C11DB7),
        ("--crc-type FAST --crc-poly 8-DVB-S2", 0x1D5),
        ("--crc-poly 24-LTEA", 0x1864CFB),
        ("--crc-type NO", None),
    ],
)
def test_aff3cts_crc_comes_with_its_code(flags, polynomial):
    text = f"-C RSC --enc-poly {{013,015}} -K 64 {flags}"
    reading = read_code(text)
    crc = new_document(reading, text).block.crc
    assert (crc and crc.polynomial, reading.warnings) == (polynomial, ())


def test_each_of_aff3cts_crcs_has_the_degree_in_its_name():
    for name in CRCS:
        reading = read_code(f"-C CONV --crc-poly {name}")
        assert (reading.crc.degree, reading.warnings) == (int(name.split("-")[0]), ())


def parity(number):
    return number.bit_count() % 2


def response_of(code, steps):
    return list(zip(*code.impulse_response(steps)[0], strict=True))


def test_aff3cts_codecs_agree_with_registers_that_shift_right():
    chance = random.Random(1)
    for _ in range(30):
        memory = chance.randint(2, 7)
        first, second = (chance.randrange(1 << memory, 2 << memory) for _ in range(2))
        for codec in ("CONV", "RSC"):
            state, expected = 0, []
            for bit in [1] + [0] * 19:
                fed = bit ^ parity(state & first) if codec == "RSC" else bit
                register = fed << memory | state
                expected.append((parity(register & first), parity(register & second)))
                state = register >> 1
            assert response_of(parse_code(f"-C {codec} --enc-poly {{{first:o},{second:o}}}"), 20) == expected


def test_masks_in_c_agree_in_every_base_with_a_register_that_shifts_left():
    chance = random.Random(2)
    for _ in range(30):
        masks = [chance.randrange(65, 128, 2) for _ in range(2)]
        expected = [tuple(parity(1 << time & mask) for mask in masks) for time in range(8)]
        for form in ("{}", "0{:o}", "{:#x}"):
            text = f"int polys[2] = {{{', '.join(map(form.format, masks))}}};\nset_viterbi27_polynomial(polys);"
            assert response_of(parse_code(text), 8) == expected


def test_a_block_of_libosmocore_brings_its_termination():
    reading = read_code(SHARED + 'ConvolutionalCode(36, shared_polys["a"], "a", term_type = "CONV_TERM_TAIL_BITING")')
    assert (reading.termination, reading.frame_size) == ("tail-biting", 36)


def test_a_call_that_is_quoted_below_a_machines_tables_is_not_read(tmp_path):
    code = parse_code("[5 7 0 0; 0 0 23 35]")
    text = write_fsm(code) + "\nTwo codes side by side, made by\n> a=trellis.fsm('a.fsm')\n> both=trellis.fsm(a,b)\n"
    (tmp_path / "joint.fsm").write_text(text)
    assert load_code(tmp_path / "joint.fsm") == parse_code(text) == code


def octave_variable(name, kind, body):
    return f"# name: {name}\n# type: {kind}\n{body}\n\n\n"


def octave_trellis(name, outputs):
    """A struct of four states and four outputs, laid out as Octave 7.3 saves it."""
    sizes = {"numInputSymbols": 2, "numOutputSymbols": 16, "numStates": 4}
    return (
        f"# name: {name}\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 5\n"
        + "".join(octave_variable(field, "scalar", size) for field, size in sizes.items())
        + octave_variable("nextStates", "matrix", "# rows: 4\n# columns: 2\n 0 2\n 0 2\n 1 3\n 1 3")
        + octave_variable("outputs", *outputs)
    )


BY_ROWS = "matrix", "# rows: 4\n# columns: 2\n 0 17\n 17 0\n 14 3\n 3 14"
BY_COLUMNS = "int32 matrix", "# ndims: 2\n 4 2\n 0\n 17\n 14\n 3\n 17\n 0\n 3\n 14"
OTHER = "matrix", "# rows: 4\n# columns: 2\n 0 17\n 17 0\n 3 14\n 14 3"
RANGE = octave_variable("snr", "double_range", "# base, limit, increment\n0 4 2")


@pytest.mark.parametrize("outputs", [BY_ROWS, BY_COLUMNS])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_octaves_text_file_with_a_trellis(tmp_path, outputs, line_end):
    text = "# Created by Octave 7.3.0\n" + RANGE + octave_trellis("t", outputs) + RANGE
    (tmp_path / "t.mat").write_bytes(text.replace("\n", line_end).encode())
    assert load_code(tmp_path / "t.mat") == parse_code("7, 7, 5, 5")
    assert load_code(tmp_path / "t.mat", puncture="1;0;1;1").n == 3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (RANGE, "holds no trellis"),
        (octave_trellis("t", BY_ROWS) + octave_trellis("u", OTHER), "the trellises t, u"),
        (octave_trellis("t", BY_ROWS)[:-12], "damaged"),
    ],
)
def test_octaves_text_file_without_one_whole_trellis(text, cause):
    with pytest.raises(CodeError, match=cause):
        parse_code(text)


@pytest.mark.parametrize("trials", [600, pytest.param(12_000, marks=pytest.mark.slow)])
def test_mangled_texts_give_a_code_or_a_code_error(trials):
    samples = [text for texts in CLEAR.values() for text in texts]
    samples += [octave_trellis("t", BY_COLUMNS), "-C RSC --crc-poly 0x23 --crc-size 5", "1/2 & 7 & (171, 133) & 10"] * 3
    chance, read = random.Random(3), 0
    for _ in range(trials):
        words = re.findall(r"\w+|.", chance.choice(samples), re.DOTALL)
        for _ in range(chance.randint(1, 3)):
            words[chance.randrange(len(words))] = chance.choice([*'[](){}-,;\n"=#018 ٣', "", "9" * 5000, *words])
        try:
            read += read_code("".join(words)).code.k > 0
        except CodeError:
            continue
    assert trials / 20 < read < trials * 0.7
