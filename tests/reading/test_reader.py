import codecs
import gzip
import io
import random
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ir.diagnostics import SourceError
from languages.reading import files

LINES = ["C     AREA", "      X = 1.5", "", "   10 FORMAT(' A-B', F5.1)", "      END"]
TEXT = "".join(line + "\n" for line in LINES)
IMAGES = "".join(line.ljust(80) for line in LINES)
NUMBERED = [f"{line:72}AREA{10 * n:04}" for n, line in enumerate(LINES, 1)]


class Trickle(io.RawIOBase):
    """A pipe that hands over one piece at a time."""

    def __init__(self, pieces):
        self.pieces = iter(pieces)

    def read(self, size=-1):
        return next(self.pieces, b"")


def texts(content, encoding=None):
    return [card.text.rstrip(" ") for card in files.decode_cards(content, "deck", encoding)]


def refusal(content, encoding=None):
    with pytest.raises(SourceError) as raised:
        files.decode_cards(content, "deck", encoding)
    return raised.value.diagnostic


FORMS = {
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "crlf converted twice": TEXT.replace("\n", "\r\r\n").encode(),
    "next line": TEXT.replace("\n", "\x85").encode(),
    "no final newline": TEXT.rstrip().encode(),
    "utf-8 mark": TEXT.encode("utf-8-sig"),
    "mark on every line": b"".join(f"{line}\n".encode("utf-8-sig") for line in LINES),
    **{
        f"{encoding} {len(mark)}": (mark + TEXT.replace("\n", "\r\n")).encode(encoding)
        for encoding in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
        for mark in ("", "\ufeff")
    },
    "utf-16 and a narrow ctrl-z": TEXT.encode("utf-16") + b"\x1a",
    "ascii images": IMAGES.encode(),
    "ascii images and a newline": IMAGES.encode() + b"\r\n",
    "ascii images, last trimmed": IMAGES.rstrip().encode(),
    "ebcdic images": IMAGES.encode("cp037"),
    "ebcdic images, padded block": IMAGES.encode("cp037") + bytes(400),
    "ebcdic line feeds": TEXT.encode("cp037"),
    "ebcdic new lines": TEXT.replace("\n", "\x85").encode("cp037"),
    "ebcdic with ascii line ends": b"".join(line.encode("cp037") + b"\n" for line in LINES),
    "ctrl-z": TEXT.encode() + b"\x1a",
    "ctrl-z on a line": TEXT.encode() + b"\x1a\r\n",
    "ctrl-z after the last card": TEXT.rstrip().encode() + b"\x1a" * 200,
    "rubbish after ctrl-z": TEXT.encode() + b"\x1a\x01\xe5\xe5 OLD TEXT\n",
    "two dos files joined": TEXT.replace("1.5\n", "1.5\n\x1a").encode() + b"\x1a",
    "nul padding": TEXT.encode() + bytes(200_000),
    "nul fill after lines": TEXT.replace("\n", "\r\n\0\0\0").encode(),
    "form feed before a card": TEXT.replace("   10", "\f   10").encode(),
    "form feed on its own": ("\f\n" + TEXT + "\f").encode(),
    "terminal colours": TEXT.replace("1.5", "\x1b[1;32m1.5\x1b[0m\x1b[K").encode(),
    "no-break spaces": TEXT.replace(" ", "\xa0").encode(),
    "no-break spaces in cp1252": TEXT.replace(" ", "\xa0").encode("cp1252"),
    "typographic": TEXT.replace("' A-B'", "‘ A–B’").encode(),
    "typographic in cp1252": TEXT.replace("' A-B'", "‘ A–B’").encode("cp1252"),
    "typographic on a macintosh": TEXT.replace("' A-B'", "‘ A–B’").encode("mac_roman"),
}


@pytest.mark.parametrize("form", FORMS)
def test_ordinary_files_give_the_clean_cards(form):
    assert texts(FORMS[form]) == LINES


@pytest.mark.parametrize("form", FORMS)
def test_a_pipe_gives_the_same_cards_as_a_file(form):
    cards = files.stream_cards(io.BytesIO(FORMS[form]), "deck")
    assert list(cards) == files.decode_cards(FORMS[form], "deck")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be", "cp037"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_stream_may_break_anywhere(encoding, line_end):
    content = TEXT.replace("\n", line_end).encode(encoding)
    pipe = Trickle(content[at : at + 1] for at in range(len(content)))
    assert [card.text for card in files.stream_cards(pipe, "pipe")] == LINES


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16-le", "cp037"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_typed_line_is_a_card_before_the_next_is_typed(encoding, line_end):
    typed = [(line + line_end).encode(encoding) for line in ("12 3", "JA HÄR", "0")]
    terminal = Trickle(typed)
    cards = files.stream_cards(terminal, "terminal")
    assert [next(cards).text, next(cards).text] == ["12 3", "JA HÄR"]
    assert list(terminal.pieces) == typed[2:]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "latin-1", "cp437", "cp850", "mac_roman"])
@pytest.mark.parametrize("line", ["{ väggens värme på ytan }", "'Ändra för ÅÄÖ åäö'", "(* för *)"])
def test_swedish_letters(encoding, line):
    assert texts(f"begin\n{line}\nend.\n".encode(encoding))[1] == line


def test_a_decomposed_letter_takes_one_column():
    assert texts("'pa\u030a'".encode()) == ["'på'"]


def test_lines_pasted_together_from_two_encodings():
    assert texts("på\n".encode() + "här\n".encode("cp1252")) == ["på", "här"]


def test_an_ambiguous_code_page_is_named_and_can_be_stated():
    content = b"begin\n  write('\x8endra')\nend.\n"
    diagnostic = refusal(content)
    assert "byte 8E is Ä in cp850 but é in mac_roman" in diagnostic.message
    assert "--encoding" in diagnostic.mend
    assert (diagnostic.position.card.number, diagnostic.position.column) == (2, 10)
    assert texts(content, "cp850")[1] == "  write('Ändra')"


def test_a_code_page_of_another_script_is_not_guessed():
    content = "{ 炉の温度 }\n".encode("shift_jis")
    assert "--encoding" in refusal(content).mend
    assert texts(content, "shift_jis") == ["{ 炉の温度 }"]


def test_a_stated_encoding_that_is_wrong_names_the_card():
    diagnostic = refusal("A\nBÄ\n".encode("cp1252"), "utf-8")
    assert (diagnostic.message, diagnostic.position.card.number) == ("this is not utf-8 text", 2)


def test_a_byte_order_mark_outranks_the_stated_encoding():
    assert texts("på".encode("utf-16"), "cp850") == ["på"]


@pytest.mark.parametrize("encoding", ["klingon", "hex", "rot13", "undefined", "a\0b"])
def test_unknown_encodings(encoding):
    with pytest.raises(LookupError):
        texts(b"A", encoding)


@pytest.mark.parametrize("encoding", ["cp037", "cp500"])
def test_brackets_in_both_kinds_of_ebcdic(encoding):
    assert texts("a[1] := b[2]".ljust(80).encode(encoding)) == ["a[1] := b[2]"]


def test_numbered_images_keep_their_sequence_fields():
    assert texts("".join(NUMBERED).encode()) == NUMBERED


@pytest.mark.parametrize(
    "line", ["x := 1; " * 20, "1234 " * 32, "  12.500" * 20 + "\n", "1 2".ljust(240) + "\n"]
)
def test_one_long_line_is_not_taken_for_card_images(line):
    assert texts(line.encode()) == [line.rstrip()]


@pytest.mark.parametrize("line", ["KLMN", "@", "åäö", "7", "%"])
def test_short_text_is_not_taken_for_another_encoding(line):
    assert texts(f"{line}\n".encode("cp1252")) == [line]


def test_card_numbers_are_the_lines_of_the_file():
    cards = files.split_cards("\nA\n\f\nB\fC\u2028D\r\n\r\nE", "deck")
    assert [card[1:3] for card in cards] == [(1, ""), (2, "A"), (4, "B C D"), (5, ""), (6, "E")]


def test_case_tabs_and_scan_damage_are_left_to_the_front_ends():
    lines = ["10\tx = 1•5   ", "\x01" + " " * 80 + "beyond"]
    assert [card.text for card in files.split_cards("\n".join(lines), "deck")] == lines


def test_a_typographic_apostrophe_does_not_end_a_plain_string():
    assert texts("write('it’s', ‘a’)".encode()) == ["write('it’s', 'a')"]


def test_an_ellipsis_is_three_points_again():
    assert texts("A(1)…A(N)".encode()) == ["A(1)...A(N)"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (random.Random(1).randbytes(5000), "binary"),
        (b"\x7fELF\x02\x01\x01" + bytes(500), "binary"),
        (bytes(range(256)), "binary"),
        (gzip.compress(TEXT.encode(), mtime=0), "gzip"),
        (b"%PDF-1.4\n", "PDF"),
        (b"{\\rtf1\\ansi begin end.}", "RTF"),
        (codecs.BOM_UTF32_LE + b"\xff\xff\xff\x7f", "not utf-32"),
        (b"A\n" + b"X" * (files.LONGEST_LINE + 1) + b"\n", "line 2 of deck is longer"),
        (b"\n" * (files.MOST_CARDS + 1), "1,000,000 cards"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_their_cause(content, cause):
    assert cause in refusal(content).message


@pytest.mark.skipif(not Path("/dev/zero").exists(), reason="needs an endless device")
def test_an_endless_device_is_refused():
    with pytest.raises(SourceError, match="limit of 32 MiB"):
        files.read_cards(Path("/dev/zero"))


@pytest.mark.parametrize("first", [b"1\n", b"1"])
def test_an_endless_line_on_a_pipe_is_refused(first):
    def endless():
        yield first
        while True:
            yield b"9" * 65536

    with pytest.raises(SourceError, match="limit"):
        list(files.stream_cards(Trickle(endless()), "pipe"))


@given(st.binary(max_size=200), st.sampled_from([None, "utf-8", "utf-16", "cp037", "shift_jis"]))
def test_any_bytes_give_sound_cards_or_a_refusal(content, encoding):
    try:
        cards = files.decode_cards(content, "deck", encoding)
    except SourceError as error:
        assert error.diagnostic.message.encode()
    else:
        assert not set("".join(card.text for card in cards).encode()) & set(b"\r\n\f\0\x1a")


def test_a_page_image_is_sent_to_mend():
    assert "fanfold mend" in refusal(b"\x89PNG\r\n").mend
