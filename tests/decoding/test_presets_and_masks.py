"""A CRC with a preset and a mask is decoded, saved, drawn and counted."""

import itertools
import json

import numpy as np
import pytest

from tests.views.documents import document, said, sheet
from trellisgui import decode, encode, parse_code
from trellisgui.analysis.enumerator import count_codewords
from trellisgui.cli.main import main
from trellisgui.codes.block import BlockCode
from trellisgui.codes.crc import Crc
from trellisgui.computing.work import Work
from trellisgui.document.format import from_json, to_json
from trellisgui.document.points import block_name
from trellisgui.notation.codes.crcs import read_crc
from trellisgui.search.question import Neighbours, RankedCode, Search
from trellisgui.views.catalogue import KINDS
from trellisgui.views.export.command import _block_words

TEXT = "width=4 poly=0x3 init=0x2 xorout=0xb"


@pytest.mark.parametrize(
    ("text", "termination"),
    [("(13, 17)", "subcode"), ("(13, 17)", "tail-biting"), ("best-2/3-m2", "subcode"), ("hamming-7-4", "subcode")],
)
def test_decoding_finds_the_likeliest_of_all_encoded_messages(text, termination):
    code = parse_code(text)
    messages = list(itertools.product((0, 1), repeat=4))
    codewords = np.array([encode(code, message, termination, TEXT) for message in messages])
    for values in np.random.default_rng(1).normal(size=(8, codewords.shape[1])):
        best = np.argmin(codewords @ values)
        decoded = decode(code, values, termination, TEXT, soft=True)
        assert (decoded.message, decoded.codeword) == (messages[best], tuple(codewords[best]))


def test_a_block_accepts_exactly_the_inputs_that_end_in_their_check_bits():
    crc = read_crc(TEXT)
    block = BlockCode(parse_code("(5, 7)"), 7, crc=crc)
    accepted = [list(bits) for bits in itertools.product((0, 1), repeat=7) if block.accepts_inputs(bits)]
    assert accepted == [[*message, *crc.check_bits(message)] for message in itertools.product((0, 1), repeat=3)]


def test_counts_and_simulated_points_are_shared_with_the_plain_crc():
    real, plain = (BlockCode(parse_code("(5, 7)"), 12, crc=crc) for crc in (read_crc(TEXT), Crc(0x13)))
    assert count_codewords(real, None, Work()) is count_codewords(plain, None, Work())
    assert block_name(real) == block_name(plain) and real.frame() == plain.frame()


def test_a_document_holds_the_parameters_and_not_the_name():
    saved = document("(5, 7)", 40).with_block(crc=read_crc("CRC-24/BLE"))
    data = json.loads(to_json(saved))
    assert data["version"] == 3
    assert data["codes"][0]["crc"] == "width=24 poly=0x00065b init=0x555555 refin=true refout=true xorout=0x000000"
    assert from_json(to_json(saved)).document.block == saved.block


def test_a_view_of_the_linear_code_says_that_it_leaves_the_preset_out():
    plain = document("(5, 7)", 12).with_block(crc=Crc(0x13))
    note = "The CRC's preset and mask are taken as zero here"
    assert note in said(sheet("enumerator", plain.with_block(crc=read_crc(TEXT))))
    assert note not in said(sheet("enumerator", plain))
    assert note not in said(sheet("encoder", plain.with_block(crc=read_crc(TEXT))))


@pytest.mark.parametrize(("text", "written"), [(TEXT, TEXT), ("crc-5/usb", "CRC-5/USB"), ("CRC-8/LTE", "0x19B")])
def test_json_and_the_exported_command_give_the_whole_crc(text, written, capsys):
    main(["enumerate", "(5, 7)", "-N", "12", "--crc", text, "--format", "json"])
    assert json.loads(capsys.readouterr().out)["crc"] == written
    shown = document("(5, 7)", 12).with_block(crc=read_crc(text))
    assert _block_words(shown, KINDS["viterbi"])[-2:] == ["--crc", written]


def test_trying_a_neighbouring_code_keeps_the_preset_and_mask():
    present = BlockCode(parse_code("(5, 7)"), 12, crc=read_crc(TEXT))
    search = Search(Neighbours(present.code, 12, present.termination, Crc(0x13)))
    neighbour = parse_code("(5, 3)")
    assert search.block_of(RankedCode((-4, 1), neighbour, Crc(0x13)), present).crc == present.crc
    assert search.block_of(RankedCode((-4, 1), neighbour, Crc(0x19)), present).crc == Crc(0x19)
