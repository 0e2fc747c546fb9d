"""Gets numba's code for Python regions: from the cache, by compiling now, or from the worker."""

from collections.abc import Callable
from functools import cache, cached_property
from typing import TYPE_CHECKING

from runtime.job import Job
from transpile.cache import read_entry, trim_cache, write_entry
from transpile.interrupts import keeping_interrupts
from transpile.loaded import Loaded, Region
from transpile.native.request import MachineCode, Request, Storage
from transpile.worker import Worker

if TYPE_CHECKING:
    from transpile.native.loader import Loader


class NativeTier:
    """Adds each region that it has loaded to `native`."""

    def __init__(
        self,
        program: Loaded,
        job: Job,
        native: set[Region],
        on_compile: Callable[[str], None] | None,
    ) -> None:
        self._program = program
        self._job = job
        self._native = native
        self._on_compile = on_compile
        self._request = cache(self._make_request)
        self._not_cached: set[Region] = set()
        self._worker: Worker[MachineCode] | None = None
        self._in_hand: Region | None = None
        self._tried: set[Region] = set()

    @cached_property
    def _loader(self) -> "Loader":
        # LLVM takes a tenth of a second to import, which a miss in the cache need not pay.
        from transpile.native.loader import Loader

        return Loader(self._job, [label for each in self._program.regions for label in each.labels])

    def run(self, label: int) -> int:
        """Run machine code for a while, or until it comes to a label that has none."""
        return self._loader.run(label)

    def load_if_cached(self, region: Region) -> bool:
        if region in self._not_cached:
            return False
        stored = read_entry(self._request(region).key)
        if stored and self._load(region, MachineCode.from_bytes(stored)):
            return True
        self._not_cached.add(region)
        return False

    @keeping_interrupts()
    def compile_now(self, region: Region) -> None:
        if not self.load_if_cached(region):
            self._announce(region)
            from transpile.native.compiler import compile_region

            self._keep(region, compile_region(self._request(region)))

    def compile_in_background(self, hottest_first: list[Region]) -> None:
        """Take what the worker has finished, and give it the next region. Never waits."""
        if self._worker and self._in_hand:
            if not self._worker.done():
                return
            code = self._worker.result()
            if code:
                self._keep(self._in_hand, code)
        untried = (each for each in hottest_first if each not in self._tried)
        self._in_hand = next((each for each in untried if each not in self._native), None)
        if self._in_hand:
            self._tried.add(self._in_hand)
            self._announce(self._in_hand)
            self._worker = self._worker or Worker()
            self._worker.submit(self._request(self._in_hand))

    def close(self) -> None:
        if self._worker:
            self._worker.close()

    def _make_request(self, region: Region) -> Request:
        memory = self._job.memory
        storage = Storage(len(memory.storage), memory.mirrored, dict(self._program.cells))
        return Request.of(region.function, storage)

    def _announce(self, region: Region) -> None:
        if self._on_compile:
            self._on_compile(region.name)

    def _keep(self, region: Region, code: MachineCode) -> None:
        write_entry(self._request(region).key, code.to_bytes())
        trim_cache()
        self._load(region, code)

    @keeping_interrupts()
    def _load(self, region: Region, code: MachineCode) -> bool:
        loaded = self._loader.load(code, region.labels)
        if loaded:
            self._native.add(region)
        return loaded
