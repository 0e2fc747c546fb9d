"""Parts a job into source and data by its control cards: those of 44PS, of OS, or none."""

import re
from collections.abc import Sequence
from itertools import groupby

from ir.diagnostics import Position
from languages.fortran.cards import is_statement_card
from languages.fortran.dialects import FortranDialect
from languages.proofreading.findings import Findings
from runtime.cards import Card
from runtime.system import Settings

_CONTROL = re.compile(r"//(?P<name>\S*)\s+(?P<verb>\S+)\s*(?P<operands>\S*)")
_UNIT = re.compile(r"FT([0-9][0-9])F001")
# The cards of WATFOR and WATFIV, under which many student decks ran.
_BATCH_CARD = re.compile(r"\$(JOB|COMPILE|ENTRY|DATA|STOP|IBSYS|END)\b")
_LINKERS = re.compile(r"LNKEDT|LINKEDT|RLNKEDT|LKED|PGM=(IEWL|HEWL|LINKEDIT)\w*")
_COMPILERS = re.compile(r"\w*(FORT|FTN|WATF)\w*|PGM=(IEY|IEK|IFE|IGI)\w*")
_OTHER_LANGUAGES = re.compile(r"(ASSEMBL|ASM|COB|PL1|PLI|RPG|ALGO)\w*")
_LINK_CARD = re.compile(r" +(ACTION|PHASE|INCLUDE|ENTRY|MODULE) ")
_END = re.compile(r"[0-9 ]{0,5}\s+E *N *D\s*", re.IGNORECASE)
_STATEMENT = re.compile(
    r"[0-9 ]{0,5}\s+(\w+(\(.*\))? *=|CALL |STOP|RETURN)|.*(SUBROUTINE|FUNCTION|FORMAT) *\w* *\(",
    re.IGNORECASE,
)


class SplitDeck:
    def __init__(self) -> None:
        self.source: list[Card] = []
        self.data: list[Card] = []
        self.units: dict[int, str | list[Card]] = {}
        """What DD cards put on each unit: a device's name, or cards of the deck."""
        self.model_44 = False
        self.bcd = False
        self.has_job_control = False

    def settings(self, dialect: FortranDialect) -> Settings:
        """What the run-time system is to know of the job and its surroundings."""
        return {
            "model_44": self.model_44 and not dialect.under_os,
            "under_os": dialect.under_os,
            "needs_dd_cards": dialect.under_os and self.has_job_control and not self.model_44,
            "units": {
                str(number): device if isinstance(device, str) else [*map(list, device)]
                for number, device in self.units.items()
            },
        }


def split_job(cards: Sequence[Card], findings: Findings) -> SplitDeck:
    job = SplitDeck()
    for _, file in groupby(cards, key=lambda card: card.file):
        splitter = _Splitter(job, findings)
        for card in file:
            splitter.take(card)
    if not job.data:
        _take_unannounced_data(job, findings)
    return job


class _Splitter:
    """Deals out the cards of one file."""

    def __init__(self, job: SplitDeck, findings: Findings) -> None:
        self._job = job
        self._findings = findings
        self._pile: list[Card] | None = job.source
        """Where ordinary cards go. Between steps they go nowhere, and draw a warning."""
        self._controlled = False
        self._step = "compile"
        self._verbatim = False
        """Under DD DATA, a card that begins with // is data."""

    def take(self, card: Card) -> None:
        text = card.text[:72].upper().rstrip()
        reading_data = self._pile is not None and self._pile is not self._job.source
        if text[:3].rstrip() in ("/*", "/&"):
            self._delimit(text)
        elif text.startswith("/*") and not reading_data:
            # A card for the spooling system, such as /*JOBPARM.
            return
        elif text.startswith("//") and not self._verbatim:
            self._control(card, text)
        elif (batch := _BATCH_CARD.match(text)) and not (reading_data and batch[1] == "END"):
            self._batch(card, batch[1], reading_data)
        elif self._pile is not None:
            self._pile.append(card)
        elif is_statement_card(text) and not _LINK_CARD.match(text):
            self._findings.warning(
                "this card lies between job steps, so it and those after it are passed over",
                Position(card, 0),
                "put // EXEC or //GO.SYSIN DD * before data cards",
            )
            self._pile = []

    def _delimit(self, text: str) -> None:
        self._verbatim = False
        bare = text.startswith("/*") and not self._controlled
        self._pile = self._job.data if bare and self._pile is self._job.source else None

    def _batch(self, card: Card, verb: str, reading_data: bool) -> None:
        if verb in ("STOP", "IBSYS", "END"):
            self._pile = None
        elif reading_data and self._pile is not None:
            # A NAMELIST group may be called $DATA.
            self._pile.append(card)
        else:
            self._pile = self._job.data if verb in ("ENTRY", "DATA") else self._job.source

    def _control(self, card: Card, text: str) -> None:
        found = _CONTROL.match(text)
        if text.startswith("//*") or not found:
            return
        name, verb, operands = found.groups()
        if verb == "EXEC":
            self._controlled = self._job.has_job_control = True
            self._execute(card, operands)
        elif verb == "DD":
            self._controlled = True
            self._define(card, name, operands)

    def _execute(self, card: Card, operands: str) -> None:
        program = re.split(r"[(,]", operands)[0]
        job = self._job
        if _LINKERS.fullmatch(program):
            self._step, self._pile = "link", []
        elif _OTHER_LANGUAGES.fullmatch(program):
            self._findings.error(f"this step runs {program}, not FORTRAN", Position(card, 0))
            self._step, self._pile = "other", []
        elif _COMPILERS.fullmatch(program) or (program and not job.source):
            self._step, self._pile = "compile", job.source
            job.model_44 |= program == "FORTRAN"
            job.bcd |= bool(re.search(r"\bBCD\b", operands))
        else:
            self._step, self._pile = "go", self._data_pile(card)

    def _define(self, card: Card, name: str, operands: str) -> None:
        step, _, data_set = name.rpartition(".")
        first = operands.split(",")[0]
        in_stream = first in ("*", "DATA")
        self._verbatim = first == "DATA"
        if unit := _UNIT.fullmatch(data_set):
            self._assign(card, int(unit[1]), first, in_stream)
        elif not in_stream:
            return
        elif data_set != "SYSIN" or step.startswith("L") or self._step in ("link", "other"):
            self._pile = []
        elif step.startswith("G") or not (step or self._pile is self._job.source):
            self._pile = self._data_pile(card)
        else:
            self._pile = self._job.source

    def _assign(self, card: Card, unit: int, first: str, in_stream: bool) -> None:
        units = self._job.units
        if in_stream and unit == 5:
            self._pile = self._data_pile(card)
        elif in_stream:
            self._pile = units[unit] = []
        elif first.startswith("SYSOUT="):
            units[unit] = "punch" if first == "SYSOUT=B" else "printer"
        elif first == "DDNAME=SYSIN":
            units[unit] = "reader"
        elif first == "DUMMY":
            units[unit] = "dummy"
        elif unit not in (5, 6):
            units[unit] = "tape"

    def _data_pile(self, card: Card) -> list[Card]:
        if not self._job.data:
            return self._job.data
        self._findings.warning(
            "the program is run once, so this second set of data is not read", Position(card, 0)
        )
        return []


def _take_unannounced_data(job: SplitDeck, findings: Findings) -> None:
    """What follows the last END is data, unless it looks like the start of another unit."""
    cards = job.source
    ends = (at for at in reversed(range(len(cards))) if _END.fullmatch(cards[at].text[:72]))
    after = next(ends, len(cards)) + 1
    rest = [card for card in cards[after:] if is_statement_card(card.text)]
    if not rest or any(_STATEMENT.match(card.text[:72]) for card in rest[:20]):
        return
    findings.warning(
        "this card follows the last END, so it and the rest are taken for data",
        Position(rest[0], 0),
        "put a card with /* before the data",
    )
    job.source, job.data = cards[:after], cards[after:]
