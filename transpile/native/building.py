"""From LLVM modules to an object file. It needs LLVM, but not numba."""

from collections.abc import Iterable
from functools import cache

import llvmlite.binding as llvm

from transpile.native import support
from transpile.native.host import processor, target_machine
from transpile.native.request import MachineCode

_machine = cache(target_machine)


def parsed(assembly: str) -> llvm.ModuleRef:
    module, machine = llvm.parse_assembly(assembly), _machine()
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    return module


def with_support(pieces: Iterable[llvm.ModuleRef]) -> llvm.ModuleRef:
    """The pieces as one module, with the functions by which they call Python."""
    module = parsed(support.SUPPORT)
    link(module, pieces)
    arities = [
        int(function.name.removeprefix(support.METHOD_CALLER))
        for function in module.functions
        if function.name.startswith(support.METHOD_CALLER)
    ]
    link(module, (llvm.parse_assembly(support.method_caller(arity)) for arity in arities))
    return module


def machine_code(module: llvm.ModuleRef, symbol: str, *, quickly: bool = False) -> MachineCode:
    """`quickly` takes a tenth of the time, for code that runs at about a third of the speed."""
    _call_outside_through_table(module)
    imports = [
        each.name
        for each in (*module.functions, *module.global_variables)
        if each.is_declaration and not each.name.startswith("llvm.")
    ]
    machine = _machine(0) if quickly else _machine()
    return MachineCode(symbol, processor(), imports, machine.emit_object(module))


def link(module: llvm.ModuleRef, pieces: Iterable[llvm.ModuleRef]) -> None:
    for piece in pieces:
        piece.triple, piece.data_layout = module.triple, module.data_layout
        module.link_in(piece)


def _call_outside_through_table(module: llvm.ModuleRef) -> None:
    """The loader reserves room for an address table, but would abort for want of stubs."""
    flag = '!llvm.module.flags = !{!0} !0 = !{i32 7, !"RtLibUseGOT", i32 1}'
    link(module, [llvm.parse_assembly(flag)])
    for function in module.functions:
        if function.is_declaration and not function.name.startswith("llvm."):
            function.add_function_attribute("nonlazybind")


def optimise(module: llvm.ModuleRef, symbol: str, level: int = 2) -> None:
    """Leaves only `symbol` public."""
    for each in (*module.functions, *module.global_variables):
        if not each.is_declaration and each.name != symbol:
            # Not "internal": the loader would let its name hide a public one in another object.
            each.linkage = "private"
    options = llvm.create_pipeline_tuning_options(speed_level=level)
    options.loop_unrolling = options.loop_vectorization = options.slp_vectorization = False
    passes = llvm.create_pass_builder(_machine(), options)
    manager = passes.getModulePassManager()
    manager.run(module, passes)
    # llvmlite's own closing finds the wrong base class, and leaks megabytes for each region.
    llvm.NewPassManager._dispose(manager)
    manager.detach()
