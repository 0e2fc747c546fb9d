"""Checks the main program and its modules, each by itself, and links them."""

from bisect import bisect
from collections.abc import Iterator, Sequence

from lark import Token

from languages.pascal import checked
from languages.pascal.checking.blocks import Blocks
from languages.pascal.checking.linking import Named, link
from languages.pascal.checking.scopes import Context, Declaration, parts
from languages.pascal.checking.standard import standard_names
from languages.pascal.parsing import Parsed
from languages.pascal.syntax import TreeFindings, place_of
from languages.pascal.target import Target
from languages.pascal.types import TEXT, File


def check(units: Sequence[Parsed], findings: TreeFindings, target: Target) -> checked.Program:
    """The result is fit to lower only if `findings` has not failed."""
    has_main = not units[0].unit.is_module
    program = checked.Program([], has_main, [each for unit in units for each in unit.comments])
    program.comments.sort(key=lambda each: each[0])
    externals: list[Named] = []
    exports: list[Named] = []
    common: dict[str, Declaration] = {}
    for parsed in units:
        is_bare = parsed.unit.start == parsed.unit.own_start
        blocks, names = _check_unit(parsed, findings, target, common if is_bare else {}, program)
        externals += blocks.externals
        exports += _exported(parsed, names, blocks.routines[0])
        if parsed is units[0]:
            own = (parsed.unit.own_start, 0)
            common = {key: n for key, n in names.items() if n.token and place_of(n.token) < own}
    link(externals, exports, target.dialect.letters_linked, findings, is_whole=has_main)
    _follow_definitions(program)
    return program


def _check_unit(
    parsed: Parsed,
    findings: TreeFindings,
    target: Target,
    common: dict[str, Declaration],
    program: checked.Program,
) -> tuple[Blocks, dict[str, Declaration]]:
    """`common` has what files of declarations, in front of the main program, declare.

    A module sees them as if they had been given again in front of it.
    """
    context = Context(findings, target, parsed.switches, parsed.origins)
    context.is_alone = not parsed.unit.is_module
    context.names.update(standard_names(context))
    blocks, top = Blocks(context), context.routine
    heading, block = parts(parsed.tree)
    listed = None if heading is None else parts(heading)[1]
    parameters = [] if listed is None else parts(listed)
    implied = {
        name.upper(): Declaration(name, checked.Variable(str(name), TEXT, top))
        for name in parameters
        if name.upper() not in context.names
    }
    names: dict[str, Declaration] = {}
    with context.seeing(common.get), context.seeing(implied.get):
        blocks.block(top, block, names, heading)
    top.prologue = tuple(_heading_files(context, parameters, list(implied.values())))
    context.tell_unknown_names()
    for address in context.origins.values():
        findings.error("only a variable can have an origin", address)
    blocks.expressions.unlisted_calls.tell_misfits(findings)
    if program.routines:
        is_sharing = any(map(context.is_used, common.values()))
        shared = [each.meaning for each in common.values() if is_sharing]
        program.modules[top] = [each for each in shared if isinstance(each, checked.Variable)]
    program.routines += blocks.routines
    if blocks.denoters.largest_referent is not None:
        program.largest_referent = max(
            program.largest_referent or 0, blocks.denoters.largest_referent
        )
    return blocks, names


def _heading_files(
    context: Context, names: Sequence[Token], implied: Sequence[Declaration]
) -> Iterator[checked.Service]:
    """OMSI ignores the heading, but a standard program has no other way to name its data.

    One that is used but not declared is a text file that needs no opening, as in Pascal-P.
    """
    wanted, top = {name.upper() for name in names}, context.routine
    used = [each.meaning for each in implied if context.is_used(each)]
    top.variables += (each for each in used if isinstance(each, checked.Variable))
    for variable in top.variables:
        is_file = isinstance(variable.type, File) and not variable.hidden
        if is_file and variable.name.upper() in wanted:
            file, name = checked.Whole(variable.type, variable), context.phrase(variable.name)
            yield context.service("program_parameter", file, name, int(variable in used))


def _exported(parsed: Parsed, names: dict[str, Declaration], top: checked.Routine) -> list[Named]:
    """The outermost routines after `{$E+}`; or all those of a module that has no such switch."""
    switches = [each for each in parsed.switches if each in ("E+", "E-")]
    found = []
    for declaration in names.values():
        name, routine = declaration.token, declaration.meaning
        if name and isinstance(routine, checked.Routine) and routine in top.declarations:
            before = bisect(switches, place_of(name), key=place_of)
            if (before and switches[before - 1] == "E+") or (
                parsed.unit.is_module and not switches
            ):
                found.append((name, routine))
    return found


def _follow_definitions(program: checked.Program) -> None:
    """What is known of the calls of an external routine is true of its definition."""
    for routine in program.routines:
        routine.callees = {each.definition or each for each in routine.callees}
        if routine.definition and routine.is_passed:
            routine.definition.is_passed = True
    program.routines[:] = [each for each in program.routines if not each.definition]
