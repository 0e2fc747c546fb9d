"""A printout as a PDF of fanfold paper, at its true size: 10 characters and 6 lines to the inch.

Lengths are in points. The type is Courier, which every reader has, so no font is embedded.
"""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from fanfold.classroom.exhibit.paper import WIDTHS, Line, Paper, Sheet
from fanfold.installation import __version__
from fanfold.jobs.deck import PathName
from fanfold.jobs.files import write_whole
from fanfold.results import RunResult
from runtime.devices import LINES_PER_PAGE

_LINE, _COLUMN, _HEIGHT = 12, 7.2, 792
_NARROW, _WIDE = 684, 1071
_TOP_MARGIN = _TRACTOR = _BAR = 36
_HOLE_RADIUS = 5.6
_ENCODING = "cp1252"
_CATALOG, _PAGES, _RESOURCES, _BLANK_SHEET, _INFO, _FIRST_PAGE = range(1, 7)


@dataclass(frozen=True)
class PdfResult:
    content: bytes = field(repr=False)
    sheets: int
    lacking: str
    """The characters that Courier does not have. Each is printed as a question mark."""


def pdf(run: RunResult, output: PathName | None = None) -> PdfResult:
    """Lay all that a run printed on fanfold paper, and write it to `output` if that is given."""
    paper = Paper.of(run, whole=True)
    sheets = [each for each in paper.sheets if each.lines] or paper.sheets[:1]
    width, columns = (_NARROW, WIDTHS[0]) if paper.width == WIDTHS[0] else (_WIDE, WIDTHS[-1])
    box, left = f"[0 0 {width} {_HEIGHT}]", (width - columns * _COLUMN) / 2
    pages = range(_FIRST_PAGE, _FIRST_PAGE + 2 * len(sheets), 2)
    kids = " ".join(f"{number} 0 R" for number in pages)
    font = "<< /Type /Font /Subtype /Type1 /BaseFont /{} /Encoding /WinAnsiEncoding >>".format
    objects = [
        f"<< /Type /Catalog /Pages {_PAGES} 0 R >>".encode(),
        f"<< /Type /Pages /Count {len(sheets)} /Kids [{kids}] /MediaBox {box} >>".encode(),
        f"<< /Font << /Printed {font('Courier')} /Typed {font('Courier-Bold')} >> "
        f"/XObject << /Sheet {_BLANK_SHEET} 0 R >> >>".encode(),
        _stream(_blank_sheet(width), f"/Type /XObject /Subtype /Form /BBox {box}"),
        f"<< /Producer (fanfold {__version__}) >>".encode(),
    ]
    for number, sheet in zip(pages, sheets, strict=True):
        links = f"/Parent {_PAGES} 0 R /Resources {_RESOURCES} 0 R /Contents {number + 1} 0 R"
        objects += [f"<< /Type /Page {links} >>".encode(), _stream(_printed(paper, sheet, left))]
    glyphs = set(run.output).union(*(each.text for each in run.typed))
    lacking = (
        each for each in glyphs if each.isprintable() and not each.encode(_ENCODING, "ignore")
    )
    result = PdfResult(_document(objects), len(sheets), "".join(sorted(lacking)))
    if output is not None:
        write_whole(output, result.content)
    return result


def _blank_sheet(width: int) -> Iterator[str]:
    yield f".992 .992 .973 rg 0 0 {width} {_HEIGHT} re f .843 .922 .827 rg"
    for top in range(_TOP_MARGIN, _TOP_MARGIN + LINES_PER_PAGE * _LINE, 2 * _BAR):
        yield f"{_TRACTOR + 6} {_HEIGHT - top - _BAR} {width - 2 * _TRACTOR - 12} {_BAR} re f"
    # A stroke of no length with round ends is a disc.
    yield f".79 .8 .77 RG 1 J {2 * _HOLE_RADIUS} w"
    for y in range(_BAR // 2, _HEIGHT, _BAR):
        yield from (f"{x} {y} m {x} {y} l S" for x in (_TRACTOR / 2, width - _TRACTOR / 2))
    yield ".7 .72 .67 RG 0 J .5 w [2 2] 0 d"
    yield from (f"{x} 0 m {x} {_HEIGHT} l S" for x in (_TRACTOR, width - _TRACTOR))


def _printed(paper: Paper, sheet: Sheet, left: float) -> Iterator[str]:
    yield "/Sheet Do BT .08 .1 .15 rg"
    for row, line in enumerate(sheet.lines, 1):
        yield from _struck(paper, line, f"{left:.1f} {_HEIGHT - _TOP_MARGIN - row * _LINE + 3}")
    yield "ET"


def _struck(paper: Paper, line: Line, place: str) -> Iterator[str]:
    """Text is written in hexadecimal, so that none of it can be taken for an operator."""
    for strike in filter(None, line.strikes):
        yield f"1 0 0 1 {place} Tm"
        for text, kind, _ in paper.spans(strike):
            font = "Typed" if kind == "typed" else "Printed"
            yield f"/{font} {_LINE} Tf <{text.encode(_ENCODING, 'replace').hex()}> Tj"


def _stream(operations: Iterator[str], entries: str = "") -> bytes:
    packed = zlib.compress("\n".join(operations).encode())
    head = f"<< {entries} /Filter /FlateDecode /Length {len(packed)} >>\nstream\n"
    return head.encode() + packed + b"\nendstream"


def _document(objects: Sequence[bytes]) -> bytes:
    content, table = bytearray(b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n"), ["0000000000 65535 f \n"]
    for number, body in enumerate(objects, 1):
        table.append(f"{len(content):010} 00000 n \n")
        content += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    trailer = f"<< /Size {len(table)} /Root {_CATALOG} 0 R /Info {_INFO} 0 R >>"
    end = f"xref\n0 {len(table)}\n{''.join(table)}trailer\n{trailer}\nstartxref\n{len(content)}\n"
    return bytes(content) + end.encode() + b"%%EOF\n"
