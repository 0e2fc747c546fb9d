"""Each name that we use and its library does not make public. A failure says which has moved."""

import importlib

import pytest
from lark import Lark


@pytest.mark.parametrize(
    ("module", "path"),
    [
        ("llvmlite.binding", "NewPassManager._dispose"),
        ("numba._helperlib", "c_helpers"),
        ("numba.core.codegen", "CPUCodeLibrary._get_module_for_linking"),
        ("numba.core.compiler", "_make_subtarget"),
        ("numba.core.typed_passes", "type_inference_stage"),
        ("lark.parsers.lalr_analysis", "Shift"),
    ],
)
def test_a_private_name_is_where_we_look_for_it(module, path):
    found = importlib.import_module(module)
    for name in path.split("."):
        assert hasattr(found, name)
        found = getattr(found, name)


def test_a_numba_library_lists_those_that_it_links():
    from numba.core.registry import cpu_target

    library = cpu_target.target_context.codegen().create_library("empty")
    assert list(library._linking_libraries) == []


def test_larks_parse_table_has_the_shape_that_the_repairer_walks():
    from lark.parsers.lalr_analysis import Shift

    parser = Lark('start: A\nA: "a"', parser="lalr")
    table = parser.parse_interactive().parser_state.parse_conf
    action, state = table.states[table.start_state]["A"]
    _, rule = table.states[state]["$END"]
    assert (action, rule.origin.name, len(rule.expansion)) == (Shift, "start", 1)
