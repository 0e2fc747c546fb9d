"""Rewrites a routine's text into the few constructs that `formed` teaches numba.

Attributes, slices and builtins become calls of `Prompts`, constants become globals, and each
statement notes its line.
"""

import ast
from collections.abc import Callable, Collection
from functools import reduce
from typing import Any

from transpile.hosted.complex_numbers import Pair
from transpile.hosted.forms import Named
from transpile.hosted.library import Library
from transpile.hosted.numbers import Word
from transpile.hosted.running import TOO_DEEP, Runner
from transpile.hosted.storage import Int, Known

_ROOM_ON_STACK = 4 << 20


class Prompts(Known):
    """What rewritten text calls besides the program's own names."""

    def __init__(self, runner: Runner) -> None:
        super().__init__(runner.storage)
        self._runner = runner

    @property
    def _steps(self) -> Any:
        return self.storage.steps

    def get(self, whole: Any, name: str) -> Any:
        return getattr(whole, name)

    def set(self, whole: Any, name: str, value: Any) -> None:
        setattr(whole, name, value)

    def ask(self, whole: Any, name: str, *arguments: Any) -> Any:
        return getattr(whole, name)(*arguments)

    def square(self, base: Any) -> Any:
        return base**2 if isinstance(base, Word | Pair) else base * base

    def at(self, line: Int) -> None:
        self._steps.at(line)

    def turn(self) -> None:
        self._steps.turn(self._runner.look_up)

    def start(self) -> None:
        self._steps.start(_ROOM_ON_STACK)

    def enter(self) -> None:
        self._steps.enter(TOO_DEEP)


class Rewriter(ast.NodeTransformer):
    """`constants` gathers the globals that the new text needs."""

    def __init__(self, prompts: Prompts, library: Library, routines: Collection[str]) -> None:
        self.constants: dict[str, Any] = {}
        self._names: dict[object, str] = {}
        self._prompts, self._library, self._routines = prompts, library, routines
        self._builtins: dict[str, Callable[..., Any]] = {
            "abs": library.magnitude,
            "int": library.whole,
            "max": library.larger,
            "min": library.smaller,
        }
        self._held = 0

    def _global(self, value: Any) -> ast.Name:
        name = self._names.setdefault(
            repr(value) if isinstance(value, Named) else value, f"_known_{len(self._names)}"
        )
        self.constants[name] = value
        return ast.Name(name, ast.Load())

    def _literal(self, value: str | float) -> ast.Name:
        return self._global(Named(("literal", value)))

    def _call(self, method: Callable[..., Any], *arguments: ast.expr) -> ast.Call:
        return ast.Call(self._global(method), list(arguments), [])

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.FunctionDef:
        names = {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}
        node.decorator_list, node.body = [], node.body[ast.get_docstring(node) is not None :]
        self.generic_visit(node)
        if names & {*self._routines, *(each.arg for each in node.args.args)}:
            node.body.insert(0, ast.Expr(self._call(self._prompts.enter)))
        node.body = node.body or [ast.Pass()]
        return node

    def visit(self, node: ast.AST) -> Any:
        risky = ast.Call | ast.BinOp | ast.Subscript
        if not isinstance(node, ast.stmt) or isinstance(node, ast.FunctionDef):
            return super().visit(node)
        head = getattr(node, "test", None) or getattr(node, "iter", node)
        noted = any(isinstance(each, risky) for each in ast.walk(head))
        note = [self._note(node.lineno)] * noted
        done = super().visit(node)
        return [*note, *(done if isinstance(done, list) else [done])]

    def _note(self, line: int) -> ast.stmt:
        return ast.Expr(self._call(self._prompts.at, ast.Constant(line)))

    def visit_While(self, node: ast.While) -> ast.While:
        self.generic_visit(node)
        node.body.insert(0, ast.Expr(self._call(self._prompts.turn)))
        return node

    def visit_For(self, node: ast.For) -> ast.For:
        """An innermost `for` soon ends, and need not look up."""
        inner = (each for part in node.body for each in ast.walk(part))
        is_outer = any(isinstance(each, ast.For | ast.While) for each in inner)
        node.target, stores = self._stored(node.target)
        self.generic_visit(node)
        node.body[:0] = [*stores, *[ast.Expr(self._call(self._prompts.turn))] * is_outer]
        return node

    def visit_Assign(self, node: ast.Assign) -> list[ast.stmt]:
        node.value = self.visit(node.value)
        stored = [self._stored(each) for each in node.targets]
        node.targets = [target for target, _ in stored]
        return [node, *(each for _, stores in stored for each in stores)]

    def visit_AugAssign(self, node: ast.AugAssign) -> list[ast.stmt]:
        old = ast.parse(ast.unparse(node.target), mode="eval").body
        return self.visit_Assign(ast.Assign([node.target], ast.BinOp(old, node.op, node.value)))

    def _stored(self, target: ast.expr) -> tuple[ast.expr, list[ast.stmt]]:
        """A target made of names alone, and the statements that hand their values on."""
        if isinstance(target, ast.Name):
            return target, []
        if isinstance(target, ast.Tuple):
            parts = [*map(self._stored, target.elts)]
            stores = [each for _, some in parts for each in some]
            return ast.Tuple([name for name, _ in parts], ast.Store()), stores
        self._held += 1
        name = f"_held_{self._held}"
        value = ast.Name(name, ast.Load())
        store: ast.stmt
        if isinstance(target, ast.Attribute):
            field = self._literal(target.attr)
            store = ast.Expr(self._call(self._prompts.set, self.visit(target.value), field, value))
        elif isinstance(target, ast.Subscript) and isinstance(target.slice, ast.Slice):
            store = ast.Expr(self._call(self._library.assign, self.visit(target.value), value))
        else:
            store = ast.Assign([self.generic_visit(target)], value)  # type: ignore[list-item]
        return ast.Name(name, ast.Store()), [store]

    def visit_Raise(self, node: ast.Raise) -> list[ast.stmt]:
        """The functions that follow `raise` in a program's text raise for themselves."""
        if not (isinstance(node.exc, ast.Call) and not node.exc.args):
            return [node]
        return [ast.Expr(self.visit(node.exc)), ast.Raise(ast.Name("RuntimeError", ast.Load()))]

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        return self._literal(node.value) if isinstance(node.value, str | float) else node

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        match node:
            case ast.UnaryOp(ast.USub(), ast.Constant(float(number))):
                return self._literal(-number)
        return self.generic_visit(node)

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        match node:
            case ast.BinOp(base, ast.Pow(), ast.Constant(int(2))):
                return self._call(self._prompts.square, self.visit(base))
        return self.generic_visit(node)

    def visit_Attribute(self, node: ast.Attribute) -> ast.expr:
        return self._call(self._prompts.get, self.visit(node.value), self._literal(node.attr))

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        if isinstance(node.slice, ast.Slice):
            node.value = ast.Attribute(node.value, "at", ast.Load())
            node.slice = node.slice.lower or ast.Constant(0)
        return self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        match node:
            case ast.Call(ast.Name("ord"), [ast.Constant(str(character))]):
                return ast.Constant(ord(character))
            case ast.Call(ast.Attribute(whole, name), arguments):
                given = [self.visit(whole), self._literal(name), *map(self.visit, arguments)]
                return self._call(self._prompts.ask, *given)
            case ast.Call(ast.Name("range"), arguments):
                node.args = [
                    self._call(self._library.whole, self.visit(each)) for each in arguments
                ]
                return node
            case ast.Call(ast.Name(name), arguments) if name in self._builtins:
                method, (first, *others) = self._builtins[name], map(self.visit, arguments)
                if not others:
                    return self._call(method, first)
                return reduce(lambda a, b: self._call(method, a, b), others, first)  # type: ignore[no-any-return]
        return self.generic_visit(node)
