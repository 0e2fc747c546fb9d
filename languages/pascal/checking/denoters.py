"""Makes types from what denotes them, and lays out records."""

from itertools import islice

from lark import Token

from languages.pascal import checked
from languages.pascal.checking.constants import choices, constant
from languages.pascal.checking.scopes import Context, TypeName, parts
from languages.pascal.syntax import Node
from languages.pascal.types import (
    Array,
    Field,
    File,
    Ordinal,
    Pointer,
    Record,
    Set,
    Type,
    aligned,
    even,
    has_files,
    is_integer,
)
from languages.proofreading.findings import AlreadyToldError
from runtime.sets import WINDOW

LARGEST_TYPE = 64 << 20
LARGEST_SET = 16384
_SET_OF_INTEGER = 256
_SMALL_SET = 32
_MOST_VALUES = 32767
_LONGEST_NAME = 60


class Denoters:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._error = context.findings.fault
        self._unresolved: list[tuple[Pointer, Token]] = []
        self.largest_referent: int | None = None

    def named(self, name: Token) -> Type:
        meaning = self._context.meaning(name)
        if not isinstance(meaning, TypeName):
            raise self._error(f"{name} is not a type", name)
        return meaning.type

    def denoted(self, node: Node, name: str = "") -> Type:
        """`name` is what messages are to call the type, if it is a new one."""
        match node.data, parts(node):
            case "type_name", [token]:
                return self.named(token)
            case "enumeration", [names]:
                return self._enumeration(parts(names), name)
            case "subrange", [low, high]:
                return self._subrange(low, high)
            case "pointer", [_, target]:
                pointer = Pointer(name or f"^{target}", self._context.target.pointer.size)
                self._unresolved.append((pointer, target))
                return pointer
            case "array", [keyword, *indexes, element]:
                return self._array(keyword, indexes, element, name)
            case "record", [keyword, fields]:
                record = Record(name or "a record")
                record.size = self._within_limit(even(self._fields(record, fields, 0)), keyword)
                return record
            case "set", [_, base]:
                return self._set(base, name)
        return self._file(parts(node)[1], name)

    def resolve_pointers(self, *, last_chance: bool = False) -> None:
        """Give pointers their targets. Until the last chance, a later section may define one."""
        waiting, self._unresolved = self._unresolved, []
        for pointer, name in waiting:
            if not last_chance and self._context.scope.lookup(name.upper()) is None:
                self._unresolved.append((pointer, name))
                continue
            with self._context.recovering():
                pointer.target = self.named(name)
                self.largest_referent = max(self.largest_referent or 0, pointer.target.size)

    def _ordinal(self, node: Node, role: str) -> Ordinal:
        type = self.denoted(node)
        if not isinstance(type, Ordinal):
            raise self._error(f"{role} must be of an ordinal type, not {type.name}", node)
        return type

    def _enumeration(self, names: list[Token], name: str) -> Ordinal:
        if len(names) > _MOST_VALUES:
            raise self._error(f"an enumeration may have {_MOST_VALUES} values", names[0])
        size = 1 if len(names) <= 256 else self._context.integer.size
        type = Ordinal(name or f"({names[0]}, ...)", 0, len(names) - 1, size)
        type.names = tuple(map(str, names))
        for value, token in enumerate(names):
            self._context.declare(token, checked.Constant(type, value, str(token)))
        return type

    def _subrange(self, low_node: Node, high_node: Node) -> Ordinal:
        low, high = (constant(self._context, each) for each in (low_node, high_node))
        if not (isinstance(low, checked.Constant) and isinstance(low.type, Ordinal)):
            raise self._error(f"there can be no subrange of {low.type.name}", low_node)
        if not isinstance(high, checked.Constant) or high.type is not low.type:
            message = f"the bounds are {low.type.name} and {high.type.name}, not of one type"
            raise self._error(message, high_node)
        top = high.word
        # A bound such as 65535 has wrapped, whereas one written with a minus is truly negative.
        if low.word >= 0 > top and parts(high_node)[0] != "-":
            top &= self._context.target.unsigned.high
        if low.word > top:
            raise self._error("the lower bound is above the upper bound", low_node)
        return Ordinal(low.type.name, low.word, top, low.type.size, low.type)

    def _array(self, keyword: Token, indexes: list[Node], element: Node, name: str) -> Type:
        bounds = [self._ordinal(index, "a subscript") for index in indexes]
        type = self.denoted(element)
        for index in reversed(bounds):
            type = Array(
                _brief(
                    f"array[{index.spell(index.low)}..{index.spell(index.high)}] of {type.name}"
                ),
                index,
                type,
            )
            self._within_limit(type.size, keyword)
        type.name = name or type.name
        return type

    def _within_limit(self, size: int, keyword: Token) -> int:
        if size > LARGEST_TYPE:
            raise self._error(f"a type may take {LARGEST_TYPE >> 20} MB of storage", keyword)
        return size

    def _set(self, node: Node, name: str) -> Set:
        base = self._ordinal(node, "a set's members")
        is_whole = base is self._context.integer
        low, count = (0, _SET_OF_INTEGER) if is_whole else (base.low, base.count)
        widens = self._context.target.dialect.widens_sets and is_integer(base)
        if widens and low >= 0 and _SMALL_SET <= base.high < _SET_OF_INTEGER:
            low, count = 0, _SET_OF_INTEGER
        if count > LARGEST_SET:
            raise self._error(f"a set may have {LARGEST_SET} members", node)
        return Set(name or f"set of {base.name}", base, low, -(-count // WINDOW))

    def _file(self, node: Node, name: str) -> File:
        component = self.denoted(node)
        if has_files(component):
            raise self._error("a file cannot hold files", node)
        return File(name or _brief(f"file of {component.name}"), component)

    def _fields(self, record: Record, node: Node, offset: int) -> int:
        """Add the fields from an offset on, and give the offset after the longest variant."""
        for part in parts(node):
            if part.data == "variants":
                return self._variants(record, part, offset)
            names, denoter = parts(part)
            type = None
            with self._context.recovering():
                type = self.denoted(denoter)
            for name in parts(names):
                offset = self._add_field(record, name, type, offset)
        return offset

    def _variants(self, record: Record, node: Node, offset: int) -> int:
        _, tag, type_name, *variants = parts(node)
        kind = None
        with self._context.recovering():
            type = self.named(type_name)
            if not isinstance(type, Ordinal):
                raise self._error(f"a tag must be of an ordinal type, not {type.name}", type_name)
            kind = type
        if tag is not None:
            offset = self._add_field(record, tag, kind, offset)
        end = offset
        taken: set[int] = set()
        selector = None if tag is None else record.fields.get(tag.upper())
        for labels, fields in map(parts, variants):
            values, before = choices(self._context, labels, kind, taken), len(record.fields)
            end = max(end, self._fields(record, fields, offset))
            for field in islice(record.fields.values(), before, None):
                if field and selector and not field.variant:
                    field.variant = selector, frozenset(values)
        return end

    def _add_field(self, record: Record, name: Token, type: Type | None, offset: int) -> int:
        if name.upper() in record.fields:
            self._context.findings.error(f"the record has two fields {name}", name)
        elif type is None:
            record.fields[name.upper()] = None
        else:
            offset = aligned(offset, type)
            record.fields[name.upper()] = Field(name, type, offset)
            record.has_files |= has_files(type)
            return offset + type.size
        return offset


def target_of(pointer: Pointer) -> Type:
    if pointer.target is None:
        raise AlreadyToldError
    return pointer.target


def _brief(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[:_LONGEST_NAME] + "..."
