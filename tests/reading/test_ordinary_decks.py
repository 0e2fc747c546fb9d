"""Every ordinary form of a deck, and of its data, prints what the clean one prints."""

import io

import pytest

import fanfold
from tests.support import command_line

SOURCE = {
    "mad": """\
$COMPILE MAD, EXECUTE
          R THE DIFFERENCE OF TWO NUMBERS
           INTEGER I, J
           READ FORMAT CARD, I
           READ FORMAT CARD, J
           THROUGH SHOW, FOR VALUES OF I = I
SHOW       PRINT FORMAT LINE, I
          1 - J
           VECTOR VALUES CARD = $I4*$
           V'S LINE = $6H LESS ,I4*$
           END OF PROGRAM
""",
    "fortran": """\
C     THE DIFFERENCE OF TWO NUMBERS
      READ (5, 10) I, J
   10 FORMAT (I4)
      K = I
     1 - J
      WRITE (6, 20) K
   20 FORMAT (' LESS ', I4)
      STOP
      END
""",
    "pascal": """\
{ THE DIFFERENCE OF TWO NUMBERS }
VAR I, J: INTEGER;
BEGIN
        READLN(I);
        READLN(J);
        WRITELN('LESS ', I
                - J:4)
END.
""",
}
DATA = "  12\n -30\n"
PRINTED = "LESS   42\n"
# The cards before a program, between it and its data, and after the data.
JOB_CONTROL = {
    "mad": ("", "$DATA\n", ""),
    "fortran": ("//SUM JOB\n// EXEC FORTRAN\n", "/*\n// EXEC LNKEDT\n/*\n// EXEC\n", "/*\n/&\n"),
}
JOBS = {
    language: before + SOURCE[language] + between + DATA + after
    for language, (before, between, after) in JOB_CONTROL.items()
}


def each_card(text, change, end="\n"):
    return "".join(change(card, n) + end for n, card in enumerate(text.splitlines(), 1))


def images(text):
    return each_card(text, lambda card, _: card.ljust(80), end="")


def typographic(text):
    return text.replace("' ", "‘ ").replace("'", "’").replace("- ", "– ").replace("-", "−")


FORMS = {
    "clean": str.encode,
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "ebcdic images": lambda text: images(text).encode("cp037"),
    "ascii images": lambda text: images(text).encode(),
    "lower case": lambda text: text.lower().encode(),
    "padded": lambda text: each_card(text, lambda card, _: card.ljust(80)).encode(),
    "numbered": lambda text: each_card(text, lambda card, n: f"{card:72}LESS{n:03}0").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
    "nul padding": lambda text: text.encode().ljust(1024, b"\0"),
    "form feeds": lambda text: each_card(text, lambda card, _: f"\f\n\f{card}").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode("cp1252"),
    "typographic": lambda text: typographic(text).encode(),
}
SOURCE_FORMS = FORMS | {
    "blank lines first": lambda text: b"\n  \n" + text.encode(),
    "swedish comment": lambda text: text.replace("TWO", "TVÅ HÖGA").encode("cp850"),
}


def printed(path, **options):
    result = fanfold.run(path, engine="interp", **options)
    assert result.diagnostics == ()
    return result.output


def saved(path, content):
    path.write_bytes(content)
    return path


@pytest.mark.parametrize("form", SOURCE_FORMS)
@pytest.mark.parametrize("language", SOURCE)
def test_source(tmp_path, language, form):
    deck = saved(tmp_path / "deck", SOURCE_FORMS[form](SOURCE[language]))
    # Pascal's strings keep their case.
    expected = PRINTED.lower() if (language, form) == ("pascal", "lower case") else PRINTED
    assert printed(deck, input=DATA) == expected


@pytest.mark.parametrize("form", SOURCE_FORMS)
@pytest.mark.parametrize("language", JOBS)
def test_a_job_with_its_own_data(tmp_path, language, form):
    assert printed(saved(tmp_path / "JOB.PAS", SOURCE_FORMS[form](JOBS[language]))) == PRINTED


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("language", SOURCE)
def test_data_from_a_file_and_from_a_pipe(tmp_path, language, form):
    deck, content = fanfold.Deck.from_text(SOURCE[language]), FORMS[form](DATA)
    assert printed(deck, data=saved(tmp_path / "data", content)) == PRINTED
    assert printed(deck, input=io.BytesIO(content)) == PRINTED


@pytest.mark.parametrize(
    ("language", "changes"),
    [
        ("mad", {" " * 11: "\t", "SHOW       ": "SHOW\t"}),
        ("fortran", {" " * 6: "\t", "     1": "\t1", "   10 ": "10\t", "   20 ": "20\t"}),
        ("pascal", {" " * 8: "\t"}),
    ],
)
def test_tabs(language, changes):
    text = SOURCE[language]
    for blanks, tab in changes.items():
        text = text.replace(blanks, tab)
    assert printed(fanfold.Deck.from_text(text), input=DATA) == PRINTED


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252", "cp850", "mac_roman"])
def test_swedish_letters_in_a_pascal_string(tmp_path, encoding):
    text = "begin (* på väggen *) writeln('Värme på ytan':14) end.\n"
    result = fanfold.run(saved(tmp_path / "ugn", text.encode(encoding)))
    assert result.output == " Värme på ytan\n"
    guessed = [encoding in each.message for each in result.diagnostics]
    assert guessed == ([] if encoding.startswith("utf") else [True])


@pytest.mark.parametrize("language", ["mad", "fortran"])
def test_text_cut_off_at_column_72_draws_a_warning(language):
    lines = SOURCE[language].splitlines()
    row = next(row for row, line in enumerate(lines) if line.endswith("1 - J"))
    lines[row] = lines[row].ljust(72) + "*(I+J)"
    result = fanfold.check(fanfold.Deck.from_text("\n".join(lines)))
    assert [(d.severity, d.position.card.number) for d in result.diagnostics] == [
        ("warning", row + 1)
    ]


def test_the_command_line_names_an_ambiguous_code_page(tmp_path):
    deck = saved(tmp_path / "ugn.pas", "begin writeln('Ändra') end.\n".encode("cp850"))
    refused = command_line("run", deck)
    assert refused.returncode == 3
    assert "--encoding cp850" in refused.stderr
    assert command_line("run", deck, "--encoding", "cp850").stdout == "Ändra\n"
