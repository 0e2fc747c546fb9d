"""What the reader has to guess or leave out, and what it says of that."""

import pytest

from languages.reading.files import decode_cards

RUSSIAN = "{ Таблица квадратов целых чисел }\nwriteln('Введите число')\n"


def read(content, encoding=None):
    told = []
    return [card.text for card in decode_cards(content, "file", encoding, told.append)], told


@pytest.mark.parametrize("page", ["koi8_r", "cp1251", "cp866"])
@pytest.mark.parametrize("text", [RUSSIAN, RUSSIAN.upper()])
def test_russian_is_told_in_each_of_its_code_pages(page, text):
    cards, (note,) = read(text.encode(page))
    assert cards == text.splitlines()
    assert page in note.message and (note.position.card.number, note.position.column) == (2, 10)


def test_a_guess_that_touches_only_comments_is_not_told():
    assert read("{ värme }\nwriteln('ok') { på }\n".encode("cp1252"))[1] == []


def test_a_guess_in_a_string_is_told_once():
    (note,) = read("writeln('värme');\nwriteln('på')\n".encode("cp1252"))[1]
    assert "cp1252" in note.message


def test_koi7():
    shifted = b"write('\x0epriwet\x0f');\n" * 9
    assert read(shifted)[0] == shifted.decode().split()
    assert read(b"WRITE('priwet')\n", "KOI-7")[0] == ["WRITE('ПРИВЕТ')"]


@pytest.mark.parametrize("end", [b"\r\n", b"", b"\r\n\x1a"])
def test_cards_after_a_ctrl_z_are_read(end):
    assert read(b"1 2\r\n\x1a3 4\r\n5 6" + end) == (["1 2", "3 4", "5 6"], [])


def test_text_that_fills_a_cpm_record_is_left_out_with_a_warning():
    cards, (warning,) = read(b"1 2\r\n\x1a".ljust(126, b"7") + b"\r\n")
    assert cards == ["1 2"] and "122 characters" in warning.message
