"""Tells a debugger where the variables are, and how to find the calls in progress."""

from ir import nodes as flat
from ir.flatten.values import Values
from ir.raised import nodes, types


def symbols_of(values: Values) -> flat.Symbols:
    """Call it when all routines have been flattened."""
    code, program = values.code, values.code.program
    assert program.main
    main, declared = program.main.routine, set(program.routines)
    for routine, scope in code.scopes.items():
        code.routine = routine
        scope.return_cell = None if routine is main else values.return_cell(routine)
        if routine in declared and not routine.is_library:
            parameters = {each for entry in routine.entries for each in entry.parameters}
            scope.name, scope.lasts = routine.name, routine.keeps_variables
            scope.variables = [
                _described(each, each in parameters, values)
                for each in routine.variables
                if not each.is_hidden
            ]
    named = [scope for routine, scope in code.scopes.items() if scope.name and routine is not main]
    return flat.Symbols(
        program.machine,
        program.link,
        (code.scopes[main], *named),
        code.call_sites,
        program.brackets,
        values.frame_pointer,
        (program.heap.address, program.heap.scale) if program.heap else (0, 1),
    )


def _described(variable: nodes.Variable, is_parameter: bool, values: Values) -> flat.Variable:
    type_, block = variable.type, variable.area.name if variable.area else None
    uppers = [each.upper for each in type_.dimensions] if isinstance(type_, types.Array) else []
    bounds: tuple[flat.Expr, ...] = ()
    if not all(isinstance(each, int) for each in uppers):
        bounds = tuple(flat.Const(n) if isinstance(n, int) else values.word(n) for n in uppers)
    address = values.address(variable)
    return flat.Variable(variable.name, type_, address, bounds, block, is_parameter)
