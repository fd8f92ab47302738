"""CRCs with a preset and a mask are read by name and by parameters, and compared with crccheck and zlib."""

import random
import zlib

import pytest
from crccheck.crc import ALLCRCCLASSES
from crccheck.crc import Crc as LibraryCrc

from trellisgui import encode, parse_code
from trellisgui.codes.crc import Crc
from trellisgui.errors import CodeError
from trellisgui.notation.codes.crc_names import PLAIN_CRCS, crc_names
from trellisgui.notation.codes.crcs import doubts_about_crc, notes_on_crc, read_crc

SYSTEMATIC = parse_code("[1, 1+D]")
USABLE = [crc for crc in ALLCRCCLASSES if crc.width() < 64]


def encoded_crc(data, text, width, refin, refout):
    """Return the CRC of these bytes as the catalogue writes it, read from the systematic bits that `encode` sends."""
    bits = "".join(f"{byte:08b}"[:: -1 if refin else 1] for byte in data)
    sent = encode(SYSTEMATIC, list(map(int, bits)), crc=text)[::2][len(bits) :][:width]
    return int("".join(map(str, sent))[:: -1 if refout else 1], 2)


def line_of(crc):
    return (
        f"width={crc.width()}  poly={crc.poly():#x}  init={crc.initvalue():#x}  refin={crc.reflect_input()}  "
        f"refout={crc.reflect_output()}  xorout={crc.xor_output():#x}  check={crc.check_result():#x}  "
        f'residue={crc.residue():#x}  name="{crc._names[0]}"'
    )


@pytest.mark.filterwarnings("ignore:This CRC's refin and refout differ")
def test_every_name_of_the_catalogue_encodes_its_check_value():
    assert len(USABLE) > 100
    for crc in USABLE:
        value = encoded_crc(b"123456789", crc._names[0], crc.width(), crc.reflect_input(), crc.reflect_output())
        assert value == crc.check_result(), crc._names


def test_a_line_of_the_catalogue_reads_like_its_name_and_is_written_back():
    for crc in USABLE:
        read = read_crc(line_of(crc))
        assert read == read_crc(read.definition)
        assert read.check_bits([1, 0, 1]) == read_crc(crc._names[0]).check_bits([1, 0, 1])
        assert read == read_crc(read.written)
        assert bool(doubts_about_crc(line_of(crc))) == (crc._names[0] == "CRC-12/UMTS")


@pytest.mark.filterwarnings("ignore:This CRC's refin and refout differ")
@pytest.mark.parametrize("refin", [False, True])
@pytest.mark.parametrize("refout", [False, True])
def test_unsymmetric_parameters_agree_with_crccheck(refin, refout):
    generator = random.Random(1)
    for width in (3, 13, 16, 63):
        poly, init, xorout = (generator.getrandbits(width) for _ in range(3))
        poly |= 1
        data = generator.randbytes(5)
        text = f"width={width} poly={poly:#x} init={init:#x} refin={refin} refout={refout} xorout={xorout}"
        expected = LibraryCrc(width, poly, init, refin, refout, xorout).process(data).final()
        assert encoded_crc(data, text, width, refin, refout) == expected
        assert read_crc(read_crc(text).definition) == read_crc(text)


def test_ethernet_agrees_with_zlib():
    assert encoded_crc(b"trellis", "crc-32/iso-hdlc", 32, True, True) == zlib.crc32(b"trellis")


def test_names_of_polynomials_have_no_preset_even_where_the_catalogue_has_one():
    for name, polynomial in PLAIN_CRCS.items():
        assert read_crc(name) == Crc(polynomial)
    assert read_crc("CRC-5/USB") == Crc(0x25, 0x1F, 0x1F, is_reflected=True)


@pytest.mark.parametrize(
    "text",
    [
        "CRC-16/CCITT-FALSE",
        "crc16_ibm_3740",
        "poly=0x11021, width=16, init=65535",
        "Width = 16; Poly = 0x1021;\nInit = 0xFFFF; name=“CRC-16/AUTOSAR”\n",
    ],
)
def test_other_spellings(text):
    assert read_crc(text) == Crc(0x11021, init=0xFFFF) and read_crc(text).written == "CRC-16/IBM-3740"
    assert doubts_about_crc(text) == []


def test_every_offered_name_can_be_read():
    assert {read_crc(name).polynomial for name in crc_names()} >= {1 << crc.width() | crc.poly() for crc in USABLE}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("CRC-16/IBM-3470", "Similar names: CRC-16/IBM-3740"),
        ("bluetooth", "Similar names: CRC-8/BLUETOOTH"),
        ("CRC-64/XZ", "64 bits, and a CRC can have up to 63"),
        ("width=64 poly=0x1b", "up to 63"),
        ("width=0 poly=1", "from 1"),
        ("poly=0x1021", "both width and poly"),
        ("width=16 poly=0x1021 init=0x1ffff", "init 0x1FFFF has more bits"),
        ("width=8 poly=0x1021", "poly 0x1021 has more bits"),
        ("width=16 poly=0x8408", "poly=0x1021 refin=true"),
        ("width=16 poly=0x1021 init=ffff", "with 0x"),
        ("width=16 poly=0x1021 init= xorout=0", "no parameter"),
        ("width=16 poly=0x1021 init=0 init=1", "twice"),
        ("width=16 poly=0x1021 seed=1", "no parameter “seed”"),
        ("width=16 poly=0x1021 refin=maybe", "true or false"),
        ("width=16 poly=0x1021 check=0x29b1", "check=0x31c3, not 0x29b1"),
        ("width=16 poly=0x1021 xorout=0xffff residue=0", "residue=0x1d0f, not 0"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(CodeError, match=message):
        read_crc(text)


def test_notes_explain_reflection_and_a_name_that_has_a_preset_elsewhere():
    def notes(text):
        return " ".join(notes_on_crc(read_crc(text), text))

    assert "lowest bit first" in notes("CRC-16/KERMIT")
    assert "CRC-32/ISO-HDLC has the usual preset" in notes("CRC-32")
    assert notes("CRC-16/M17") == notes("0x104C11DB7") == notes("CRC-7-MMC") == ""


def test_a_name_that_contradicts_the_parameters_is_a_doubt():
    (doubt,) = doubts_about_crc('width=16 poly=0x1021 name="CRC-16/IBM-3740"')
    assert "CRC-16/IBM-3740 differs in init." in doubt
