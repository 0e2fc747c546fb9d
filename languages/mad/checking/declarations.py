"""The first pass: a compilation's functions, labels and declarations, wherever they stand."""

from math import prod

from ir.diagnostics import SourceError
from languages.mad import syntax
from languages.mad.checked import Definition, Element, Preset, Scope, Symbol, Unit, Use
from languages.mad.lowering import symbol_table
from languages.mad.syntax import Node, Statement, Variable, integer_constant
from languages.proofreading.findings import Findings
from runtime.cards import Card
from runtime.ibm704.characters import encode_all, first_uncodable
from runtime.ibm704.words import Mode, integer_word

MOST_WORDS = 8_000_000


def declare(
    statements: list[Statement],
    externals: dict[str, Definition],
    library: frozenset[str],
    findings: Findings,
) -> Unit:
    unit = Unit(statements, externals, library)
    _Functions(unit, findings).collect()
    declarer = _Declarer(unit)
    for statement, scope in zip(statements, unit.scopes, strict=True):
        for node, role in statement.mentions:
            own = unit.symbol if isinstance(statement.body, syntax.Declaration) else scope.symbol
            own(node.name).uses.append(Use(statement, node, role))
    # Explicit modes and dimension vectors must be known before the presets that depend on them.
    for step in (declarer.explicit, declarer.label, declarer.implicit, declarer.equivalence):
        for statement in statements:
            with findings.recovering():
                step(statement)
    if unit.table_vector:
        unit.table_vector.reserve(symbol_table.last_subscript(unit))
    for symbol in unit.variables:
        symbol.element_words = unit.element_words(symbol.name)
    return unit


class _Functions:
    """Finds which function each statement belongs to."""

    def __init__(self, unit: Unit, findings: Findings) -> None:
        self._unit = unit
        self._findings = findings
        self._internal: Definition | None = None

    def collect(self) -> None:
        unit = self._unit
        for statement in unit.statements:
            body = statement.body
            outer = self._internal
            if isinstance(body, syntax.FunctionHead):
                self._head(statement, body)
            function = self._internal or unit.definition
            unit.scopes.append(Scope(unit, function))
            action = statement.action
            if (
                function
                and isinstance(action, syntax.Return | syntax.FunctionHead)
                and action.value
            ):
                function.values.append(action.value)
            match action:
                case syntax.Entry(name) | syntax.FunctionHead(entry=syntax.Function() as name) if (
                    function
                ):
                    self._entry(statement, name, function)
                case syntax.Command("ERROR_RETURN") if function:
                    function.has_error_return = True
                case syntax.Command("END_OF_FUNCTION"):
                    self._internal = None
                case syntax.ReadData():
                    unit.reads_data = True
                case syntax.PrintResults():
                    unit.prints_results = True
                case syntax.DoubleStorage(modes):
                    unit.double_modes.update(modes)
            if isinstance(body, syntax.FunctionHead) and body.value is not None:
                self._internal = outer

    def _head(self, statement: Statement, head: syntax.FunctionHead) -> None:
        definition = Definition(statement, external=head.external)
        if head.external and self._unit.definition is None:
            self._unit.definition = definition
        else:
            self._internal = definition
        for dummy in head.dummies:
            if dummy.name in definition.dummies:
                self._findings.error(f"{dummy.name} is a dummy twice", statement.position(dummy))
            symbol = self._unit.symbol(dummy.name) if head.external else Symbol(dummy.name)
            symbol.dummy_of = definition
            definition.dummies[dummy.name] = symbol

    def _entry(self, statement: Statement, entry: syntax.Function, function: Definition) -> None:
        known = self._unit.externals if function.external else self._unit.internals
        if entry.name in known:
            self._findings.error(f"{entry.name} is defined twice", statement.position(entry))
        known.setdefault(entry.name, function)
        function.entries.append(entry.name)


class _Declarer:
    def __init__(self, unit: Unit) -> None:
        self._unit = unit
        self._statement = unit.statements[0]
        self._normal_mode: Mode | None = None
        self._built_vectors: dict[tuple[Card, int], Element] = {}
        """By the statement and the place in it of the dimensions, which names may share."""

    def explicit(self, statement: Statement) -> None:
        self._statement = statement
        match statement.body:
            case syntax.NormalMode(mode):
                if self._normal_mode not in (None, mode):
                    raise SourceError("the normal mode is given twice", statement.source.position())
                self._unit.normal_mode = self._normal_mode = mode
            case syntax.Declare() as declaration:
                self._declare(declaration)
            case syntax.SymbolTable(vector, full):
                self._symbol_table(vector)
                self._unit.wants_full_table |= full

    def label(self, statement: Statement) -> None:
        if statement.tag is None:
            return
        symbol, position = self._unit.symbol(statement.tag.name), statement.source.label_position
        earlier = symbol.labels.get(statement.tag.subscript)
        if earlier:
            card = earlier.source.cards[0].number
            raise SourceError(f"card {card} has the label {statement.tag} already", position())
        if symbol.dummy_of:
            raise SourceError(f"{symbol.name} is a dummy, and cannot be a label", position())
        if symbol.mode not in (None, Mode.STATEMENT_LABEL):
            raise SourceError(f"{symbol.name} is declared as a variable, not a label", position())
        symbol.mode = Mode.STATEMENT_LABEL
        symbol.labels[statement.tag.subscript] = statement
        if statement.tag.subscript:
            symbol.reserve(statement.tag.subscript)

    def implicit(self, statement: Statement) -> None:
        self._statement = statement
        if isinstance(statement.body, syntax.VectorValues):
            self._vector_values(statement.body)

    def equivalence(self, statement: Statement) -> None:
        self._statement = statement
        if isinstance(statement.body, syntax.Equivalence):
            for group in statement.body.groups:
                self._unit.equivalences.append((statement, list(map(self._equivalent, group))))

    def _error(self, message: str, node: Node) -> SourceError:
        return SourceError(message, self._statement.position(node))

    def _declare(self, declaration: syntax.Declare) -> None:
        """Every name is declared even if one is faulty, so that the rest draw no errors later."""
        if declaration.keyword == "ERASABLE":
            self._unit.erasable.append([])
        faults = []
        for name in declaration.names:
            try:
                self._declare_name(declaration, name)
            except SourceError as error:
                faults.append(error)
                parts = (part for part, _ in syntax.walk(name))
                self._unit.reported.update(p.name for p in parts if isinstance(p, Variable))
        if faults:
            raise faults[0]

    def _declare_name(self, declaration: syntax.Declare, name: Variable | syntax.Function) -> None:
        symbol = self._unit.symbol(name.name)
        if declaration.mode is not None:
            if symbol.mode not in (None, declaration.mode):
                raise self._error(f"{name.name} has been declared of another mode", name)
            symbol.mode = declaration.mode
        elif isinstance(name, syntax.Function):
            raise self._error("a function cannot stand in this declaration", name)
        if declaration.keyword == "FORMAT_VARIABLE":
            symbol.is_format_variable = True
        elif declaration.keyword in ("PROGRAM_COMMON", "ERASABLE"):
            if symbol.is_shared or symbol.dummy_of:
                raise self._error(f"{name.name} is a dummy, or in shared storage already", name)
            symbol.is_shared = True
            common = declaration.keyword == "PROGRAM_COMMON"
            (self._unit.common if common else self._unit.erasable[-1]).append(symbol)
        if isinstance(name, Variable) and (name.subscripts or declaration.keyword == "DIMENSION"):
            self._dimension(symbol, name)

    def _symbol_table(self, vector: Variable) -> None:
        symbol = self._unit.symbol(vector.name)
        symbol.reserve(0)
        if symbol.dummy_of or symbol.mode not in (None, Mode.INTEGER):
            raise self._error("the symbol table needs an integer vector, and no dummy", vector)
        symbol.mode = Mode.INTEGER
        if self._unit.table_vector not in (None, symbol):
            raise self._error("the symbol table has been given another name", vector)
        self._unit.table_vector = symbol

    def _dimension(self, symbol: Symbol, name: Variable) -> None:
        symbol.reserve(0)
        if not 1 <= len(name.subscripts) <= 2:
            raise self._error(f"write {name.name}(size) or {name.name}(size, vector)", name)
        shape, *vector = name.subscripts
        ranges = [self._range(each) for each in _factors(shape)]
        self._reserve(
            symbol, prod(map(len, ranges)) if len(ranges) > 1 else ranges[0].stop - 1, name
        )
        if len(ranges) == 1 and ranges[0].start < 0:
            raise self._error("a single subscript cannot be negative", shape)
        if vector:
            symbol.dimension_vector = self._dimension_vector(name, vector[0])
        if isinstance(shape, syntax.Chain):
            self._build_dimension_vector(symbol, shape, ranges)

    def _reserve(self, symbol: Symbol, last: int, node: Node) -> None:
        if last >= MOST_WORDS:
            raise self._error(f"storage is limited to {MOST_WORDS} words", node)
        symbol.reserve(last)

    def _range(self, extent: Node) -> range:
        if not isinstance(extent, syntax.Block):
            return range(1, self._count(extent) + 1)
        lowest, highest = integer_constant(extent.first), integer_constant(extent.last)
        if lowest is None or highest is None or lowest > highest:
            raise self._error("a range needs two integer constants, the lower first", extent)
        return range(lowest, highest + 1)

    def _count(self, node: Node) -> int:
        value = integer_constant(node)
        if value is None or value < 0:
            raise self._error("this must be an integer constant, and not negative", node)
        return value

    def _dimension_vector(self, array: Variable, vector: Node) -> Element:
        if not isinstance(vector, Variable):
            error = self._error("a dimension vector's name must stand here", vector)
            mend = f"for a matrix write {array.name}(rows*columns)"
            raise SourceError(error.diagnostic.message, error.diagnostic.position, mend)
        symbol = self._unit.symbol(vector.name)
        symbol.mode = Mode.INTEGER
        return Element(symbol, self._linear_subscript(vector) * self._width(symbol))

    def _width(self, symbol: Symbol) -> int:
        return self._unit.element_words(symbol.name)

    def _build_dimension_vector(self, array: Symbol, shape: Node, ranges: list[range]) -> None:
        """The first element is to be A(1), whatever its subscripts."""
        if array.dimension_vector is None:
            place = self._statement.source.cards[0], shape.at
            if place not in self._built_vectors:
                self._built_vectors[place] = Element(self._unit.symbol(f"{array.name}_vector"))
                self._built_vectors[place].symbol.mode = Mode.INTEGER
            array.dimension_vector = self._built_vectors[place]
        first = 0
        for extent in ranges:
            first = first * len(extent) + 1 - extent.start
        numbers = (len(ranges), first + 1, *map(len, ranges[1:]))
        words = tuple(syntax.Constant(0, str(n), integer_word(n), Mode.INTEGER) for n in numbers)
        vector, offset = array.dimension_vector
        vector.presets.append(Preset(offset, words, self._statement))
        vector.reserve(offset + len(words) - 1)

    def _linear_subscript(self, element: Variable) -> int:
        if len(element.subscripts) > 1:
            raise self._error("only one subscript can stand here", element)
        return self._count(element.subscripts[0]) if element.subscripts else 0

    def _equivalent(self, member: Variable) -> Element:
        symbol = self._unit.symbol(member.name)
        if symbol.dummy_of:
            raise self._error("a dummy has no storage to share", member)
        symbol.is_shared = True
        offset = self._linear_subscript(member)
        if offset:
            self._reserve(symbol, offset, member)
        return Element(symbol, offset * self._width(symbol))

    def _vector_values(self, declaration: syntax.VectorValues) -> None:
        symbol = self._unit.symbol(declaration.first.name)
        symbol.reserve(0)
        if symbol.dummy_of:
            raise self._error("a dummy cannot be given values beforehand", declaration.first)
        words = tuple(word for value in declaration.values for word in self._words(value))
        if symbol.mode is None:
            symbol.mode = _mode_of_preset(words[0])
        width = self._width(symbol)
        pair = next((each for each in declaration.values if isinstance(each, syntax.Pair)), None)
        if pair and width == 1:
            raise self._error("only a mode of double storage takes its values in pairs", pair)
        offset, repeat = self._preset_offset(symbol, declaration.first), 1
        if declaration.last:
            if declaration.last.name != symbol.name or len(words) != width:
                raise self._error("write V(m)...V(n) = one constant", declaration.last)
            low, high = sorted((offset, self._preset_offset(symbol, declaration.last)))
            offset, repeat = low, high - low + 1
        self._reserve(symbol, offset + (len(words) * repeat - 1) // width, declaration.first)
        symbol.presets.append(Preset(offset * width, words, self._statement, repeat))

    def _preset_offset(self, array: Symbol, element: Variable) -> int:
        if len(element.subscripts) < 2:
            return self._linear_subscript(element)

        def entry(place: int) -> int:
            vector = array.dimension_vector
            word = vector and vector.symbol.preset_at(vector.offset + place)
            value = integer_constant(word) if word else None
            if value is None:
                raise self._error("the dimension vector must be given its values first", element)
            return value

        offset = 0
        for place, subscript in enumerate(element.subscripts, 1):
            value = integer_constant(subscript)
            if value is None:
                raise self._error("this must be an integer constant", subscript)
            offset = offset * entry(place) + value - 1
        return abs(offset + entry(1))

    def _words(self, value: Node) -> list[Node]:
        match value:
            case syntax.String(at, text):
                # A character with no code is reported with the other strings.
                codable = text if first_uncodable(text) is None else " " * len(text)
                return [syntax.Constant(at, "", word, Mode.INTEGER) for word in encode_all(codable)]
            case syntax.Pair(_, first, second):
                if len(words := self._words(first) + self._words(second)) != 2:
                    raise self._error("a pair has two words, of six characters at most", value)
                return words
            case (
                syntax.Constant()
                | syntax.Function()
                | syntax.Unary(_, "+" | "-", syntax.Constant())
            ):
                return [value]
            case Variable() if syntax.tag_of(value):
                return [value]
        raise self._error("only constants, labels and function names can be preset", value)


def _factors(shape: Node) -> list[Node]:
    if isinstance(shape, syntax.Chain) and all(step.operator == "*" for step in shape.steps):
        return [shape.first, *(step.operand for step in shape.steps)]
    return [shape]


def _mode_of_preset(word: Node) -> Mode:
    if isinstance(word, syntax.Unary):
        return _mode_of_preset(word.operand)
    if isinstance(word, syntax.Constant):
        return word.mode
    return Mode.FUNCTION_NAME if isinstance(word, syntax.Function) else Mode.STATEMENT_LABEL
