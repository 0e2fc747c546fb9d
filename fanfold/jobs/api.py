"""`run`, `check` and `transpile`: the typed counterparts of the commands."""

from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from functools import partial

from fanfold.installation import explaining_name_clashes
from fanfold.jobs.compiling import compile_deck, compile_stream
from fanfold.jobs.deck import PathName, Source, as_deck, require_choice
from fanfold.jobs.execution import Carriage, Engine, Execution, Input, Setup, Style, driver_of
from fanfold.jobs.library import Folders
from fanfold.results import CheckResult, RunResult, Status, TranspileResult
from ir.diagnostics import Diagnostic
from ir.nodes import Program
from languages import LanguageName
from runtime.devices import TextSink
from runtime.job import Job
from runtime.memory import Memory
from runtime.system import Arithmetic
from transpile.translation import Translation


def check(
    source: Source,
    *,
    language: LanguageName | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    library: Folders = (),
) -> CheckResult:
    """Find every fault in a deck without running it."""
    compiler, compilation = compile_deck(
        as_deck(source, encoding), language, dialect, library=library, needs_main=False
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
    style: Style = "plain",
    encoding: str | None = None,
    library: Folders = (),
) -> TranspileResult:
    """Translate a deck into the text of a Python module."""
    from fanfold.jobs.porting import module_of

    require_choice("style", style, Style)
    compiler, compilation = compile_deck(
        as_deck(source, encoding),
        language,
        dialect,
        arithmetic,
        library=library,
        needs_main=style == "machine",
        one_run=True,
    )
    text, notes = module_of(compiler, compilation, arithmetic, style)
    status = Status.DONE if text else Status.DOES_NOT_COMPILE
    diagnostics, dialect = (*compilation.diagnostics, *notes), compiler.dialect_name
    return TranspileResult(status, diagnostics, compiler.language, text, dialect=dialect)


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
    library: Folders = (),
    output: TextSink | None = None,
    printer: TextSink | None = None,
    punch: TextSink | None = None,
    record: bool = False,
    carriage: Carriage = "render",
    units: Mapping[int, PathName] | None = None,
    files: PathName | None = ".",
    clock: datetime | None = None,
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
    which the program may open files by name (None for no folder). `library` names folders of
    routines, and `clock` fixes the time. The jobs of a stream run in turn, and the status is the
    worst of theirs.

    `strict`, `trace` and `watch` use the interpreter whatever the engine. `on_diagnostic` sees each
    diagnostic as it arises, and `on_compile` the name of each region handed to numba.

    Faults in the deck and at run time come back in the result. Only `UsageError` is raised.
    """
    require_choice("engine", engine, Engine)
    runs = compile_stream(as_deck(source, encoding), language, dialect, arithmetic, library)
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
        clock=clock,
        max_steps=max_steps,
        strict=strict,
        on_diagnostic=on_diagnostic,
    )
    execution = Execution(setup, runs[0][0], lambda: None)
    statuses: list[Status] = []
    told: set[Diagnostic] = set()
    for _, compilation in runs:
        for diagnostic in compilation.diagnostics:
            if diagnostic not in told:
                execution.report(diagnostic)
        told.update(compilation.diagnostics)
        if (program := compilation.program) is None:
            statuses.append(Status.DOES_NOT_COMPILE)
            continue
        if engine == "interp" or strict or trace or watch:
            drive, memory = _interpreter(program, execution, strict, trace, watch)
        else:
            loaded = Translation(program).load()
            drive = driver_of(loaded, engine, on_compile)
            memory = loaded.new_memory(program.image.storage_size)
        statuses.append(
            execution.step(
                program.image,
                compilation.data,
                drive,
                memory,
                program=partial(getattr, compilation, "program"),
                is_last=compilation is runs[-1][1],
            )
        )
        if statuses[-1] == Status.INTERRUPTED:
            break
    return execution.result(max(statuses))


def _interpreter(
    program: Program,
    execution: Execution,
    strict: bool,
    trace: TextSink | None,
    watch: Sequence[str],
) -> tuple[Callable[[Job], None], Memory | None]:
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

    return interpret, memory
