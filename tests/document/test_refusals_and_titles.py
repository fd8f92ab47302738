"""Damaged or unsuitable files are refused by their cause, and rows keep their texts and titles."""

import json
from dataclasses import replace

import pytest

from tests.views.documents import document
from trellisgui import CodeError, parse_code
from trellisgui.codes.termination import TERMINATIONS
from trellisgui.document import comparing
from trellisgui.document.embedding import MARK, find_embedded
from trellisgui.document.format import from_json, to_json
from trellisgui.document.opening import open_document
from trellisgui.document.saving import check_writable
from trellisgui.errors import excerpt, whole_number


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"current": 1}, "past the end"),
        ({"version": 4}, "version 4, and this trellisgui reads up to version 3"),
        ({"version": 0}, "version is missing or unknown"),
        ({"search": {"what": "crc"}}, "lacks a part"),
        ({"generator": [["1", "1/(1+D)"]]}, "is a fraction"),
        ({"feedback": ["1", "1"]}, "do not fit together"),
        ({"generator": [["1", "D"], ["1"]], "feedback": ["1", "1"]}, "do not fit together"),
    ],
)
def test_damage_is_named(change, cause):
    data = json.loads(to_json(document("(5, 7)")))
    code = data["codes"][0]["code"]
    (code if change.keys() <= code.keys() else data).update(change)
    with pytest.raises(CodeError, match=cause):
        from_json(json.dumps(data))


def test_a_search_with_too_few_counts_is_damaged():
    data = json.loads(to_json(document("(5, 7)")))
    result = {"distance": 5, "counts": [1] * 5, "code": data["codes"][0]["code"]}
    data["search"] = {"what": "codes", "field": 2, "n": 2, "k": 1, "memory": 2, "best": [result]}
    with pytest.raises(CodeError, match="do not fit the question"):
        from_json(json.dumps(data))


def test_unsuitable_files_are_refused(tmp_path):
    (tmp_path / "code.bin").write_bytes(b"Octave-1-L")
    with pytest.raises(CodeError, match="save -v7"):
        open_document(tmp_path / "code.bin")
    with pytest.raises(CodeError, match="not an ordinary file"):
        check_writable(tmp_path)
    with pytest.raises(CodeError, match="inside this figure is damaged"):
        find_embedded(f"{MARK}AAAAAAAA".encode())


def test_a_copy_follows_its_row_and_can_take_a_length_of_its_own():
    copied = comparing.with_copy(document("(5, 7)", 8), 0)
    assert (copied.current, [row.style for row in copied.codes]) == (1, [0, 1])
    own = comparing.with_sharing(copied, "own").with_block(sections=5)
    assert (comparing.sharing_of(own), [row.block.sections for row in own.codes]) == ("own", [8, 5])
    for sharing in ("sections", "information"):
        shared = comparing.with_sharing(own, sharing)
        assert (comparing.sharing_of(shared), [row.block.sections for row in shared.codes]) == (sharing, [5, 5])


def test_each_termination_is_added_once():
    listed = comparing.with_all_terminations(document("(5, 7)"))
    assert sorted(row.block.termination.name for row in listed.codes) == sorted(TERMINATIONS)
    with pytest.raises(CodeError, match="all five"):
        comparing.with_all_terminations(listed)


def test_another_octal_convention_changes_only_a_code_that_is_written_in_octal():
    assert document("(13, 17)").listed.with_octal("lsb").code == parse_code("[1+D+D^3, 1+D+D^2+D^3]")
    row = document("[1, 1+D+D^3]").listed
    assert row.with_octal("lsb") == replace(row, octal="lsb")


def test_a_long_title_is_cut_to_36_characters():
    row = document("(5, 7)").listed
    assert replace(row, name="a" * 36).title == "a" * 36
    assert replace(row, name="a" * 37).title == "a" * 35 + "…"
    assert row.with_puncturing(parse_code("(5, 7)", puncture="11;10")).title == "(5, 7) punctured to 2/3"


def test_messages_quote_text_and_ranges_exactly():
    assert [excerpt(text, 3) for text in ("abc", "abcd", "a\n\0")] == ["“abc”", "“abc…”", "“a U+0000”"]
    assert [whole_number("N", value, 1, 3) for value in (1, 3)] == [1, 3]
    with pytest.raises(CodeError, match="from 1 to 3, not 4"):
        whole_number("N", 4, 1, 3)
