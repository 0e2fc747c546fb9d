"""The host processor, as LLVM sees it."""

import sys
from functools import cache

import llvmlite.binding as llvm


@cache
def _model_and_features() -> tuple[str, str]:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        features = ""
    return llvm.get_host_cpu_name(), features


def processor() -> str:
    return " ".join((llvm.get_process_triple(), *_model_and_features()))


def target_machine(effort: int = 2) -> llvm.TargetMachine:
    """A new one each time, since an execution engine takes ownership of its own."""
    model, features = _model_and_features()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    # Near calls are some 8% quicker. The loader keeps each object's sections together for them.
    near = llvm.get_process_triple().startswith("x86_64") and sys.platform == "linux"
    return target.create_target_machine(
        cpu=model,
        features=features,
        opt=effort,
        reloc="pic" if near else "default",
        codemodel="small" if near else "jitdefault",
        jit=True,
    )
