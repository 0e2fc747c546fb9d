"""Programs that must give the words and fields recorded from IBM's compiler and library."""

import re
from itertools import groupby
from pathlib import Path

import pytest

import fanfold
from tests.fortran.deck_text import punch

OPERATORS = {
    "R4**R4": "X**Y",
    "R4**I": "X**N",
    "C8*C8": "Z*W",
    "C8/C8": "Z/W",
    "C8**I": "Z**N",
    "R8**R8": "X**Y",
    "R8**I": "X**N",
    "C16*C16": "Z*W",
    "C16/C16": "Z/W",
    "C16**I": "Z**N",
}


def rows(name):
    lines = (Path(__file__).parent / "data" / name).read_text().splitlines()
    return [line.split("\t") for line in lines[1:]]


def printed(statements, cards, engine="interp"):
    data = "\n".join(cards)
    result = fanfold.run(punch(statements), input=data, carriage="keep", engine=engine, dialect="g")
    assert result.ok, result.diagnostics
    return result.output.splitlines()


def statements_for(name, arguments, result):
    """Read the arguments' words, and print the result's."""
    given = "Z" if name[0] == "C" and name[1] != "O" else "X"
    expression = OPERATORS.get(
        name, f"{name}({'X,Y' if given == 'X' and ' ' in arguments else given})"
    )
    inputs = re.findall(r"\b[XYZWN]\b", expression)
    output = "Z" if " " in result else "X"
    return f"READ(5,1) {','.join(inputs)}; {output}={expression}; WRITE(6,1) {output}"


def unsigned_zeros(words):
    return [re.sub("^80+$", lambda zero: "0" * len(zero[0]), word) for word in words.split()]


@pytest.mark.parametrize("engine", ["interp", "numba"])
@pytest.mark.parametrize("size", [4, 8])
def test_every_function_gives_ibms_word(size, engine):
    chosen = [row for row in rows("functions.tsv") if len(row[2].split()[0]) == 2 * size]
    program = [f"REAL*{size} X,Y", f"COMPLEX*{2 * size} Z,W", f"1 FORMAT(4(1X,Z{2 * size}))"]
    for label, (_, group) in enumerate(groupby(chosen, lambda row: row[0]), 10):
        first, *others = group
        program += [
            f"DO {label} K=1,{1 + len(others)}",
            statements_for(*first),
            f"{label} CONTINUE",
        ]
    cards = ["".join(word.rjust(2 * size + 1) for word in row[1].split()) for row in chosen]
    lines = printed("; ".join([*program, "END"]), cards, engine)
    assert len(chosen) > 5700
    for row, line in zip(chosen, lines, strict=True):
        assert unsigned_zeros(line) == unsigned_zeros(row[2]), row


@pytest.mark.parametrize("size", [4, 8])
def test_every_field_is_ibms(size):
    chosen = [row for row in rows("output.tsv") if len(row[0]) == 2 * size]
    program = (
        f"REAL*{size} X; INTEGER F(8); 1 READ(5,2,END=3) X,F; 2 FORMAT(Z16,8A4); WRITE(6,F) X;"
        "GO TO 1; 3 STOP; END"
    )
    lines = printed(program, [f"{word:>16}('[',{code},']')" for word, code, _ in chosen])
    assert lines == [field for _, _, field in chosen]


@pytest.mark.parametrize("size", [4, 8])
def test_every_number_is_read_and_compiled_to_ibms_word(size):
    texts, words = zip(*(row for row in rows("input.tsv") if len(row[1]) == 2 * size), strict=True)
    opening = f"REAL*{size} X({len(texts)}); 1 FORMAT(E30.0); 2 FORMAT(Z{2 * size})"
    read = printed(f"{opening}; READ(5,1) X; WRITE(6,2) X; END", [text.rjust(30) for text in texts])
    assert read == list(words)
    compiled = printed(f"{opening}; DATA X/{','.join(texts)}/; WRITE(6,2) X; END", [""])
    assert compiled == list(words)
