"""Digests of our own source, by which code made by another release is recognised."""

import hashlib
from functools import cache
from pathlib import Path

import runtime


def runtime_fingerprint() -> str:
    """Changes with any operation or service that transpiled code may call."""
    return digest_of(Path(runtime.__file__).parent)


def compiler_fingerprint() -> str:
    """Changes with anything of ours that goes into machine code."""
    return runtime_fingerprint() + digest_of(Path(__file__).parent / "native")


@cache
def digest_of(folder: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(folder.rglob("*.py")):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]
