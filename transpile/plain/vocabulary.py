"""The module's own names: its types, functions and constants, each declared when first used."""

import keyword
from collections.abc import Callable, Hashable, Iterable
from math import prod

from ir.builder import FIRST_ENTRY
from ir.raised import nodes, types
from ir.raised.nodes import Bounds, Label
from ir.raised.walking import variable_of
from runtime.numbers import Function, Operation
from transpile.hosted.contract import GAP
from transpile.hosted.sets import WINDOW
from transpile.plain import constants
from transpile.plain.names import FUNCTION_NAMES, RESERVED, Scope, identifier, quoted
from transpile.plain.refusals import NeedsMachineError, NotPlainError
from transpile.plain.survey import Survey

_MOST_WINDOWS = 16
_NUMBER_TYPES = ("real", "double", "complex", "integer", "int8", "int16", "int32")
_NUMPY_FUNCTIONS = {
    Function.TRUNC: "np.trunc", Function.SQRT: "np.sqrt", Function.HYPOT: "np.hypot",
    Function.EXP: "np.exp", Function.LOG: "np.log", Function.LOG10: "np.log10",
    Function.SIN: "np.sin", Function.COS: "np.cos", Function.TAN: "np.tan",
    Function.ARSIN: "np.arcsin", Function.ARCOS: "np.arccos", Function.ATAN: "np.arctan",
    Function.ATAN2: "np.arctan2", Function.SINH: "np.sinh", Function.COSH: "np.cosh",
    Function.TANH: "np.tanh", Function.ERF: "math.erf", Function.ERFC: "math.erfc",
    Function.GAMMA: "math.gamma", Function.LOG_GAMMA: "math.lgamma",
}  # fmt: skip
_COPIED_FUNCTIONS = {
    Function.MOD: "mod", Function.REMAINDER: "mod", Function.SIGN: "sign",
    Function.POWER: "ipow", Function.ROUND: "nearest",
}  # fmt: skip
_COPIED = {
    *_COPIED_FUNCTIONS.values(),
    "dim",
    "do",
    "flat",
    "idiv",
    "missing",
    "shaped",
    "shaped3",
    "static",
}


def innermost(type_: types.Type) -> types.Type:
    while isinstance(type_, types.Array):
        type_ = type_.element
    return type_


def extents_of(type_: types.Array) -> list[int]:
    bounds = [(each.lower, each.upper) for each in type_.dimensions]
    return [upper - lower + 1 if isinstance(upper, int) else 1 for lower, upper in bounds]


class Vocabulary:
    """`hosted` text stands on fanfold's run-time; the other kind on NumPy and numba alone."""

    def __init__(self, survey: Survey, hosted: bool) -> None:
        self.program, self.hosted = survey.program, hosted
        self.machine = machine = survey.program.machine
        self.unit = machine.word.unit
        self.has_word_integers = hosted and machine.integers.signed is not None
        self.downward = survey.program.linkage == "direct"
        self.scope = Scope(RESERVED)
        self.types: list[str] = []
        self.constants: list[str] = []
        self.functions: dict[str, str] = {}
        """What each name stands for; for a word of the library, nothing."""
        self.windows = 0
        self.uses_math = False
        self.free = -(-survey.program.storage_size // self.unit // 16) * 16 + GAP
        """The next address for a constant or a temporary."""
        everything = (each for routine in self.program.routines for each in routine.variables)
        self._variables = {identifier(each.name) for each in everything}
        self._names: dict[Hashable, str] = {}
        self._labels: dict[Label, int] = {}
        self._checked = _checked_arrays(survey)

    def fresh(self, wanted: str) -> str:
        """A name of the module's that no variable has."""
        return self.scope.fresh(wanted, self._variables)

    def allocate(self, type_: types.Type) -> int:
        length = max(type_.size // self.unit, 2)
        first, self.free = self.free, self.free + length + -length % 16
        return first + (length - 1) * self.downward

    def require_machine(self, what: str) -> None:
        if not self.hosted:
            raise NeedsMachineError(what)

    # Functions.

    def word(self, name: str) -> str:
        """A function of the library, which a file of routines must hold a copy of."""
        if name not in _COPIED:
            self.require_machine(f"{name}() is the machine's")
        self.functions[name] = ""
        return name

    def function(self, function: Function) -> str:
        if self.hosted:
            self.functions[FUNCTION_NAMES[function]] = f"program.function({quoted(function)})"
            return FUNCTION_NAMES[function]
        if function in _COPIED_FUNCTIONS:
            return self.word(_COPIED_FUNCTIONS[function])
        if function not in _NUMPY_FUNCTIONS:
            raise NeedsMachineError(f"NumPy has no {function}")
        self.uses_math |= _NUMPY_FUNCTIONS[function].startswith("math")
        return _NUMPY_FUNCTIONS[function]

    def operation(self, operation: Operation) -> str:
        self.require_machine(f"{operation.__name__} is an operation on the machine's words")
        if operation not in self._names:
            name = self._names[operation] = self.fresh(operation.__name__)
            self.functions[name] = f"program.operation({quoted(path_of(operation))})"
        return self._names[operation]

    # Constants.

    def constant(self, name: str, text: str) -> str:
        """A name in capitals for this text. A namesake with another value gets a number."""
        if (name, text) not in self._names:
            self._names[name, text] = self.fresh(identifier(name).upper())
            self.constants.append(f"{self._names[name, text]} = {text}")
        return self._names[name, text]

    def label_number(self, label: Label) -> int:
        return self._labels.setdefault(label, FIRST_ENTRY + len(self._labels))

    def label(self, label: Label) -> str:
        return self.constant(
            f"to_{label.name.removeprefix('L') if label.name[1:].isdigit() else label.name}",
            str(self.label_number(label)),
        )

    def text(self, text: nodes.Text, spell: Callable[[nodes.Constant], str]) -> str:
        self.require_machine("text is kept in the machine's own code")
        assert isinstance(text.type, types.Array) and isinstance(text.type.element, types.Scalar)
        shape, element = self.type(text.type), text.type.element
        held = constants.text_of(self.machine, text.words, element.cell)
        is_text = held and (held.rstrip() == text.text.rstrip() or constants.reads(held, element))
        if held and is_text:
            content = quoted(held.rstrip())
        else:
            content = f"[{', '.join(spell(nodes.Constant(element, w)) for w in text.words)}]"
        if (shape, content) not in self._names:
            made = f"program.constant({shape}, {self.allocate(text.type)}, {content})"
            kind = "text" if is_text else "held"
            name = text.name or f"{kind}_{identifier(f'x{text.text}')[1:21].strip('_')}"
            self._names[shape, content] = self.constant(name, made)
        return self._names[shape, content]

    # Types.

    def type(self, type_: types.Type) -> str:
        """A name, or for an array an expression."""
        if isinstance(type_, types.Array):
            return self._array(type_)
        key = self._key(type_)
        if key not in self._names:
            name, definition = self._hosted_type(type_) if self.hosted else self._numpy_type(type_)
            is_ours = name in _NUMBER_TYPES and name not in self._names.values()
            self._names[key] = name if is_ours else self.fresh(name)
            self.types.append(f"{self._names[key]} = {definition}")
        return self._names[key]

    def _key(self, type_: types.Type) -> Hashable:
        if isinstance(type_, types.Real):
            return type_.reals
        if isinstance(type_, types.Integer) or (
            isinstance(type_, types.Scalar) and not self.hosted
        ):
            return types.Integer, type_.cell.size
        if isinstance(type_, types.Boolean | types.Character | types.Pointer | types.LabelType):
            return type(type_).__name__, type_.cell
        return type_

    def integer(self) -> str:
        word = self.machine.word
        return self.type(types.Integer("integer", word.size, word))

    def wrapper(self, type_: types.Scalar) -> str:
        """The function that keeps an integer's low bits."""
        name = f"int{8 * type_.cell.size}"
        return self.type(types.Integer(name, type_.size, type_.cell))

    def _scalar_name(self, type_: types.Scalar) -> str:
        match type_:
            case types.Real():
                return "double" if type_.is_double and type_.name.lower() != "real" else "real"
            case types.Integer() if self.has_word_integers:
                return "integer"
            case types.Boolean() if self.hosted:
                return identifier(type_.name).removesuffix("_4")
            case types.Pointer() if self.hosted:
                return "pointer"
        is_plain = isinstance(type_, types.Integer) or not self.hosted
        return f"int{8 * type_.cell.size}" if is_plain else identifier(type_.name)

    def _hosted_type(self, type_: types.Type) -> tuple[str, str]:
        match type_:
            case types.Real():
                sizes = self.machine.real_types[self.program.arithmetic].items()
                size = next(size for size, reals in sizes if reals is type_.reals)
                return self._scalar_name(type_), f"program.real({size})"
            case types.Integer() if type_.cell.size == self.machine.word.size:
                return self._scalar_name(type_), "program.integer"
            case types.Scalar(cell=cell):
                mask = type_.true_bits if isinstance(type_, types.Boolean) else -1
                masked = "" if mask in (-1, 1) else f", true_bits={mask:#o}"
                shape = f"{cell.size}, signed={cell.signed}, order={quoted(cell.order)}{masked}"
                return self._scalar_name(type_), f"program.scalar({shape})"
            case types.Record():
                fields = self.fields((self.field(f), f.type, f.offset) for f in type_.fields)
                return _name_of(type_), f"program.record({', '.join([str(type_.size), *fields])})"
            case types.File():
                buffer = [] if type_.is_text else self.fields([("buffer", type_.component, 0)])
                name = "text_file" if type_.is_text else "typed_file"
                return name, f"program.record({', '.join([str(type_.size), *buffer])})"
            case types.Set():
                self.make_room_for(type_)
                return identifier(type_.name), f"program.set({type_.low}, {type_.size})"
            case types.Complex():
                name = "double_complex" if type_.part.is_double else "complex"
                return name, f"program.complex({self.type(type_.part)})"
        raise NotPlainError(f"a variable holds a {type_.name}")

    def make_room_for(self, set_: types.Set) -> None:
        self.require_machine("sets are the machine's")
        needed = -(-(set_.low + 8 * set_.size) // WINDOW)
        if set_.low < 0 or needed > _MOST_WINDOWS:
            raise NotPlainError(f"a set has members outside 0 to {_MOST_WINDOWS * WINDOW - 1}")
        self.windows = max(self.windows, needed, 1)

    def _numpy_type(self, type_: types.Type) -> tuple[str, str]:
        match type_:
            case types.Real():
                return self._scalar_name(type_), f"np.float{8 * type_.cell.size}"
            case types.Complex():
                name = f"complex{8 * type_.size}"
                return name, f"np.{name}"
            case types.Pointer():
                raise NeedsMachineError("pointers lead into the machine's heap")
            case types.Scalar():
                return self._scalar_name(
                    type_
                ), f"np.{'u' * (not type_.cell.signed and type_.size == 1)}int{8 * type_.cell.size}"
            case types.Record() if not any(each.variant for each in type_.fields):
                fields = (f"({quoted(self.field(f))}, {self.dtype(f.type)})" for f in type_.fields)
                return _name_of(type_), f"np.dtype([{', '.join(fields)}], align=True)"
        raise NeedsMachineError(f"NumPy has no {type_.name}")

    def dtype(self, type_: types.Type) -> str:
        """An element's type, and then the shape of an array. One by columns is turned over."""
        if not isinstance(type_, types.Array):
            return self.type(type_)
        shape = shape_of(type_)[:: -1 if self.by_columns(type_) else 1]
        return f"{self.type(innermost(type_))}, {tuple(shape)}"

    def by_columns(self, type_: types.Type) -> bool:
        return isinstance(type_, types.Array) and len(type_.dimensions) > 1 and not self.downward

    def field(self, field: types.Field) -> str:
        name = identifier(field.name)
        return f"{name}_" if name == "at" or _is_keyword(name) else name

    def fields(self, fields: Iterable[tuple[str, types.Type, int]]) -> list[str]:
        return [f"{name}=({self.type(type_)}, {offset})" for name, type_, offset in fields]

    def _array(self, type_: types.Array) -> str:
        self.require_machine("an array is taken whole")
        self.functions["array"] = "program.array"
        extents, first = extents_of(type_), type_.dimensions[0]
        parts = [self.type(type_.element), *map(str, extents)]
        if type_.skipped:
            parts.append(f"skipped={type_.skipped}")
        if type_ in self._checked:
            parts.append(f"checked_from={first.lower}")
        _require_close_packing(type_, self.unit)
        return f"array({', '.join(parts)})"


def shape_of(type_: types.Type) -> list[int]:
    """The extents of an array and of the arrays that it is made of."""
    return [*extents_of(type_), *shape_of(type_.element)] if isinstance(type_, types.Array) else []


def _name_of(record: types.Record) -> str:
    """One that the author did not name goes by its first field."""
    is_unnamed = " " in record.name and record.fields
    return identifier(f"{record.fields[0].name}_record" if is_unnamed else record.name)


def path_of(operation: Operation) -> str:
    return f"{operation.__module__}.{operation.__name__}"


def _is_keyword(name: str) -> bool:
    return keyword.iskeyword(name) or name == "self"


def _require_close_packing(type_: types.Array, unit: int) -> None:
    strides = [abs(each.stride or 0) for each in type_.dimensions]
    element = type_.element
    padded = (
        isinstance(element, types.Array)
        and element.size != prod(extents_of(element)) * element.element.size
    )
    if padded or min(strides) * unit != element.size:
        raise NotPlainError("an array has gaps between its elements")


def _checked_arrays(survey: Survey) -> set[types.Type]:
    elements = [n for parts in survey.nodes.values() for n in parts if isinstance(n, nodes.Element)]
    varying = [e for e in elements if not all(isinstance(s, nodes.Constant) for s in e.subscripts)]
    checked = {each.array.type for each in elements if each.bounds is Bounds.CHECKED}
    for each in varying:
        if each.bounds is not Bounds.CHECKED and each.array.type in checked:
            variable = variable_of(each)
            refusal = NotPlainError(
                "an array's subscripts are checked in some places and not in others"
            )
            refusal.routine = variable.owner if variable else None
            raise refusal
    return checked
