"""Text is printed, damaged and read back. What was printed is what is expected."""

import io

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont, ImageOps

from fanfold import UsageError
from fanfold.scanning import pictures, reading
from fanfold.scanning.reading import is_scan, read_listing, read_printout
from fanfold.scanning.scan import CELL_WIDTH
from tests.support import command_in_process
from tools.page_rendering import Damage, font_file, render

FORTRAN = """\
C     SUM THE FIRST 100 SQUARES
      DIMENSION X(100)
      TOTAL = 0.0
      DO 10 I = 1, 100
      X(I) = FLOAT(I)**2
   10 TOTAL = TOTAL + X(I)
C
      WRITE (6,20) TOTAL
   20 FORMAT (14H0THE  TOTAL IS,
     1  F12.3)
      STOP
      END""".splitlines()

MAD = """\
          R ROOTS BY NEWTON'S METHOD
           READ FORMAT CARD, A
           X = A/2.
           WHENEVER .ABS.(X*X - A) .G. 0.001
             X = (X + A/X)/2.
           END OF CONDITIONAL
           VECTOR VALUES CARD = $F10.5*$
           END OF PROGRAM""".splitlines()

PASCAL = """\
program Table(output);
var line: integer; level: array [1..10] of real;

{ ---------------------------- }
begin
  for line := 1 to 10 do
    begin level[line] := 1.0 / line;
      writeln('level ', level[line]:8:4)
    end
end.""".splitlines()

PRINTOUT = """\
STEP     TIME      DEPTH        ERROR
   1    0.500    1023.75   0.1250E-01
   2    1.000    -968.40   0.6180E 00

  10   15.250       7.09  -0.3333E-04""".splitlines()


def page(lines=FORTRAN, font="DejaVuSansMono", **damage):
    return render(lines, font, Damage(**{"dpi": 150, **damage}))


def saved(picture, path, **options):
    picture.save(path, **options)
    return path


@pytest.mark.parametrize(
    ("lines", "font", "damage"),
    [
        (FORTRAN, "LiberationMono-Regular", {"skew": -6, "noise": 0.07, "specks": 3}),
        (FORTRAN, "FreeMonoBold", {"holes": True, "bars": True, "quarter_turns": 1}),
        (MAD, "DejaVuSansMono", {"holes": True, "rules": True, "quarter_turns": 2}),
        (MAD, "LiberationMono-Regular", {"dpi": 110, "lines_to_an_inch": 8}),
        (PASCAL, "DejaVuSansMono", {"shading": 0.5, "keystone": 0.02, "blur": 0.005}),
    ],
)
def test_a_damaged_page_is_read_with_its_columns(tmp_path, lines, font, damage):
    picture = saved(page(lines, font, **damage), tmp_path / "page.tif")
    assert read_listing([picture]).text.splitlines() == lines


@pytest.mark.parametrize(
    ("name", "stored"),
    [
        ("negative.jpg", ImageOps.invert),
        ("sixteen-bits.png", lambda grey: Image.fromarray(np.asarray(grey) * np.uint16(257))),
        (
            "transparent.png",
            lambda grey: Image.merge("LA", [Image.new("L", grey.size), ImageOps.invert(grey)]),
        ),
    ],
)
def test_a_printout_is_read_however_it_is_stored(tmp_path, name, stored):
    picture = saved(stored(page(PRINTOUT)), tmp_path / name)
    assert is_scan(picture)
    assert read_printout([picture]).text.splitlines() == PRINTOUT


@pytest.mark.parametrize("name", ["pages.pdf", "pages.tif"])
def test_pages_are_joined_with_progress_and_a_blank_one_is_noted(tmp_path, name):
    first, last = page(FORTRAN[:7]), page(FORTRAN[7:])
    rest = [Image.new("L", first.size, 250), last.crop((70, 0, *last.size))]
    file = saved(first, tmp_path / name, save_all=True, append_images=rest, resolution=150)
    progress = []
    scan = read_listing([file], on_page=lambda *told: progress.append(told))
    assert scan.text.splitlines() == FORTRAN
    assert [line.page for line in scan.lines] == [1] * 7 + [3] * 5
    assert progress == [(str(file), number, 3) for number in (1, 2, 3)]
    assert scan.notes == (f"{file}: page 2 has no legible fixed-pitch print; left out",)


def test_a_strip_shows_its_card_column_for_column(tmp_path):
    scan = read_listing([saved(page(MAD, skew=2), tmp_path / "page.png")])
    for line in scan.lines:
        strip = np.asarray(Image.open(io.BytesIO(line.strip)))[4:-6]
        cells = strip.reshape(len(strip), -1, CELL_WIDTH)[:, :, 3:-3]
        inked = np.flatnonzero(cells.min(axis=(0, 2)) < 140).tolist()
        assert inked == [column for column, glyph in enumerate(line.text) if glyph != " "]


def test_a_blotted_glyph_is_a_doubt(tmp_path):
    picture = page(PRINTOUT, dpi=200, wobble=0)
    # Over the 7 of 1023.75: the margin is 180 pixels, a column 20 and a line 33.
    ImageDraw.Draw(picture).ellipse((622, 124, 638, 147), 30)
    lines = read_printout([saved(picture, tmp_path / "page.png")]).lines
    assert lines[1].text[:22] == PRINTOUT[1][:22]
    assert 22 in lines[1].others


def test_proportional_type_and_noise_are_refused(tmp_path):
    prose = Image.new("L", (1000, 400), 255)
    words = "\n".join(" ".join(line.split()).capitalize() for line in PASCAL + MAD[:2])
    ImageDraw.Draw(prose).text((30, 20), words, 0, ImageFont.truetype(font_file("DejaVuSans"), 24))
    noise = Image.fromarray(np.random.default_rng(1).integers(256, size=(300, 300), dtype="u1"))
    for picture in (prose, noise, Image.new("L", (1, 1)), Image.new("L", (300, 300))):
        with pytest.raises(UsageError, match="no legible fixed-pitch print"):
            read_listing([saved(picture, tmp_path / "page.png")])


@pytest.mark.parametrize("name", ["cut.png", "cut.jpg", "cut.tif", "cut.pdf"])
def test_a_file_that_was_cut_short_is_refused(tmp_path, name):
    file = saved(page(PRINTOUT[:1]), tmp_path / name)
    file.write_bytes(file.read_bytes()[:600])
    with pytest.raises(UsageError, match=f"cannot read .*{name}"):
        read_printout([file])


def test_what_is_no_picture_is_not_taken_for_one(tmp_path):
    (text := tmp_path / "deck.png").write_text("      END\n")
    assert not any(map(is_scan, (text, tmp_path, tmp_path / "absent.png")))
    with pytest.raises(UsageError, match="not a whole PNG, JPEG, TIFF or PDF"):
        read_listing([text])
    with pytest.raises(UsageError, match="No such file"):
        read_listing([tmp_path / "absent.png"])


def test_the_limits_are_met_before_any_page_is_read(tmp_path):
    dot = Image.new("1", (8, 8))
    small = saved(dot, tmp_path / "small.png")
    huge = saved(Image.new("1", (9000, 9000)), tmp_path / "huge.png")
    with pytest.raises(UsageError, match=r"huge\.png has a page of more than 80,000,000 pixels"):
        read_listing([small, huge], on_page=pytest.fail)
    book = saved(dot, tmp_path / "book.tif", save_all=True, append_images=[dot] * 199)
    assert pictures.count_pages(str(book)) == pictures.MOST_PAGES
    with pytest.raises(UsageError, match="more than 200 pages"):
        read_listing([small, book], on_page=pytest.fail)


def test_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(UsageError, match=r"install tesseract on the PATH \(apt install"):
        read_listing(["page.png"])
    monkeypatch.setattr(reading, "find_spec", lambda name: None)
    with pytest.raises(UsageError, match=r"pip install 'fanfold\[scan\]'\) and tesseract"):
        read_listing(["page.png"])


def test_tesseract_without_its_language_is_reported(tmp_path, monkeypatch):
    monkeypatch.setenv("TESSDATA_PREFIX", str(tmp_path))
    with pytest.raises(UsageError, match=r"tesseract failed: .*eng"):
        read_printout([saved(page(PRINTOUT), tmp_path / "page.png")])


def test_a_rule_through_the_middle_of_a_line_is_not_read(tmp_path):
    lines = [*FORTRAN[:2], "C     " + "A LONG LINE LEAVES LITTLE OF THE RULE " * 2, *FORTRAN[2:6]]
    picture = page(lines, dpi=200, wobble=0)
    ImageDraw.Draw(picture).line((0, 171, picture.width, 171), 100, 2)
    scan = read_listing([saved(picture, tmp_path / "page.png")])
    assert scan.text.splitlines() == [line.rstrip() for line in lines]


def test_sequence_numbers_are_print_and_holes_are_not(tmp_path):
    cards = [f"{line:72}{number:07}0" for number, line in enumerate(FORTRAN[:6], 1)]
    picture = saved(page(cards, "FreeMonoBold", holes=True), tmp_path / "page.png")
    assert read_listing([picture]).text.splitlines() == cards


def test_diff_reads_a_picture_and_shows_the_figure_that_differs(tmp_path):
    picture = saved(page(PRINTOUT), tmp_path / "paper.png")
    (output := tmp_path / "run.out").write_text("\n".join(PRINTOUT).replace("7.09", "7.19"))
    done = command_in_process("diff", output, picture)
    assert done.returncode == 1
    assert "line 5, column 21: printed 7.09, computed 7.19" in done.stdout
    assert "12 figures: 11 equal" in done.stdout
    assert "the text was read from page images" in done.stdout
    assert "reading page 1 of 1" in done.stderr
