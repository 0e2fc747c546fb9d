"""Checks a unit block by block: declarations, headings, and what each leaves undone."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lark import Token

from languages.pascal import checked
from languages.pascal.checking import constants
from languages.pascal.checking.denoters import Denoters
from languages.pascal.checking.expressions import Expressions
from languages.pascal.checking.labels import Labels
from languages.pascal.checking.scopes import Context, Declaration, Meaning, TypeName, parts
from languages.pascal.checking.statements import Statements
from languages.pascal.syntax import Node, place_of
from languages.pascal.types import Type, has_files, is_integer, is_scalar
from languages.pascal.units import DIRECTIVES

_Names = dict[str, Declaration]
_DEVICE_PAGE = 0o160000


def _release_files(context: Context, routine: checked.Routine) -> Iterator[checked.Service]:
    for variable in routine.variables:
        if has_files(variable.type) and not variable.by_reference:
            files = checked.Whole(variable.type, variable)
            yield context.service("release_files", files, variable.type.size)


class Blocks:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._findings = context.findings
        self.expressions = Expressions(context)
        self._labels = Labels(context)
        self._forward: dict[Declaration, tuple[checked.Routine, _Names]] = {}
        self.denoters = Denoters(context)
        self.routines: list[checked.Routine] = []
        self.externals: list[tuple[Token, checked.Routine]] = []

    def block(
        self, routine: checked.Routine, node: Node, parameters: _Names, name: Node | Token | None
    ) -> None:
        context = self._context
        declarations, compound = parts(node)
        begin, statements, end = parts(compound)
        routine.first, routine.last = self._findings.cards(begin), self._findings.cards(end)
        if not any(each.data == "routine" for each in parts(declarations)[:1]):
            routine.opening = self._findings.card_before(node)
        elif name is not None:
            routine.opening = self._findings.cards(name)[0]
        self.routines.append(routine)
        if routine.parent:
            routine.parent.declarations.append(routine)
        outer, context.routine = context.routine, routine
        with context.block(parameters), self._labels.block():
            self._declarations(parts(declarations))
            routine.body = Statements(self.expressions, self._labels).sequence(statements)
            self._tell_loose_ends(routine)
        if routine.exit:
            routine.body += (checked.Mark(routine.last, routine.exit),)
        if routine.parent:
            # A goto out of an earlier activation may have left its files behind.
            routine.prologue = routine.epilogue = tuple(_release_files(context, routine))
        context.routine = outer

    def _declarations(self, nodes: Sequence[Node]) -> None:
        after_routine = False
        for node in nodes:
            if node.data == "routine":
                self.denoters.resolve_pointers(last_chance=True)
                self._routine(*parts(node))
                after_routine = True
                continue
            if node.data == "variables" and after_routine and self._context.routine.parent:
                message = "a routine's variables must be declared before its inner routines"
                self._findings.error(message, node)
            for part in parts(node)[node.data == "variables" :]:
                self._definition(part)
                if not isinstance(part, Token):
                    self._note_definition(part)
            self.denoters.resolve_pointers()
        self.denoters.resolve_pointers(last_chance=True)

    def _definition(self, node: Node | Token) -> None:
        context = self._context
        if isinstance(node, Token):
            self._labels.declare(node)
            return
        if node.data == "section":
            self._declare_variables(*parts(node))
            return
        name, _, definition = parts(node)
        meaning: Meaning | None = None
        with context.recovering(), context.defining(name):
            if node.data == "constant_definition":
                meaning = replace(constants.constant(context, definition), name=str(name))
            else:
                meaning = TypeName(self.denoters.denoted(definition, str(name)))
        context.declare(name, meaning)

    def _note_definition(self, node: Node) -> None:
        names = parts(parts(node)[0]) if node.data == "section" else parts(node)[:1]
        last_card = self._findings.cards(node, node)[-1]
        definition = checked.Definition(tuple(map(str, names)), last_card)
        self._context.routine.declarations.append(definition)

    def _declare_variables(self, names: Node, denoter: Node) -> None:
        routine, type = self._context.routine, None
        with self._context.recovering():
            type = self.denoters.denoted(denoter)
        for name in parts(names):
            variable = checked.Variable(str(name), type, routine) if type else None
            self._context.declare(name, variable)
            if variable:
                routine.variables.append(variable)
                with self._context.recovering():
                    variable.origin = self._origin(name)

    def _origin(self, name: Token) -> int | None:
        context = self._context
        token = context.origins.pop(place_of(name), None)
        if token is None:
            return None
        context.require_machine("origin", token)
        address = (
            constants.literal(context, token) if token.type != "NAME" else context.meaning(token)
        )
        if not (isinstance(address, checked.Constant) and is_integer(address.type)):
            raise self._findings.fault("an origin must be an integer constant", token)
        if address.word & 0xFFFF >= _DEVICE_PAGE:
            message = f"{name} lies on a device's register, and here no device stands behind it"
            self._findings.warning(message, token)
        return address.word & 0xFFFF

    def _routine(
        self,
        keyword: Token,
        name: Token,
        parameters: Node | None,
        result: Token | None,
        body: Node | Token,
    ) -> None:
        context = self._context
        earlier = context.names.get(name.upper())
        if earlier in self._forward and not isinstance(body, Token):
            routine, names = self._forward.pop(earlier)
            if parameters is not None or result is not None:
                message = f"{name} was declared forward, so its heading is not repeated"
                self._findings.error(message, name, f"write {keyword} {name};")
        else:
            routine, names = checked.Routine(str(name), context.routine), {}
            signature = self._signature(keyword, name, parameters, result, routine, names)
            context.declare(name, routine if signature else None)
            routine.signature = signature or routine.signature
            if routine.signature.result:
                routine.result = checked.Variable(str(name), routine.signature.result, routine)
        if not isinstance(body, Token):
            self.block(routine, body, names, name)
            if routine.result and routine.result not in context.assigned:
                self._doubt(f"function {name} is never given a value", name)
        elif body.lower() in DIRECTIVES:
            routine.first = routine.last = self._findings.cards(name)
            self.routines.append(routine)
            self.externals.append((name, routine))
            context.is_alone = False
        else:
            if body.lower() != "forward":
                self._findings.error(f"expected forward or a block, not {body}", body)
            self._forward[context.names[name.upper()]] = routine, names

    def _signature(
        self,
        keyword: Token,
        name: Token,
        node: Node | None,
        result: Token | None,
        owner: checked.Routine,
        names: _Names,
    ) -> checked.Signature | None:
        """None if the heading is at fault. The parameters are declared in `names` even so."""
        groups = [] if node is None else parts(node)
        declared = [pair for group in groups for pair in self._parameters(group, owner)]
        with self._context.block(names):
            for token, parameter in declared:
                self._context.declare(token, parameter)
        parameters = [parameter for _, parameter in declared if parameter]
        with self._context.recovering():
            signature = checked.Signature(parameters, self._result_type(keyword, name, result))
            return signature if len(parameters) == len(declared) else None
        return None

    def _result_type(self, keyword: Token, name: Token, result: Token | None) -> Type | None:
        if keyword.type == "PROCEDURE":
            if result is not None:
                raise self._findings.fault("a procedure has no result", result, "use function")
            return None
        if result is None:
            raise self._findings.fault(f"function {name} has no result type", name)
        type = self.denoters.named(result)
        if not is_scalar(type):
            raise self._findings.fault("a function can give only a scalar or a pointer", result)
        return type

    def _parameters(
        self, group: Node, owner: checked.Routine
    ) -> list[tuple[Token, checked.Variable | checked.Formal | None]]:
        if group.data == "routine_parameters":
            keyword, names, inner, result = parts(group)
            signature = self._signature(keyword, parts(names)[0], inner, result, owner, {})
            if signature:
                signature.unlisted = inner is None
            return [
                (name, checked.Formal(str(name), signature, owner) if signature else None)
                for name in parts(names)
            ]
        var, names, denoter = parts(group)
        type = None
        with self._context.recovering():
            type = self._parameter_type(denoter, by_reference=var is not None)
        return [
            (name, checked.Variable(str(name), type, owner, var is not None) if type else None)
            for name in parts(names)
        ]

    def _parameter_type(self, denoter: Node, *, by_reference: bool) -> Type:
        if denoter.data != "type_name":
            mend = "define the type in a type section"
            raise self._findings.fault("a parameter's type must be a name", denoter, mend)
        type = self.denoters.named(parts(denoter)[0])
        if has_files(type) and not by_reference:
            raise self._findings.fault("a file must be a var parameter", denoter, "insert 'var'")
        return type

    def _tell_loose_ends(self, routine: checked.Routine) -> None:
        context = self._context
        for declaration in context.names.values():
            if self._forward.pop(declaration, None) and declaration.token:
                message = f"{declaration.token} is declared forward and never defined"
                self._findings.error(message, declaration.token)
        # Another unit, or the machine, may be what sets a variable that lies outside the routines.
        for variable in routine.variables if routine.parent or context.is_alone else ():
            read = context.first_reads.get(variable)
            is_unset = variable not in context.assigned and variable.origin is None
            if read and is_scalar(variable.type) and is_unset:
                self._doubt(f"{read} is used but never given a value", read)

    def _doubt(self, message: str, token: Token) -> None:
        """The statement that would have settled the doubt may have been lost to another fault."""
        if not (self._findings.failed or self._findings.has_run_on_comment):
            self._findings.warning(message, token)
