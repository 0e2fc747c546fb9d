"""Raises a checked program, with its author's comments."""

from collections.abc import Sequence

from ir.diagnostics import Position, SourceError
from ir.raised import nodes
from ir.raised.origins import Origins
from languages.pascal import checked
from languages.pascal.lowering.names import Names
from languages.pascal.lowering.statements import Statements
from languages.pascal.storage import Storage
from languages.pascal.target import Target
from runtime.cards import Card
from runtime.memory import LARGEST_STORAGE
from runtime.paslib.checks import check_members
from runtime.paslib.words import LINK

_LEFT_TO_RIGHT = nodes.Evaluation(keeps="values", connectives="both")


def lower(program: checked.Program, target: Target, cards: Sequence[Card]) -> nodes.Program:
    """Raises `SourceError` if the variables do not fit in storage."""
    storage, main = Storage(program, target), program.routines[0]
    if storage.size > LARGEST_STORAGE:
        message = f"the program's variables need more than {LARGEST_STORAGE >> 20} MB of storage"
        raise SourceError(message, Position(main.first[0], 0))
    names, origins = Names(program, storage, target), Origins(program.comments)
    statements = Statements(names, target, origins)
    for unit in sorted((main, *program.modules), key=lambda each: each.first[0].serial):
        _fill_declarations(unit, names, origins, statements)
        if unit is main and program.has_main:
            _fill_body(unit, names, origins, statements)
        origins.comments_to(unit.last[-1])
    for missing in (each for each in program.routines if each.refusal):
        at = nodes.Origin(missing.first)
        body = [nodes.Enter(at, names.entry(missing)), statements.refusal(at, missing)]
        names.routines[missing].body = [*body, nodes.Return(at)]
    settings = {
        "real_size": target.real_size,
        "code_page": target.code_page,
        "texts": list(names.phrases),
        "heap": list(storage.heap or ()),
    }
    return nodes.Program(
        machine=target.machine,
        arithmetic=target.arithmetic,
        link=LINK,
        evaluation=_LEFT_TO_RIGHT,
        routines=list(dict.fromkeys(names.routines.values())),
        main=names.entry(main) if program.has_main else None,
        cards=cards,
        settings=settings,
        storage_size=storage.size,
        linkage="stack",
        brackets="[]",
        least_stack=target.implementation.least_stack,
        heap=storage.heap,
        check_subscript=target.implementation.check_subscript,
        check_members=check_members,
        check_pointer=target.implementation.check_pointer,
    )


def _fill_declarations(
    routine: checked.Routine, names: Names, origins: Origins, statements: Statements
) -> None:
    """Give the routines inside it their bodies, in the order of the deck."""
    raised = names.routines[routine]
    raised.comments += origins.comments_to(routine.opening) if routine.opening else ()
    for each in routine.declarations:
        if isinstance(each, checked.Routine):
            _fill_declarations(each, names, origins, statements)
            _fill_body(each, names, origins, statements)
        elif comments := origins.comments_to(each.last_card):
            raised.remarks.append((each.names, comments))


def _fill_body(
    routine: checked.Routine, names: Names, origins: Origins, statements: Statements
) -> None:
    start = nodes.Origin(routine.first)
    body = [nodes.Enter(start, names.entry(routine)), *statements.actions(start, routine.prologue)]
    body += statements.body(routine.body)
    end = nodes.Origin(routine.last, True, origins.comments_to(routine.last[-1]))
    body += statements.actions(end, routine.epilogue)
    names.routines[routine].body = [*body, nodes.Return(end) if routine.parent else nodes.Stop(end)]
