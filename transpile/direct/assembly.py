"""The text of one LLVM function, and the table of links that it reads when it runs.

Whatever an edit elsewhere in the deck can move stays out of the text: addresses, cards' serial
numbers, entry numbers and the size of storage. Those are links. So the text, which names the code
in the cache, changes only with the routine itself.
"""

from collections.abc import Hashable
from typing import NamedTuple

from runtime.memory import Cell

WORK = 0
"""The link in which quick code counts the instructions that it has run."""
INVARIANT, REGISTERS, STORAGE, RARELY = "!invariant.load !0", "!tbaa !3", "!tbaa !5", "!prof !6"
_METADATA = """
!0 = !{}
!1 = !{!"fanfold"}
!2 = !{!"registers", !1, i64 0}
!3 = !{!2, !2, i64 0}
!4 = !{!"storage", !1, i64 0}
!5 = !{!4, !4, i64 0}
!6 = !{!"branch_weights", i32 1, i32 2000}
"""
_FIRST_FREE_METADATA = 7
# Bytes between two variables that are taken to move together: a routine's, and the compiler's own.
_NEAR, _NEAR_UNOWNED = 256, 16


class Pointer(NamedTuple):
    """A link to a byte of the host's copy of storage."""

    offset: int


class Method(NamedTuple):
    """A link to a method of the job, or else of its system."""

    name: str
    of_job: bool = False


Link = int | Pointer | Method


class _Access(NamedTuple):
    scope: str
    offset: int
    size: int
    line: int
    pointer: str


class Assembly:
    def __init__(self, storage_size: int, mirrored: bool) -> None:
        self.storage_size = storage_size
        self.mirrored = mirrored
        self.lines: list[str] = []
        self.prologue: list[str] = []
        self.declarations: dict[str, str] = {}
        """What stands outside the function, by the names that it defines."""
        self.links: list[Link] = [0]
        self.block = ""
        """The block being written; empty after a jump."""
        self._slots: dict[Hashable, int] = {}
        self._held: dict[Hashable, str] = {}
        self._accesses: list[_Access] = []
        self._names = 0

    def name(self) -> str:
        self._names += 1
        return f"%v{self._names}"

    def let(self, instruction: str) -> str:
        self._names += 1
        self.lines.append(f"%v{self._names} = {instruction}")
        return f"%v{self._names}"

    def do(self, instruction: str) -> None:
        self.lines.append(instruction)

    def begin(self, block: str) -> None:
        """Start a block. The last runs on into it, unless it has ended."""
        if self.block:
            self.lines.append(f"br label {block}")
        self.lines.append(f"{block[1:]}:")
        self.block = block

    def end(self, terminator: str) -> None:
        self.lines.append(terminator)
        self.block = ""

    def leave_if(self, condition: str, block: str, *, rarely: bool = True) -> None:
        onward, weight = self.name(), f", {RARELY}" if rarely else ""
        self.end(f"br i1 {condition}, label {block}, label {onward}{weight}")
        self.begin(onward)

    def linked(self, key: Hashable, link: Link) -> str:
        """A link's value, read here."""
        place = self.let(f"getelementptr i64, ptr %links, i64 {self._slot(key, link)}")
        return self.let(f"load {_type_of(link)}, ptr {place}, {INVARIANT}")

    def held(self, key: Hashable, link: Link) -> str:
        """A link's value, read once on the way in."""
        if key not in self._held:
            place, value = self.name(), self.name()
            self.prologue += (
                f"{place} = getelementptr i64, ptr %links, i64 {self._slot(key, link)}",
                f"{value} = load {_type_of(link)}, ptr {place}, {INVARIANT}",
            )
            self._held[key] = value
        return self._held[key]

    def last_address(self, cell: Cell) -> int:
        return (self.storage_size - cell.size) // cell.unit

    def fixed(self, scope: str, cell: Cell, address: int) -> str:
        """A pointer to a cell that is known to be in storage. The next line must load or store."""
        offset = address * cell.unit
        offset = self.storage_size - cell.size - offset if self.mirrored else offset
        pointer = self.name()
        self._accesses.append(_Access(scope, offset, cell.size, len(self.lines), pointer))
        self.lines.append("")
        return pointer

    def pointer(self, cell: Cell, address: str) -> str:
        """To the cell at an address that has been checked."""
        step = -cell.unit if self.mirrored else cell.unit
        offset = address if step == 1 else self.let(f"mul i64 {address}, {step}")
        if not self.mirrored:
            return self.let(f"getelementptr i8, ptr %storage, i64 {offset}")
        end = self.held("end", Pointer(self.storage_size))
        beyond = self.let(f"getelementptr i8, ptr {end}, i64 {offset}")
        return self.let(f"getelementptr i8, ptr {beyond}, i64 {-cell.size}")

    def text(self, heading: str) -> str:
        metadata = [_METADATA]
        for number, cluster in enumerate(_clusters(self._accesses)):
            first = cluster[0].offset
            base = self.held(("cluster", number), Pointer(first))
            kind = _FIRST_FREE_METADATA + 2 * number
            # Clusters never overlap, though a computed address may lead into any of them.
            metadata.append(f'!{kind} = !{{!"cluster {number}", !4, i64 0}}')
            metadata.append(f"!{kind + 1} = !{{!{kind}, !{kind}, i64 0}}")
            for _, offset, _, line, pointer in cluster:
                self.lines[line] = f"{pointer} = getelementptr i8, ptr {base}, i64 {offset - first}"
                self.lines[line + 1] = self.lines[line + 1].replace(STORAGE, f"!tbaa !{kind + 1}")
        body = [f"{heading} {{", *self.prologue, *self.lines, "}"]
        return "\n".join([*self.declarations.values(), *body, *metadata])

    def _slot(self, key: Hashable, link: Link) -> int:
        if key not in self._slots:
            self._slots[key] = len(self.links)
            self.links.append(link)
        return self._slots[key]


def _type_of(link: Link) -> str:
    return "i64" if isinstance(link, int) else "ptr"


def _clusters(accesses: list[_Access]) -> list[list[_Access]]:
    """Cells that are reached from one link. A poor guess costs only a miss in the cache."""
    runs: list[list[_Access]] = []
    for access in sorted(accesses):
        last = runs[-1][-1] if runs else None
        near = _NEAR if access.scope else _NEAR_UNOWNED
        if last and last.scope == access.scope and access.offset - last.offset <= near:
            runs[-1].append(access)
        else:
            runs.append([access])
    clusters: list[list[_Access]] = []
    end = 0
    for run in sorted(runs, key=lambda run: run[0].offset):
        if run[0].offset < end:
            clusters[-1] += run
        else:
            clusters.append(run)
        end = max(end, *(access.offset + access.size for access in run))
    return sorted(clusters, key=lambda cluster: min(access.line for access in cluster))
