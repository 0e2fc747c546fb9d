"""Links machine code into this process and runs it. It needs LLVM, but not numba."""

import ctypes
import importlib
from array import array
from collections.abc import Sequence

import llvmlite.binding as llvm

from runtime import primitives
from runtime.job import FUEL, Job
from transpile.native.host import processor, target_machine
from transpile.native.request import MachineCode

# Goes from region to region while the next label has machine code. A region that fails leaves a
# Python exception set and returns 0, which is no label; ctypes then raises the exception. It comes
# back now and then in any case, since a loop through many regions counts too few steps for Ctrl-C,
# and when a region has left for want of fuel. A label's row is its function, door and links.
_DISPATCHER = f"""
define i64 @dispatch(i64 %first, ptr %table, i64 %lowest, i64 %count,
                     ptr %registers, ptr %storage, ptr %job, ptr %system) {{
entry:
  %tank = getelementptr i64, ptr %registers, i64 {FUEL}
  br label %next
next:
  %label = phi i64 [%first, %entry], [%onward, %call]
  %left = phi i64 [5000, %entry], [%fewer, %call]
  %fewer = sub i64 %left, 1
  %index = sub i64 %label, %lowest
  %known = icmp ult i64 %index, %count
  %in_time = icmp ne i64 %fewer, 0
  %fuel = load i64, ptr %tank
  %fuelled = icmp sge i64 %fuel, 0
  %able = and i1 %in_time, %fuelled
  %go_on = and i1 %known, %able
  br i1 %go_on, label %look, label %leave
look:
  %slot = getelementptr [3 x i64], ptr %table, i64 %index
  %region = load ptr, ptr %slot
  %absent = icmp eq ptr %region, null
  br i1 %absent, label %leave, label %call
call:
  %second = getelementptr i64, ptr %slot, i64 1
  %door = load i64, ptr %second
  %third = getelementptr i64, ptr %slot, i64 2
  %links = load ptr, ptr %third
  %onward = call i64 %region(i64 %door, ptr %registers, ptr %storage, ptr %job, ptr %system,
                             ptr %links)
  br label %next
leave:
  ret i64 %label
}}
"""
_WORD, _POINTER, _OBJECT = ctypes.c_int64, ctypes.c_void_p, ctypes.py_object
# PYFUNCTYPE keeps the interpreter lock, which calls back into Python need.
_Dispatch = ctypes.PYFUNCTYPE(
    _WORD, _WORD, _POINTER, _WORD, _WORD, _POINTER, _POINTER, _OBJECT, _OBJECT
)


def new_engine(assembly: str = "") -> llvm.ExecutionEngine:
    machine = target_machine()
    module = llvm.parse_assembly(assembly)
    module.triple = machine.triple
    return llvm.create_mcjit_compiler(module, machine, use_lmm=True)


def link(engine: llvm.ExecutionEngine, code: MachineCode) -> int:
    """Returns the address of the code's one public function."""
    for name in code.imports:
        if name == "fanfold_signal":
            llvm.add_symbol(name, id(primitives.signal))
        elif name.startswith(("Py", "_Py")):
            llvm.add_symbol(name, ctypes.cast(ctypes.pythonapi[name], _POINTER).value)
        elif name.startswith("numba_"):
            helpers = importlib.import_module("numba._helperlib").c_helpers
            llvm.add_symbol(name, helpers[name.removeprefix("numba_")])
    engine.add_object_file(llvm.ObjectFileRef.from_data(code.object_file))
    engine.finalize_object()
    return int(engine.get_function_address(code.symbol))


class Loader:
    """The machine code of one job. It is freed with this object."""

    def __init__(self, job: Job, labels: Sequence[int]) -> None:
        self._engine = new_engine(_DISPATCHER)
        self._engine.finalize_object()
        self._dispatch = _Dispatch(self._engine.get_function_address("dispatch"))
        self._lowest = min(labels)
        self._table = array("q", bytes(24 * (max(labels) - self._lowest + 1)))
        # While this view of it exists, the storage cannot be resized, and so cannot move.
        self._storage = (ctypes.c_char * len(job.memory.storage)).from_buffer(job.memory.storage)
        self.storage_address = ctypes.addressof(self._storage)
        self._addresses: dict[str, int] = {}
        self._arguments = (
            self._table.buffer_info()[0],
            self._lowest,
            len(self._table) // 3,
            job.registers.buffer_info()[0],
            self.storage_address,
            job,
            job.system,
        )

    def load(self, code: MachineCode, labels: Sequence[int]) -> bool:
        """False if the code was made for another processor."""
        if code.processor != processor():
            return False
        for label in labels:
            self.route(label, self.link(code), label)
        return True

    def link(self, code: MachineCode) -> int:
        """Its function's address. Code that is linked later can call it by name."""
        if code.symbol not in self._addresses:
            self._addresses[code.symbol] = link(self._engine, code)
        return self._addresses[code.symbol]

    def route(self, label: int, function: int, door: int, links: int = 0) -> None:
        """From now on, control that comes to the label calls `function` with `door` and `links`."""
        row = 3 * (label - self._lowest)
        self._table[row : row + 3] = array("q", [function, door, links])

    def run(self, label: int) -> int:
        onward: int = self._dispatch(label, *self._arguments)
        return onward
