"""Runs a transpiled program, region by region, under CPython or as machine code."""

import math
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from time import perf_counter
from types import SimpleNamespace
from typing import TYPE_CHECKING

from runtime.faults import Fault
from runtime.job import STEPS_BETWEEN_FLUSHES, Job, stray_transfer
from transpile.loaded import Loaded, Region, Source

if TYPE_CHECKING:
    from transpile.direct.engine import DirectEngine
    from transpile.tiers import NativeTier

# Seconds under CPython. Loading cached code takes 0.1 s; starting numba takes over a second.
_LOOK_IN_CACHE_AFTER = 0.04
_COMPILE_AFTER = 0.3
# A slice that took longer was probably waiting for input.
_LONGEST_SLICE = 0.03
_STEPS_BETWEEN_POLLS = 200


class _Reenter(Exception):  # noqa: N818 - not an error
    """Leaves a region under CPython for its machine code, at a label."""

    def __init__(self, label: int) -> None:
        self.label = label


class _Services:
    """What a region knows as `system`."""

    def __init__(self, job: Job) -> None:
        self._job = job

    def __getattr__(self, name: str) -> Callable[..., int]:
        service = self._job.service(name)
        setattr(self, name, service)
        return service


class Driver:
    """With `compile_all`, numba compiles each region when it is first entered.

    Otherwise a job that lasts is handed over to the direct engine, for good. A module has no IR to
    hand over, so numba compiles its hot regions in the background.
    """

    def __init__(
        self,
        program: Loaded,
        job: Job,
        *,
        compile_all: bool,
        on_compile: Callable[[str], None] | None,
    ) -> None:
        self._program = program
        self._job = job
        self._compile_all = compile_all
        self._on_compile = on_compile
        self._regions = {label: region for region in program.regions for label in region.labels}
        control = SimpleNamespace(
            at=job.at, step=job.step, entry=job.entry, halt=job.halt, copy=job.memory.copy
        )
        self._arguments = (control, _Services(job), *map(job.memory.view, program.cells.values()))
        self._native: set[Region] = set()
        self._heat: dict[Region, float] = defaultdict(float)
        self._total_heat = 0.0
        self._next_review = _LOOK_IN_CACHE_AFTER
        self._slice_began = 0.0
        self._direct: DirectEngine | None = None

    @cached_property
    def _tier(self) -> "NativeTier":
        # Imported here, so that a short job never loads it.
        from transpile.tiers import NativeTier

        return NativeTier(self._program, self._job, self._native, self._on_compile)

    def run(self) -> None:
        """Runs until `Finished` or `Fault` is raised."""
        label = self._program.start
        try:
            while True:
                region = self._regions.get(label)
                if region is None:
                    raise stray_transfer()
                if region in self._native:
                    label = self._run_native(label)
                elif self._compile_all:
                    self._compile_now(region)
                else:
                    label = self._run_python(region, label)
        finally:
            if "_tier" in vars(self):
                self._tier.close()

    def _compile_now(self, region: Region) -> None:
        try:
            self._tier.compile_now(region)
        except (ImportError, OSError, MemoryError) as error:
            cause = (
                str(error.__cause__ or error.__context__ or error).strip().partition("\n")[0]
                or "out of memory"
            )
            raise Fault(
                f"numba cannot work here, perhaps for a cap on memory; --engine auto can do "
                f"without it ({cause})"
            ) from error

    def _run_native(self, label: int) -> int:
        self._job.on_poll = None
        self._job.steps_between_polls = STEPS_BETWEEN_FLUSHES
        return self._tier.run(label)

    def _run_python(self, region: Region, label: int) -> int:
        began = perf_counter()
        job, function = self._job, region.function
        # Writing a region's Python takes about as long as giving it quick machine code.
        self._total_heat += perf_counter() - began if self._heat else 0
        if job.on_poll is None:
            job.on_poll, job.steps_between_polls = self._poll, _STEPS_BETWEEN_POLLS
            job.poll_soon()
        self._slice_began = perf_counter()
        try:
            label = function(label, *self._arguments)
        except _Reenter as leaving:
            if self._direct and self._program.source:
                self._direct.run(self._program.source.labels[leaving.label])
            return leaving.label
        self._end_slice(region)
        return label

    def _poll(self, label: int) -> None:
        region = self._regions[label]
        self._end_slice(region)
        if self._direct or region in self._native:
            raise _Reenter(label)
        self._slice_began = perf_counter()

    def _end_slice(self, region: Region) -> None:
        spent = min(perf_counter() - self._slice_began, _LONGEST_SLICE)
        self._heat[region] += spent
        self._total_heat += spent
        if self._total_heat >= self._next_review:
            self._next_review = self._total_heat + _LOOK_IN_CACHE_AFTER / 2
            self._review()

    def _review(self) -> None:
        try:
            if self._program.source:
                self._prepare_direct(self._program.source)
            else:
                self._compile_hot_regions()
        except (ImportError, OSError, MemoryError):
            # LLVM cannot be loaded, under a tight cap on memory say. The job can do without.
            self._next_review = math.inf

    def _prepare_direct(self, source: Source) -> None:
        from transpile.direct.library import load_library

        may_compile = self._total_heat >= _COMPILE_AFTER
        self._next_review = math.inf if may_compile else _COMPILE_AFTER
        library = load_library(source.operations, may_compile=may_compile)
        if library is not None:
            from transpile.direct.engine import DirectEngine

            self._direct = DirectEngine(source.program, library, self._job, self._on_compile)
            self._next_review = math.inf
            self._job.steps_between_polls = 0
            self._job.poll_soon()

    def _compile_hot_regions(self) -> None:
        waiting = [region for region in self._heat if region not in self._native]
        waiting.sort(key=self._heat.__getitem__, reverse=True)
        hot = [region for region in waiting if self._heat[region] >= _LOOK_IN_CACHE_AFTER / 4]
        for region in hot:
            self._tier.load_if_cached(region)
        if self._total_heat >= _COMPILE_AFTER:
            self._tier.compile_in_background(hot)
