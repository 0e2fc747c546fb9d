from hypothesis import given
from hypothesis import strategies as st

from fanfold import Deck
from fanfold.classroom.exhibit.keypunch import keypunch_codes, keypunch_of
from fanfold.classroom.exhibit.paper import Mark, Paper, Span
from fanfold.jobs.compiling import Compiler
from runtime.ibm704 import characters


def printed(*pieces):
    paper = Paper()
    for piece in pieces:
        paper.write(piece, 1)
    return paper


def texts(paper):
    def text(strike):
        return "".join(span.text for span in paper.spans(strike))

    return [[list(map(text, line.strikes)) for line in sheet.lines] for sheet in paper.sheets]


def test_a_form_feed_starts_a_sheet_and_a_return_overprints():
    assert texts(printed("\fA\r_\n\nB\n\fC\n")) == [[["A", "_"], [""], ["B"]], [["C"]]]


def test_a_full_sheet_is_followed_by_no_blank_one():
    assert [len(sheet) for sheet in texts(printed("X\n" * 60, "\fY\n" + "Z\n" * 60))] == [60, 60, 1]


def test_a_long_printout_keeps_its_two_ends():
    paper = printed(*(f"\f{n}\n" for n in range(1, 101)))
    assert [sheet[0][0] for sheet in texts(paper)] == list(
        map(str, [*range(1, 17), *range(97, 101)])
    )
    assert paper.left_out == 80


def test_a_mark_follows_its_figure_past_an_answer_and_over_the_edge():
    paper = printed("N? ")
    paper.echo("7")
    paper.write(" " * 130 + "1234\n", 1)
    paper.marks = [Mark(133, 137, "different", "")]
    lines = [paper.spans(line.strikes[0]) for line in paper.sheets[0].lines]
    assert [[span for span in line if span.kind] for line in lines] == [
        [Span("7", "typed")],
        [Span("12", "different")],
        [Span("34", "different")],
    ]


@given(st.lists(st.text("AB \n\r\f", max_size=8), max_size=8))
def test_how_the_output_is_cut_into_pieces_does_not_show(pieces):
    assert texts(printed(*pieces)) == texts(printed("".join(pieces)))


def holes(zone, digit):
    """A character's code was made from its holes: the high bits name the zone, the low the row."""
    rows = [8, digit - 8] if digit > 9 else [digit] if digit else []
    return "-".join(map(str, [zone, *rows] if zone else rows))


def test_the_026_punches_what_the_704_stores():
    codes = keypunch_codes()["026"]
    assert set(codes) == characters.KEYPUNCH
    for character in set(codes) - {" ", "0"}:
        zone, digit = divmod(characters.encode(character) >> 30, 16)
        assert codes[character] == holes(("", "12", "11", "0")[zone], digit), character


def test_the_029_punches_ebcdic():
    codes = keypunch_codes()["029"]
    assert len(codes) == 63
    assert [codes[character] for character in " &-0"] == ["", "12", "11", "0"]
    for character in set(codes) - set(" &-0"):
        zone, digit = divmod(character.encode("cp037")[0] & 0x3F, 16)
        assert codes[character] == holes(("12", "11", "0", "")[zone], digit), character


def test_the_job_says_which_keypunch_made_a_fortran_deck():
    def keypunch(text):
        return keypunch_of(Deck.from_text(text).cards, Compiler.named("fortran", "44ps"))

    assert keypunch("      X=(1.)\n") == "029"
    assert keypunch("// EXEC FORTRAN(BCD)\n      X=(1.)\n") == "026"
    assert keypunch("// EXEC FORTRAN(BCD)\n      X#%1.<\n") == "029"
