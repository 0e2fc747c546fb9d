"""Finds an operation's recipe. A machine's are imported only when a job has need of them."""

import importlib

from runtime.lanes.lane import Recipe
from runtime.numbers import Operation

_HOMES = {"s360": "hexadecimal", "ibm704": "octal", "pdp11": "kev11", "ieee": "binary"}


def recipe_for(operation: Operation) -> Recipe | None:
    home = _HOMES.get(operation.__module__.removeprefix("runtime.").partition(".")[0])
    if home is None:
        return None
    recipe: Recipe | None = importlib.import_module(f"runtime.lanes.{home}").RECIPES.get(operation)
    return recipe
