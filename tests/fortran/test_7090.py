"""The dialects ibsys and fortran2. The expected words are IBSYS's, or follow from its rules."""

import pytest

import fanfold
from tests.support import ROOT, run_everywhere

CASES = ROOT / "tests" / "cases" / "fortran-7090"
