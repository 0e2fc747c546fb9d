"""Generated outputs, the forms in which people copy them, and the changes that a copy may hide.

A page is a list of lines, and a line a list of cells. Forms and changes keep track of the cells,
so the right verdict and the place to blame are known by construction.
"""

import re
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from itertools import chain, groupby, pairwise, zip_longest


@dataclass
class Cell:
    text: str
    kind: str = "words"
    """Or: heading, step, fixed, scaled, truth, hexadecimal."""
    width: int = 0
    blamed: bool = False


@dataclass
class Line:
    cells: list = field(default_factory=list)
    table: bool = False
    control: str = " "


def words(text, kind="words"):
    return Line([Cell(text, kind)])


def fixed(value, decimals, width=13):
    return Cell(f"{value:.{decimals}f}", "fixed", width)


def scaled(value):
    mantissa, exponent = f"{abs(value):.5e}".split("e")
    digits, power = mantissa.replace(".", ""), int(exponent) + 1
    return Cell(f"{'-' * (value < 0)}0.{digits}E{power: 03}", "scaled", 15)


def column(chance, kind):
    decimals, size = chance.randint(2, 5), 10 ** chance.randint(0, 3)
    start, rate = chance.uniform(1, 9) * size, chance.uniform(0.8, 0.99)
    return {
        "noise": lambda row: fixed(chance.uniform(-size, size), decimals),
        "decay": lambda row: fixed(start * rate**row, decimals),
        "small": lambda row: fixed(chance.uniform(0.001, 0.049), 4),
        "scaled": lambda row: scaled(chance.uniform(-9, 9) * 10.0 ** chance.randint(-7, 5)),
        "truth": lambda row: Cell(chance.choice("TF"), "truth", 4),
        "hexadecimal": lambda row: Cell(f"{chance.getrandbits(32):08X}", "hexadecimal", 10),
    }[kind]


def table(chance, kinds, steps=True):
    columns = [column(chance, kind) for kind in kinds]
    names = "".join(f"{f'T({n + 1})':>13}" for n in range(len(kinds)))
    rows = [
        Line([Cell(str(row + 1), "step", 5)] * steps + [make(row) for make in columns], table=True)
        for row in range(chance.randint(12, 20))
    ]
    return [words("STEP" * steps + names, "heading"), *rows]


NAMES = ["HEAT", "MAX FLUX", "MIN FLUX", "MASS", "RATE", "ERROR", "DEPTH", "SUM", "MEAN", "LOSS"]


def labelled(chance, across=1):
    makers = [column(chance, chance.choice(["noise", "small", "scaled"])) for _ in NAMES]
    cells = [[Cell(f"  {name} ="), make(0)] for name, make in zip(NAMES, makers, strict=True)]
    return [Line([*chain(*cells[at : at + across])]) for at in range(0, len(cells), across)]


def wrapped_array(chance):
    make = column(chance, "noise")
    cells = [make(0) for _ in range(chance.randint(40, 60))]
    return [words("THE ARRAY"), *(Line(cells[at : at + 7]) for at in range(0, len(cells), 7))]


def cases(chance):
    return [
        line
        for case in (1, 2)
        for line in (
            Line([Cell("CASE"), Cell(str(case), "step", 3)], control="1"),
            *labelled(chance, 2)[:3],
            *table(chance, ["decay", "small"]),
        )
    ]


LAYOUTS = {
    "table": lambda chance: table(chance, ["decay", "noise", "small"]),
    "unnumbered": lambda chance: table(chance, ["decay", "small", "noise"], steps=False),
    "exponents": lambda chance: table(chance, ["scaled", "noise", "scaled"]),
    "symbols": lambda chance: table(chance, ["noise", "truth", "hexadecimal", "truth"]),
    "labelled": labelled,
    "labelled across": lambda chance: labelled(chance, 3),
    "array": wrapped_array,
    "cases": cases,
}


def render(page, part=None):
    """The text, and the line and columns of each cell that is to be blamed."""
    lines, blamed = [], []
    for line in page:
        text = ""
        for cell in line.cells:
            text += (
                (part if text else "") + cell.text.strip() if part else cell.text.rjust(cell.width)
            )
            if cell.blamed:
                blamed.append(
                    (len(lines) + 1, range(len(text) - len(cell.text) + 1, len(text) + 1))
                )
        lines.append(text)
    return "\n".join(lines) + "\n", blamed


# Forms. Each gives the page, and what parts its cells if not their widths.


def numbers(page):
    return [cell for line in page for cell in line.cells if cell.kind in ("fixed", "scaled")]


def respelt(page, pattern, replacement):
    for cell in numbers(page):
        cell.text = re.sub(pattern, replacement, cell.text)
    return page


def spreadsheet(page, chance):
    respelt(page, r"E (?=\d)", "E+")
    return respelt(page, r"^(-?\d*)(?:\.0*|(\.\d*?[1-9])0*)$", r"\1\2"), ","


def decimal_commas(page, chance):
    return respelt(spreadsheet(page, chance)[0], r"\.", ","), ";"


def carriage_column(page, chance):
    for at, line in enumerate(page):
        control = "1" if at == 0 else "0" if at % 3 == 1 else line.control
        line.cells.insert(0, Cell(control))
    return page, None


def paged(page, chance):
    result, heading = [], []
    for at, line in enumerate(page):
        if line.table and page[at - 1].table and at % 7 == 0:
            result += [Line(), words(f"RUN OF 12/03/62   PAGE {at // 7 + 1}"), heading]
        heading = line if line.cells[0].kind == "heading" else heading
        result.append(line)
    return result, None


def side_by_side(page, chance):
    result, panels = [], chance.choice([2, 3])
    for is_table, lines in groupby(page, lambda line: line.table):
        rows = list(lines)
        height = -(-len(rows) // panels) if is_table else len(rows)
        for across in zip_longest(*(rows[at : at + height] for at in range(0, len(rows), height))):
            result.append(Line([cell for line in across if line for cell in line.cells]))
    return result, chance.choice([None, " ", "\t"])


def lines_lost(page, chance):
    return [
        line
        for line in page
        if chance.random() > 0.2 or any(cell.blamed for cell in line.cells) or line is page[1]
    ], " "


def rounded(page, chance):
    for cell in numbers(page):
        if re.fullmatch(r"-?\d+\.\d\d+", cell.text):
            place = Decimal(1).scaleb(Decimal(cell.text).as_tuple().exponent + 1)
            cell.text = f"{Decimal(cell.text).quantize(place, ROUND_HALF_UP):f}"
    return page, " "


FORMS = {
    "as printed": lambda page, chance: (page, None),
    "typed": lambda page, chance: (respelt(page, r"^(-?)0\.(?=\d)", r"\1."), " "),
    "markdown": lambda page, chance: (page, " | "),
    "minus apart": lambda page, chance: (respelt(page, "^-(?! )", "- "), None),
    "spreadsheet": spreadsheet,
    "decimal commas": decimal_commas,
    "carriage column": carriage_column,
    "paged": paged,
    "side by side": side_by_side,
    "lines lost": lines_lost,
    "rounded": rounded,
}


# Changes. Each alters the page and marks the cells to blame, or gives False if it finds no place.


def changing(kinds, pattern, replacement):
    def plant(page, chance):
        cells = [c for line in page for c in line.cells if c.kind in kinds]
        if not (cells := [cell for cell in cells if re.search(pattern, cell.text)]):
            return False
        cell = chance.choice(cells)
        cell.text, cell.blamed = re.sub(pattern, replacement, cell.text, count=1), True
        return True

    return plant


def other_digit(match):
    return str((int(match[0]) + 3) % 10)


def neighbour_lost(page, chance):
    """A figure takes the value of the one below it, whose line is lost."""
    places = [
        at
        for at, (line, below) in enumerate(pairwise(page))
        if len(line.cells) == len(below.cells) > 1
        if line.cells[-1].kind == below.cells[-1].kind in ("fixed", "scaled")
        if line.cells[-1].text[:-1] != below.cells[-1].text[:-1]
    ]
    if places:
        at = chance.choice(places)
        page[at].cells[-1].text, page[at].cells[-1].blamed = page.pop(at + 1).cells[-1].text, True
    return bool(places)


NUMBERS = ("fixed", "scaled")
NOT_SMALL = r"(?=[0-9]*\.?[0-9]?[1-9])"
CHANGES = {
    "digit": changing(NUMBERS, r"(?<=\.)\d", other_digit),
    "step": changing(["step"], r"^\d+$", r"7\g<0>"),
    "sign": changing(NUMBERS, f"^{NOT_SMALL}", "-"),
    "sign lost": changing(NUMBERS, f"^-{NOT_SMALL}", ""),
    "minus apart": changing(NUMBERS, f"^{NOT_SMALL}", "- "),
    "exponent": changing(["scaled"], r"\d$", other_digit),
    "zero": changing(["fixed"], r"^0\.0[1-4]\d\d$", "0.0"),
    "scaled zero": changing(["scaled"], r".*E-0\d", "0.000000E 00"),
    "asterisks": changing(NUMBERS, ".+", "********"),
    "truth": changing(["truth"], ".", lambda match: "TF"[match[0] == "T"]),
    "hexadecimal": changing(["hexadecimal"], "[A-F]", lambda match: "AB"[match[0] == "A"]),
    "neighbour lost": neighbour_lost,
}
