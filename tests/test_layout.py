"""The shape of the source: what may import what, who may name a language, and the public names."""

import ast
import re
from functools import cache
from graphlib import CycleError, TopologicalSorter

import pytest

import fanfold
from languages import LANGUAGES, machines
from tests.support import ROOT

MAY_IMPORT = {
    "runtime": set(),
    "originals": set(),
    "ir": {"runtime"},
    "languages": {"ir", "runtime"},
    "interp": {"ir", "runtime"},
    "transpile": {"ir", "runtime"},
    "fanfold": {"runtime", "originals", "ir", "languages", "interp", "transpile"},
}
OURS = {*MAY_IMPORT, "bench", "tools", "tests"}
# Each may import those before it.
PARTS_OF_FANFOLD = [
    "jobs",
    "loading",
    "scanning",
    "comparison",
    "mending",
    "history",
    "classroom",
    "cli",
]
STAGES = [
    "compiler.py", "dialects.py", "grammar.lark", "parsing.py", "checking", "checked.py",
    "storage.py", "lowering",
]  # fmt: skip
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in MAY_IMPORT
    for path in (ROOT / package).rglob("*.py")
}
MACHINES = {machine.name for machine in machines()}


@cache
def nodes(module):
    return list(ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))))


@cache
def imports(module):
    """At any depth, so that those inside functions and for the type checker count too."""
    found = set()
    for node in nodes(module):
        if isinstance(node, ast.Import):
            found.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            whole = (f"{node.module}.{alias.name}" for alias in node.names)
            found.update(name if name in MODULES else node.module for name in whole)
    return {name for name in found if name.split(".")[0] in OURS}


def inside(package):
    return [module for module in MODULES if is_in(module, package)]


def is_in(module, *packages):
    return any(f"{module}.".startswith(f"{package}.") for package in packages)


def imports_of(modules, packages):
    return [(each, name) for each in modules for name in imports(each) if is_in(name, *packages)]


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_point_one_way(package):
    assert imports_of(inside(package), OURS - MAY_IMPORT[package] - {package}) == []


@pytest.mark.parametrize("part", PARTS_OF_FANFOLD)
def test_the_parts_of_fanfold_import_one_way(part):
    later = PARTS_OF_FANFOLD[PARTS_OF_FANFOLD.index(part) + 1 :]
    assert imports_of(inside(f"fanfold.{part}"), [f"fanfold.{each}" for each in later]) == []


def test_there_is_no_circle_of_imports():
    try:
        TopologicalSorter({module: imports(module) - {module} for module in MODULES}).prepare()
    except CycleError as error:
        pytest.fail(" <- ".join(error.args[1]))


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_language_is_named_only_in_its_folder_the_table_and_the_catalogue(language):
    home = f"languages.{language}"
    others = [
        each for each in MODULES if each != "languages" and not is_in(each, home, "originals")
    ]
    assert imports_of(others, [home]) == []
    # One language may have another's name as a keyword, so only strangers are held to this.
    strangers = [each for each in others if not is_in(each, *(f"languages.{n}" for n in LANGUAGES))]
    assert [each for each in strangers if language in strings(each)] == []
    for script in (ROOT / "fanfold").rglob("*.js"):
        assert not re.search(f"[\"'`]{language}[\"'`]", script.read_text(encoding="utf-8")), script


def strings(module):
    return {node.value for node in nodes(module) if isinstance(node, ast.Constant)}


@pytest.mark.parametrize("machine", sorted(MACHINES))
def test_a_machine_is_named_only_in_runtime_and_by_the_languages_that_run_on_it(machine):
    users = [
        f"languages.{name}"
        for name, language in LANGUAGES.items()
        if any(each.machine_name == machine for each in language.dialects)
    ]
    others = [each for each in MODULES if not is_in(each, "runtime", *users)]
    assert imports_of(others, [f"runtime.{machine}"]) == []
    assert [each for each in others if machine in strings(each)] == []


def test_fortran_reaches_its_machine_only_through_the_record():
    assert imports_of(inside("languages.fortran"), [f"runtime.{each}" for each in MACHINES]) == []


def test_code_asks_a_dialect_for_a_choice_and_never_for_its_name():
    names = {each.name for language in LANGUAGES.values() for each in language.dialects}
    for module in MODULES:
        for node in nodes(module):
            if isinstance(node, ast.Compare) and "dialect" in ast.unparse(node).lower():
                given = {each.value for each in ast.walk(node) if isinstance(each, ast.Constant)}
                assert not given & names, f"{module}: {ast.unparse(node)}"


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_front_end_has_the_common_stages(language):
    assert [name for name in STAGES if not (ROOT / "languages" / language / name).exists()] == []


@pytest.mark.parametrize("name", fanfold.__all__)
def test_a_public_name_is_there_and_is_documented(name):
    assert getattr(fanfold, name).__name__ == name
    assert f"`{name}" in (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
