"""Parts one program's cards into source and data, and reads what its units stand for."""

import re
from collections.abc import Mapping, Sequence
from itertools import groupby

from ir.diagnostics import Position
from languages.fortran import monitor
from languages.fortran.cards import is_statement_card
from languages.fortran.control_cards import BATCH_CARD, Control, Work, control_at, control_text
from languages.fortran.dialects import FortranDialect
from languages.proofreading.findings import Findings
from runtime.cards import Card
from runtime.system import Settings

END_CARD = re.compile(
    r"[0-9 ]{0,5}\s+E *N *D( +(PROGRAM|SUBROUTINE|FUNCTION).*| *\([0-9, ]*\))?\s*", re.I
)

_UNIT = re.compile(r"FT([0-9][0-9])F001")
_LINK_CARD = re.compile(r" +(ACTION|PHASE|INCLUDE|ENTRY|MODULE) ")
_STATEMENT = re.compile(
    r"[0-9 ]{0,5}\s+(\w+(\(.*\))? *=|CALL |STOP|RETURN)|.*(SUBROUTINE|FUNCTION|FORMAT) *\w* *\(",
    re.IGNORECASE,
)
_UNITS_OF_1130 = {1: "printer", 2: "reader and punch", 3: "printer", 8: "reader", 9: "punch"}
_DOS_DEVICES = {
    "SYSIPT": "reader", "SYSRDR": "reader", "X'00C'": "reader", "SYSLST": "printer",
    "X'00E'": "printer", "SYSPCH": "punch", "X'00D'": "punch", "IGN": "dummy",
}  # fmt: skip
_UNIT_OF_SYS000 = 3


class SplitDeck:
    def __init__(self) -> None:
        self.source: list[Card] = []
        self.data: list[Card] = []
        self.units: dict[int, str | list[Card]] = {}
        """What control cards put on each unit: a device's name, or cards of the deck."""
        self.data_sets: dict[int, list[str]] = {}
        """For each unit, the fields of a `DataSet`."""
        self.number = 0
        """The serial number of its JOB card."""
        self.model_44 = False
        self.bcd = False
        self.has_job_control = False
        self.is_of_1130 = False
        self.is_for_7094 = False
        self.checks_unset = True
        """Unless a $JOB card says NOCHECK."""

    def settings(self, dialect: FortranDialect, devices: Mapping[int, str]) -> Settings:
        """What the run-time system is to know. `devices` are those that no control card gave."""
        return {
            "model_44": (self.model_44 or dialect.outlasts_interruptions) and not dialect.under_os,
            "under_os": dialect.under_os,
            "needs_dd_cards": dialect.under_os and self.has_job_control and not self.model_44,
            "units": {
                str(number): device if isinstance(device, str) else [*map(list, device)]
                for number, device in {**devices, **self.units}.items()
            },
            "data_sets": {str(number): each for number, each in self.data_sets.items()},
            "job": self.number,
        }


def split_job(cards: Sequence[Card], dialect: FortranDialect, findings: Findings) -> SplitDeck:
    job = SplitDeck()
    if dialect.under_monitor:
        cards, job.data, job.is_for_7094 = monitor.deal(cards, findings)
        job.bcd = True
    for _, file in groupby(cards, key=lambda card: card.file):
        _Splitter(job, dialect, findings).deal(list(file))
    if not job.data:
        _take_unannounced_data(job, findings)
    return job


class _Splitter:
    """Deals out the cards of one file."""

    def __init__(self, job: SplitDeck, dialect: FortranDialect, findings: Findings) -> None:
        self._job = job
        self._dialect = dialect
        self._findings = findings
        self._pile: list[Card] | None = job.source
        """Where ordinary cards go. Between steps they go nowhere, and draw a warning."""
        self._controlled = False
        self._work: Work = "compile"
        self._step_name = ""
        self._delimiter: str | None = None
        """Under DD DATA, every card before this is data."""

    def deal(self, cards: Sequence[Card]) -> None:
        for at, card in enumerate(cards):
            text = control_text(card)
            reading_data = self._pile is not None and self._pile is not self._job.source
            if self._delimiter and text.startswith(self._delimiter):
                self._pile = self._delimiter = None
            elif self._delimiter:
                self._ordinary(card, text, reading_data)
            elif text[:3].rstrip() in ("/*", "/&"):
                bare = text.startswith("/*") and not self._controlled
                self._pile = self._job.data if bare and self._pile is self._job.source else None
            elif text.startswith("//"):
                if control := control_at(cards, at):
                    self._control(card, control)
            elif reading_data or not text.startswith("/*"):
                # Any other /* card, such as /*JOBPARM, is for the spooling system.
                self._ordinary(card, text, reading_data)

    def _ordinary(self, card: Card, text: str, reading_data: bool) -> None:
        if (batch := BATCH_CARD.match(text)) and not (reading_data and batch[1] == "END"):
            self._batch(card, batch[1], reading_data)
        elif self._pile is not None:
            self._pile.append(card)
        elif is_statement_card(text) and not _LINK_CARD.match(text):
            self._pass_over(
                "this card lies between job steps, so it and those after it are passed over",
                card,
                "put // EXEC or //GO.SYSIN DD * before data cards",
            )

    def _pass_over(self, message: str, card: Card, mend: str | None = None) -> None:
        self._findings.warning(message, Position(card, 0), mend)
        self._pile = []

    def _batch(self, card: Card, verb: str, reading_data: bool) -> None:
        if verb in ("STOP", "IBSYS", "END"):
            self._pile = None
        elif reading_data and self._pile is not None:
            # A NAMELIST group may be called $DATA.
            self._pile.append(card)
        elif verb in ("ENTRY", "DATA"):
            self._pile = self._job.data
        else:
            self._pile, self._job.number = self._job.source, card.serial
            self._job.checks_unset = not re.search(r"\b(NOCHECK|FREE)\b", control_text(card))

    def _control(self, card: Card, control: Control) -> None:
        job = self._job
        if work := control.work(bool(job.source)):
            self._controlled = job.has_job_control = True
            self._work, self._step_name = work, control.name
            self._execute(card, control)
        elif control.verb == "DD":
            self._controlled, self._delimiter = True, control.delimiter
            self._define(card, control)
        elif control.verb == "JOB":
            job.number = card.serial
        elif control.verb == "ASSGN" and self._dialect.reads_assignments:
            found = re.match(r"SYS([0-9]{3}),([^,]*)", control.operands)
            if found and found[2] in _DOS_DEVICES:
                job.units[int(found[1]) + _UNIT_OF_SYS000] = _DOS_DEVICES[found[2]]

    def _execute(self, card: Card, control: Control) -> None:
        job, program = self._job, control.verb if control.is_of_1130 else control.program
        self._pile = []
        if control.is_of_1130 and not job.is_of_1130:
            job.is_of_1130 = job.model_44 = True
            job.units.update(_UNITS_OF_1130)
            self._findings.note(
                "this is a job for the IBM 1130: unit 2 reads and unit 3 prints,"
                " but the words and the arithmetic are the System/360's",
                Position(card, 0),
            )
        if self._work == "compile":
            self._pile = job.source
            job.model_44 |= program == "FORTRAN"
            job.bcd |= bool(re.search(r"\bBCD\b", control.operands))
        elif self._work == "run":
            self._pile = self._data_pile(card)
            if control.keyword("COND"):
                self._findings.note("this step is run whatever its COND says", Position(card, 0))
        elif self._work == "other language":
            self._findings.error(f"this step runs {program}, not FORTRAN", Position(card, 0))
        elif self._work == "utility":
            name = program.removeprefix("PGM=")
            self._pass_over(f"the utility {name} is not provided, so this step is not run", card)

    def _define(self, card: Card, control: Control) -> None:
        step, _, name = control.name.rpartition(".")
        in_stream = control.program in ("*", "DATA")
        unit = _UNIT.fullmatch(name)
        if step.startswith("L") or not (step.startswith("G") or self._work in ("compile", "run")):
            self._pile = [] if in_stream else self._pile
        elif unit:
            self._assign(card, int(unit[1]), control)
        elif name == "SYSIN" and (step.startswith("G") or self._work == "run"):
            self._assign(card, 5, control)
        elif name == "SYSIN" and in_stream:
            to_source = step or self._pile is self._job.source or not self._job.source
            self._pile = self._job.source if to_source else self._data_pile(card)
        elif in_stream and (name or self._pile is None):
            self._pass_over(
                f"no unit reads {name or 'this DD'}, so its cards are passed over", card
            )
        elif re.fullmatch(r"FT[0-9][0-9]F[0-9]{3}", name):
            message = "a unit has one data set here, so this DD card is passed over"
            self._findings.warning(message, Position(card, 0))

    def _assign(self, card: Card, unit: int, control: Control) -> None:
        units, first = self._job.units, control.program
        if first in ("*", "DATA") and unit == 5:
            self._pile = self._data_pile(card)
        elif first in ("*", "DATA"):
            self._pile = units[unit] = []
        elif first.startswith("SYSOUT="):
            units[unit] = "punch" if first == "SYSOUT=B" else "printer"
        elif first == "DDNAME=SYSIN":
            units[unit] = "reader"
        elif first == "DUMMY":
            if not control.name.endswith("SYSIN"):
                units[unit] = "dummy"
        elif unit != 6:
            self._name_data_set(unit, control)
            if unit != 5:
                units[unit] = "tape"

    def _name_data_set(self, unit: int, control: Control) -> None:
        """One that begins with & is the job's own, and *.STEP.DD refers back to an earlier card."""

        def of_this_job(name: str) -> str:
            return f"{self._job.number} {name}"

        name = control.keyword("DSN|DSNAME")
        own = of_this_job(f"{self._step_name} FT{unit:02}F001")
        if name.startswith("*."):
            parts = name.split(".")
            name = of_this_job(f"{parts[1]} {parts[-1]}")
        elif name.startswith("&"):
            name = of_this_job(name.lstrip("&"))
        self._job.data_sets[unit] = [name or own, own, control.keyword("DISP")]

    def _data_pile(self, card: Card) -> list[Card]:
        if not self._job.data:
            return self._job.data
        self._findings.warning(
            "the program has its data already, so this second set is not read", Position(card, 0)
        )
        return []


def _take_unannounced_data(job: SplitDeck, findings: Findings) -> None:
    """What follows a file's last END is data, unless it looks like the start of another unit."""
    files = [list(file) for _, file in groupby(job.source, key=lambda card: card.file)]
    for number, cards in enumerate(files):
        last = reversed(range(len(cards)))
        after = next((at for at in last if END_CARD.fullmatch(cards[at].text[:72])), None)
        if after is None and (not number or number < len(files) - 1):
            continue
        after = 0 if after is None else after + 1
        rest = [card for card in cards[after:] if is_statement_card(card.text)]
        if not rest or any(_STATEMENT.match(card.text[:72]) for card in rest[:20]):
            continue
        findings.warning(
            "this card follows the last END, so it and the rest are taken for data",
            Position(rest[0], 0),
            "put a card with /* before the data",
        )
        job.data += cards[after:]
        del cards[after:]
    job.source = [card for cards in files for card in cards]
