"""The KEV11's arithmetic against the answers of a logic-level model of the LSI-11."""

import csv
from pathlib import Path

import pytest

from runtime import conditions
from runtime.pdp11.floating import fadd, fdiv, fmul, fsub
from tests.support import signals
from transpile.native.standalone import compile_operation

OPERATIONS = {"FADD": fadd, "FSUB": fsub, "FMUL": fmul, "FDIV": fdiv}
CONDITIONS = {
    "ok": [],
    "overflow": [conditions.OVERFLOW],
    "underflow": [conditions.UNDERFLOW],
    "divide-check": [conditions.DIVIDE_CHECK],
}


def check_vectors(name, operation):
    with (Path(__file__).parent / "kev11.tsv").open() as vectors:
        rows = [row for row in csv.DictReader(vectors, delimiter="\t") if row["op"] == name]
    assert len(rows) == 1500
    for row in rows:
        with signals() as seen:
            result = operation(int(row["a"], 16), int(row["b"], 16))
        codes = [code for code, _ in seen]
        assert (result, codes) == (int(row["result"], 16), CONDITIONS[row["condition"]]), row


@pytest.mark.parametrize("name", OPERATIONS)
def test_vectors(name):
    check_vectors(name, OPERATIONS[name])


@pytest.mark.parametrize("name", OPERATIONS)
def test_vectors_compiled(name):
    check_vectors(name, compile_operation(OPERATIONS[name]))
