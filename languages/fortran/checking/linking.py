"""Checks calls against what they call, and finds which dummies a call may change."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

from ir.diagnostics import Diagnostic
from languages.fortran import checked
from languages.fortran.checked import Procedure, Program, Unit
from languages.fortran.checking import library
from languages.fortran.symbols import Mention, Role, Symbol
from languages.fortran.types import Type
from languages.proofreading.findings import Findings
from languages.proofreading.spelling import misreading_of, near_names


def link(program: Program, findings: Findings) -> None:
    _spread_changes(program)
    told: set[str] = set()
    for unit in program.units:
        for call, where in unit.calls:
            if isinstance(call.callee, Procedure):
                if program.dialect.shares_constants:
                    _note_changed_constants(unit, call, call.callee)
                difference = None if program.damage else _difference(call, call.callee)
                if difference and difference not in told:
                    told.add(difference)
                    note = Diagnostic("note", "its heading is here", call.callee.heading.position)
                    findings.warning(difference, where.position, note=note)
    _warn_of_recursion(program, findings)
    _tell_missing(program, findings)


def reading_of(name: str, unit: Unit, program: Program) -> tuple[str | None, Diagnostic | None]:
    """The array or subprogram that an unknown name may stand for, and where that is declared."""
    for other in near_names(name):
        symbol = unit.symbols.get(other)
        procedure = unit.functions.get(other) or program.procedures.get(other)
        where = symbol.mentions[0] if symbol and symbol.bounds else procedure and procedure.heading
        if where:
            return other, Diagnostic("note", f"{other} is declared here", where.position)
    return misreading_of(name, {*library.functions(), *library.SUBROUTINES}), None


def _tell_missing(program: Program, findings: Findings) -> None:
    """IBM's linkage editor let such a program run, and many never reached the call."""
    for name, (unit, where, message) in list(program.missing.items()):
        if name in program.unknown:
            continue
        meant, note = reading_of(name, unit, program)
        if meant:
            program.unknown.add(meant)
            findings.warning(message, where.position, f"read {name} as {meant}", note)
        elif program.has_main:
            mend = "give it a DIMENSION, or add" if "array" in message else "add"
            mend += " it, by its file or with --library; a run that reaches it stops there"
            findings.warning(message, where.position, mend)
        else:
            findings.note(message, where.position)


def _spread_changes(program: Program) -> None:
    """A variable is changed if it is passed to a dummy that is, or to an unknown subprogram."""
    passed_to: dict[Symbol, list[Symbol]] = defaultdict(list)
    for unit in program.units:
        for call, _ in unit.calls:
            dummies = call.callee.dummies if isinstance(call.callee, Procedure) else []
            for number, argument in enumerate(call.arguments):
                if not isinstance(argument, checked.Variable):
                    continue
                symbol = argument.symbol
                if number < len(dummies):
                    passed_to[dummies[number]].append(symbol)
                    # Whether it has a value matters only to a dummy that is known to be read.
                    symbol.is_given |= bool(program.damage) or not dummies[number].first_use
                elif symbol.role is Role.VARIABLE:
                    symbol.is_changed = symbol.is_given = True
    pending = [dummy for dummy in passed_to if dummy.is_changed]
    while pending:
        for symbol in passed_to.pop(pending.pop(), ()):
            symbol.is_changed = symbol.is_given = True
            pending.append(symbol)


def _note_changed_constants(unit: Unit, call: checked.Call, callee: Procedure) -> None:
    for argument, dummy in zip(call.arguments, callee.dummies, strict=False):
        if isinstance(argument, checked.Constant) and dummy.is_changed:
            unit.changed_constants.add(argument[:2])


def _difference(call: checked.Call, callee: Procedure) -> str | None:
    """IBM's system checked none of this, so a difference is only a warning."""
    problems = []
    if len(call.arguments) != len(callee.dummies):
        given, wanted = len(call.arguments), len(callee.dummies)
        problems.append(f"{callee.name} takes {wanted} argument{'s' * (wanted != 1)}, not {given}")
    if call.result and callee.result and call.result is not callee.result.type:
        problems.append(
            f"{callee.name} is {callee.result.type}, and is taken here for {call.result}"
        )
    for argument, dummy in zip(call.arguments, callee.dummies, strict=False):
        if dummy.role is Role.PROCEDURE:
            passed_on = isinstance(argument, checked.Variable) and argument.symbol.is_dummy
            if not (passed_on or isinstance(argument, checked.ProcedureName)):
                problems.append(
                    f"{callee.name} calls its {dummy.name}, which needs an EXTERNAL name"
                )
        elif dummy.is_paired and dummy.bounds == (2,) and _is_of_paired_array(argument):
            problems.append(
                f"{callee.name} takes the word after this element for the second of its"
                f" {dummy.name}; pass a variable with no subscript"
            )
        elif _is_mistyped(argument, dummy):
            assert isinstance(argument, checked.Expression)
            problems.append(
                f"{callee.name} takes {dummy.type} for {dummy.name}, and is given {argument.type}"
            )
    return problems[0] if problems else None


def _is_of_paired_array(argument: checked.Argument) -> bool:
    symbol = argument.symbol if isinstance(argument, checked.Variable) else None
    return bool(symbol and symbol.is_paired and symbol.elements > 2)


def _is_mistyped(argument: checked.Argument, dummy: Symbol) -> bool:
    """Arrays are let pass, since work space is often lent across types."""
    if dummy.bounds or not isinstance(argument, checked.Expression) or not dummy.first_use:
        return False
    if dummy.type is Type.REAL_4 and argument.type.is_real and checked.is_long_by_digits(argument):
        # The high half of a long number serves a short dummy.
        return False
    return argument.type is not dummy.type


def _warn_of_recursion(program: Program, findings: Findings) -> None:
    calls: dict[Unit, dict[Unit, Mention]] = {unit: {} for unit in program.units}
    for unit in program.units:
        for call, where in unit.calls:
            if isinstance(call.callee, Procedure) and call.callee.unit:
                calls[unit].setdefault(call.callee.unit, where)
    try:
        TopologicalSorter(calls).prepare()
    except CycleError as error:
        callee, caller = error.args[1][:2]
        findings.warning(
            f"{callee.name} can lead back to {caller.name}; FORTRAN IV has no recursion,"
            " and a subprogram that is entered twice forgets where to return",
            calls[caller][callee].position,
        )
