"""`run`, `check` and `transpile`: the typed counterparts of the commands."""

from collections.abc import Callable, Mapping, Sequence

from fanfold.installation import explaining_name_clashes
from fanfold.jobs.compiling import compile_deck
from fanfold.jobs.deck import PathName, Source, as_deck, require_choice
from fanfold.jobs.execution import Carriage, Engine, Execution, Input, Setup
from fanfold.results import CheckResult, RunResult, Status, TranspileResult
from ir.diagnostics import Diagnostic
from languages import LanguageName
from runtime.devices import TextSink
from runtime.job import Job
from runtime.system import Arithmetic
from transpile.translation import Translation


def check(
    source: Source,
    *,
    language: LanguageName | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
) -> CheckResult:
    """Find every fault in a deck without running it."""
    compiler, compilation = compile_deck(
        as_deck(source, encoding), language, dialect, needs_main=False
    )
    status = Status.DONE if compilation.program or compilation.raised else Status.DOES_NOT_COMPILE
    diagnostics = compilation.diagnostics
    return CheckResult(status, diagnostics, compiler.language, dialect=compiler.dialect_name)


def transpile(
    source: Source,
    *,
    language: LanguageName | None = None,
    dialect: str | None = None,
    arithmetic: Arithmetic = "period",
    encoding: str | None = None,
) -> TranspileResult:
    """Translate a deck into the text of a Python module."""
    from transpile.module import module_text

    compiler, compilation = compile_deck(as_deck(source, encoding), language, dialect, arithmetic)
    language, dialect = compiler.language, compiler.dialect_name
    status, text = Status.DOES_NOT_COMPILE, ""
    if compilation.program and language and dialect:
        status = Status.DONE
        text = module_text(compilation.program, compilation.data, language, dialect, arithmetic)
    return TranspileResult(status, compilation.diagnostics, language, text, dialect=dialect)


def run(
    source: Source,
    *,
    language: LanguageName | None = None,
    dialect: str | None = None,
    engine: Engine = "auto",
    arithmetic: Arithmetic = "period",
    data: PathName | None = None,
    input: Input = "",
    encoding: str | None = None,
    output: TextSink | None = None,
    printer: TextSink | None = None,
    punch: TextSink | None = None,
    record: bool = False,
    carriage: Carriage = "render",
    units: Mapping[int, PathName] | None = None,
    files: PathName | None = ".",
    max_steps: int | None = None,
    strict: bool = False,
    trace: TextSink | None = None,
    watch: Sequence[str] = (),
    on_diagnostic: Callable[[Diagnostic], None] | None = None,
    on_compile: Callable[[str], None] | None = None,
) -> RunResult:
    """Compile and run a deck: a file name, a list of them, or a `Deck`.

    The program reads the deck's own data cards, else the file `data`, else `input` (text, bytes,
    a binary stream, or lines). What it writes is kept in the result, or streamed to `output`;
    `printer` and `punch` take those devices apart, and `record` keeps in the result what was
    streamed as well. `units` binds unit numbers to host files, and `files` is the one folder in
    which the program may open files by name (None for no folder).

    `strict`, `trace` and `watch` use the interpreter whatever the engine. `on_diagnostic` sees each
    diagnostic as it arises, and `on_compile` the name of each region handed to numba.

    Faults in the deck and at run time come back in the result. Only `UsageError` is raised.
    """
    require_choice("engine", engine, Engine)
    compiler, compilation = compile_deck(as_deck(source, encoding), language, dialect, arithmetic)
    setup = Setup(
        data=data,
        input=input,
        encoding=encoding,
        output=output,
        printer=printer,
        punch=punch,
        record=record,
        carriage=carriage,
        units=units or {},
        files=files,
        max_steps=max_steps,
        strict=strict,
        on_diagnostic=on_diagnostic,
    )
    execution = Execution(setup, compiler, lambda: compilation.program)
    for diagnostic in compilation.diagnostics:
        execution.report(diagnostic)
    program = compilation.program
    if program is None:
        return execution.result(Status.DOES_NOT_COMPILE)
    if engine != "interp" and not (strict or trace or watch):
        loaded = Translation(program).load()
        return execution.run_transpiled(program.image, compilation.data, loaded, engine, on_compile)
    # Imported here, so that the other engines start without them.
    with explaining_name_clashes():
        from fanfold.jobs.tracing import Tracer
        from interp.evaluator import Evaluator
        from interp.interpreter import Interpreter
        from interp.strict import StrictEvaluator, TrackedMemory

    memory = TrackedMemory(program.image.storage_size) if strict else None

    def interpret(job: Job) -> None:
        evaluator = StrictEvaluator(job, memory, execution.report) if memory else Evaluator(job)
        names = [watch] if isinstance(watch, str) else watch
        tracer = Tracer(program, job, trace, names) if trace or watch else None
        Interpreter(program, evaluator, tracer).run()

    return execution.run(program.image, compilation.data, interpret, memory)
