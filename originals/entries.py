"""Loads the catalogue's manifests. docs/originals.md describes the format."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, get_args

FOLDER = Path(__file__).parent
FORMAT = 1

Grade = Literal["restored", "reconstructed", "companion"]
Job = Literal["short", "full"]
Basis = Literal["source", "mathematics", "compiler"]


class CatalogueError(Exception):
    """A file of the catalogue is not as its format requires."""


@dataclass(frozen=True, kw_only=True)
class Check:
    """A result that a source states or the mathematics requires, and how to find it."""

    what: str
    value: str
    stated: str
    source: str
    against: Basis = "source"
    between: tuple[float, float] | None = None
    near: float | tuple[float, ...] | None = None
    within: float = 0.0
    judged: bool = True
    job: Job | None = None
    data: str | None = None
    """The file of data for a further run, if the check is not of the entry's own job."""
    changed: str = ""
    """The input that is not as the source gives it, or that was chosen with the result in view."""
    miss: str = ""
    """The cause, if the run is known to miss."""
    miss_by: float | None = None
    """The most by which it is known to miss. A wider miss is a new one."""

    def __post_init__(self) -> None:
        if self.against not in get_args(Basis):
            raise TypeError(f"`against` is one of {', '.join(get_args(Basis))}")
        if bool(self.miss) != (self.miss_by is not None):
            raise TypeError("`miss` and `miss_by` go together")
        if self.miss and self.between is None and self.near is None:
            raise TypeError("a known miss needs `between` or `near`")


@dataclass(frozen=True, kw_only=True)
class CurvePlan:
    label: str
    x: str
    y: str
    each: str | None = None
    points: tuple[tuple[float, float], ...] = ()
    points_source: str = ""


@dataclass(frozen=True, kw_only=True)
class FieldPlan:
    label: str
    values: str
    x: str | None = None
    y: str | None = None


@dataclass(frozen=True, kw_only=True)
class PlotPlan:
    title: str
    x_title: str
    y_title: str
    curves: tuple[CurvePlan, ...] = ()
    field: FieldPlan | None = None
    data: str | None = None


@dataclass(frozen=True, kw_only=True)
class Program:
    """One of an entry's two programs, and how its output is read."""

    file: str
    patterns: tuple[str, ...] = ()
    checks: tuple[Check, ...] = ()
    plots: tuple[PlotPlan, ...] = ()
    values: tuple[tuple[str, str], ...] = ()
    """Names for expressions, so that one check can serve two programs that print differently."""


@dataclass(frozen=True, kw_only=True)
class ModernRun:
    """What a period compiler, run in our day, printed for a listing."""

    compiler: str
    dialect: str
    file: str
    short_lines: tuple[tuple[int, int], ...] = ()
    """The first and last of each stretch of lines that the short job prints too."""


@dataclass(frozen=True, kw_only=True)
class Listing(Program):
    """The author's program, which is made from a document and is not in the catalogue."""

    grade: Literal["restored", "reconstructed"]
    scan_lines: tuple[int, int]
    sha256: str
    modern: ModernRun | None = None


@dataclass(frozen=True, kw_only=True)
class Entry:
    """A historical program, or a companion that we wrote for a system that had no listing."""

    name: str
    folder: Path
    title: str
    authors: tuple[str, ...]
    year: int
    machine: str
    language: Literal["mad", "fortran", "pascal"]
    document: str
    section: str
    summary: str
    notes: tuple[str, ...] = ()
    fitted: tuple[str, ...] = ()
    listing: Listing | None = None
    ours: Program | None = None

    def __repr__(self) -> str:
        return f"<Entry {self.name}: {self.title}>"

    @property
    def grade(self) -> Grade:
        return self.listing.grade if self.listing else "companion"

    @property
    def printout(self) -> Path | None:
        """The table of historical figures, if any survive."""
        path = self.folder / "printed.tsv"
        return path if path.exists() else None

    @property
    def has_short_job(self) -> bool:
        return (self.folder / "data-short.txt").exists()

    def data(self, job: Job = "full") -> str:
        """The data cards, or the lines typed at the terminal."""
        short = job == "short" and self.has_short_job
        path = self.folder / ("data-short.txt" if short else "data.txt")
        return path.read_text("utf-8") if path.exists() else ""


def entry_names(folder: Path = FOLDER) -> list[str]:
    return sorted(path.parent.name for path in folder.glob("*/manifest.toml"))


def load_entries(folder: Path = FOLDER) -> tuple[Entry, ...]:
    """The originals by year and place in their document, then the companions."""
    entries = (load_entry(folder / name) for name in entry_names(folder))
    return tuple(sorted(entries, key=_place))


def _place(entry: Entry) -> tuple[bool, int, int]:
    return entry.listing is None, entry.year, entry.listing.scan_lines[0] if entry.listing else 0


def load_entry(folder: Path) -> Entry:
    path = folder / "manifest.toml"
    table = read_manifest(path)
    try:
        shared = table.pop("checks", ())
        for key, kind in (("listing", Listing), ("ours", Program)):
            if key in table:
                table[key] = _program(kind, shared, **table[key])
        entry = Entry(name=folder.name, folder=folder, **table)
    except TypeError as error:
        raise CatalogueError(f"{path}: {error}") from error
    if not (entry.listing or entry.ours):
        raise CatalogueError(f"{path} has neither [listing] nor [ours]")
    for program in filter(None, (entry.listing, entry.ours)):
        for file in _files_named(program):
            if not (folder / file).is_file():
                raise CatalogueError(f"{path} names {file}, which is not in its folder")
    return entry


def _files_named(program: Program) -> list[str]:
    files = [check.data for check in program.checks] + [plot.data for plot in program.plots]
    if isinstance(program, Listing) and program.modern:
        files.append(program.modern.file)
    return [file for file in files if file]


def read_manifest(path: Path) -> dict[str, Any]:
    """A TOML file of the catalogue, less its format number, with tuples for its arrays."""
    try:
        table: dict[str, Any] = _frozen(tomllib.loads(path.read_text("utf-8")))
    except tomllib.TOMLDecodeError as error:
        raise CatalogueError(f"{path}: {error}") from error
    require_format(path, table.pop("format", None))
    return table


def require_format(path: Path, found: object) -> None:
    if found != FORMAT:
        raise CatalogueError(f"{path} is in format {found}, and this fanfold reads format {FORMAT}")


def _frozen(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _frozen(item) for key, item in value.items()}
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def _program(
    kind: type[Program], shared: Any, /, checks: Any = (), plots: Any = (), **keys: Any
) -> Program:
    if "modern" in keys:
        keys["modern"] = ModernRun(**keys["modern"])
    return kind(
        checks=tuple(Check(**check) for check in (*shared, *checks)),
        plots=tuple(_plot(**plot) for plot in plots),
        values=tuple(dict(keys.pop("values", {})).items()),
        **keys,
    )


def _plot(curves: Any = (), field: Any = None, **keys: Any) -> PlotPlan:
    return PlotPlan(
        curves=tuple(CurvePlan(**curve) for curve in curves),
        field=FieldPlan(**field) if field else None,
        **keys,
    )
