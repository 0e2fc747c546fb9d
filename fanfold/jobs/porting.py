"""Chooses between plain Python and the machine's form, and says why."""

from fanfold.jobs.compiling import Compiler
from fanfold.jobs.execution import Style
from ir.diagnostics import Diagnostic, Position
from languages.compilation import Compilation
from runtime.system import Arithmetic
from transpile.module import module_text
from transpile.plain.module import Origin, port
from transpile.plain.refusals import NotPlainError


def module_of(
    compiler: Compiler, compilation: Compilation, arithmetic: Arithmetic, style: Style
) -> tuple[str, list[Diagnostic]]:
    """The text is empty if no module can be written."""
    language, dialect, notes = compiler.language, compiler.dialect_name, []
    if not (language and dialect):
        return "", []
    if compilation.raised and style == "plain":
        try:
            if compiler.dialect and compilation.raised.machine is not compiler.dialect.machine:
                raise NotPlainError("it runs on another machine than its dialect's own")
            ported = port(compilation.raised, Origin(language, dialect, compilation.data))
        except NotPlainError as refusal:
            if not compilation.program:
                return "", [Diagnostic("error", _cannot(refusal), _place(refusal))]
            message = f"{_cannot(refusal)}; the module is written as with --style machine"
            notes.append(Diagnostic("note", message, _place(refusal)))
        else:
            if reason := ported.needs_machine:
                message = f"the module needs fanfold to run, since {reason.reason}"
                notes.append(Diagnostic("note", message, _place(reason)))
            return ported.text, [*notes, *map(left_out, ported.left_out)]
    program = compilation.program
    return module_text(
        program, compilation.data, language, dialect, arithmetic
    ) if program else "", notes


def left_out(refusal: NotPlainError) -> Diagnostic:
    name = refusal.routine.name if refusal.routine else "a routine"
    return Diagnostic("warning", f"{name} is left out, since {refusal.reason}", _place(refusal))


def _cannot(refusal: NotPlainError) -> str:
    return f"plain Python cannot say this deck, since {refusal.reason}"


def _place(refusal: NotPlainError) -> Position | None:
    return Position(refusal.card, 0) if refusal.card else None
