"""Makes the graph of one entry of a routine."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from ir.raised import nodes, types
from ir.raised.nodes import Expression, Operation, Operator, Variable
from ir.raised.walking import labels_of, variable_of, walk
from transpile.plain import steps
from transpile.plain.calls import Calls
from transpile.plain.graph import Node, Test
from transpile.plain.refusals import NotPlainError
from transpile.plain.survey import Survey, named_in

_TRUTH = types.Type("truth", 0)
# By which of the negative, zero and positive branches share a label.
_SIGN_TESTS: dict[tuple[bool, ...], Operator] = {
    (True, False, False): Operator.LESS,
    (True, True, False): Operator.AT_MOST,
    (False, True, False): Operator.EQUAL,
    (True, False, True): Operator.UNEQUAL,
    (False, False, True): Operator.GREATER,
    (False, True, True): Operator.AT_LEAST,
}


def _relation(operator: Operator, left: Expression, right: Expression) -> Expression:
    return Operation(_TRUTH, operator, (left, right))


class Flow(Calls):
    def __init__(self, survey: Survey, entry: nodes.Entry, integer: types.Type) -> None:
        super().__init__(survey, entry.routine, integer)
        self.entry = entry
        self.start = self._node = Node()
        self._order = 0
        self._labels: dict[nodes.Label, Node] = {}
        self._loop_ends: list[Node] = []
        self._commented: set[nodes.Origin] = set()
        self._request: steps.Request | None = None
        """The part of a transfer to which more items may be added."""
        self._transfer: nodes.Transfer | None = None
        parts = survey.nodes[self.routine]
        self._jumps = Counter(label for each in parts for label in labels_of(each))
        self._label_values = _label_values(survey, self.routine)
        try:
            self.run(self.routine.body)
        except NotPlainError as refusal:
            raise refusal.at(self.routine, self.at.cards) from None

    # The graph.

    def add(self, step: steps.Step) -> None:
        self._node.code.append(step)
        self._node.size += not isinstance(step, steps.Comment | steps.Turn | steps.EndCount)

    def _place(self, node: Node) -> Node:
        """Control runs on into it."""
        self._go(node)
        self._node, node.order = node, self._order
        return node

    def _go(self, *targets: Node, test: Test = None) -> None:
        self._order += 1
        self._node.to, self._node.test = list(targets), test
        self._node = Node(self._order)

    def _go_if(self, condition: Expression, target: Node, *, when: bool = True) -> None:
        value, following = self.ready(condition), Node()
        ways = (target, following) if when else (following, target)
        if any(isinstance(each, nodes.Call) and self.survey.acts(each) for each in walk([value])):
            ways = Node(self._order, code=[steps.Step(self.at)], size=1, to=[ways[0]]), ways[1]
        self._go(*ways, test=steps.Condition(self.at, value))
        self._place(following)

    def _label(self, label: nodes.Label) -> Node:
        if label.owner is not self.routine:
            raise NotPlainError("a jump leads out of its routine")
        return self._labels.setdefault(label, Node(name=label.name))

    def _number(self, value: int) -> nodes.Constant:
        return nodes.Constant(self.integer, self.survey.program.machine.integers.literal(value))

    def take_exits(self, number: Variable, labels: Sequence[nodes.Label]) -> None:
        for value, label in enumerate(labels, 1):
            self._go_if(_relation(Operator.EQUAL, number, self._number(value)), self._label(label))

    def only_if(self, condition: Expression, write: Callable[[], None]) -> None:
        self._go_if(condition, end := Node(), when=False)
        write()
        self._place(end)

    def _begin(self, origin: nodes.Origin) -> None:
        self.at = origin
        if origin.comments and origin not in self._commented:
            self._commented.add(origin)
            self.add(steps.Comment(origin, origin.comments))

    # Statements.

    def run(self, body: nodes.Body) -> None:
        for statement in body:
            if isinstance(statement, nodes.Mark):
                self._flush()
                self._place(self._label(statement.label))
            elif isinstance(statement, nodes.Enter) and statement.entry is self.entry:
                self.start = self._place(Node())
            elif not isinstance(statement, nodes.Item):
                self._flush()
            if not isinstance(statement, nodes.Define):
                self._begin(statement.at)
                self._statement(statement)
        self._flush()

    def _statement(self, statement: nodes.Statement) -> None:
        match statement:
            case nodes.Assign():
                self._assign(statement.target, statement.value)
            case nodes.Bind():
                place = self.settled_place(statement.place)
                self.add(steps.Store(self.at, statement.variable, place, binds=True))
            case nodes.Perform():
                self._perform(statement.action)
            case nodes.Dispose():
                self.add(steps.Free(self.at, self.ready(statement.pointer)))
            case nodes.If():
                self._if(statement)
            case nodes.Case():
                self._case(statement)
            case nodes.While() | nodes.Repeat():
                self._while(statement)
            case nodes.For():
                (self._for if self._can_count(statement) else self._for_as_while)(statement)
            case nodes.ForEach():
                self._for_each(statement)
            case nodes.Transfer():
                self._whole_transfer(statement)
            case nodes.Item():
                self._item(statement)
            case _:
                self._jump(statement)

    def _assign(self, target: nodes.Place, value: Expression) -> None:
        if not self.can_stay([target, value] if target.calls else [value]) or self._moves(
            target, value
        ):
            target, value = self.assignment(target, value)
        call = self.last_call
        is_result = call and self._node.code[-1:] == [call] and value is call.result
        if call and is_result and self._can_take_result(target, call.call):
            call.result = target
        else:
            self.add(steps.Store(self.at, target, value))

    def _can_take_result(self, target: nodes.Place, call: nodes.Call) -> bool:
        """Python assigns the result first, so nothing else that comes back may go to the target."""
        if not isinstance(target, Variable) or call.exits or target in named_in(call.arguments):
            return False
        return not self.survey.clash([target], self.survey.written_by([call]))

    def _moves(self, target: nodes.Place, value: Expression) -> bool:
        """Whether a call in the value may change where the target is."""
        if isinstance(target, Variable) or not value.calls:
            return False
        deciding = named_in([target]) - {variable_of(target)}
        return self.survey.clash(deciding, self.survey.written_by(walk([value])))

    def _perform(self, action: Expression) -> None:
        if not isinstance(action, nodes.Call):
            self.add(steps.Evaluate(self.at, self.ready(action)))
            return
        self.settled(action)
        assert self.last_call
        self.last_call.result = None

    def _jump(self, statement: nodes.Statement) -> None:
        match statement:
            case nodes.Jump():
                self._go(self._label(statement.label))
            case nodes.Break():
                self._go(self._loop_ends[-1])
            case nodes.SignJump():
                self._sign_jump(statement)
            case nodes.IndexedJump():
                self.take_exits(self._simple(statement.selector, "choice"), statement.labels)
            case nodes.JumpTo():
                self._jump_to(statement.target)
            case nodes.Return(value=value, exit=number):
                value, number = value and self.ready(value), number and self.ready(number)
                self.add(steps.Leave(self.at, value, number))
                self._go()
            case nodes.Stop():
                self.add(steps.Halt(self.at))
                self._go()
            case nodes.Mark() | nodes.Enter():
                pass
            case _ if type(statement) is not nodes.Statement:
                raise NotPlainError(f"it has no form for {type(statement).__name__}")

    def _simple(self, value: Expression, name: str) -> Variable:
        """In a variable, to be tested several times."""
        value = self.ready(value)
        return value if isinstance(value, Variable) else self.keep_value(value, name)

    def _sign_jump(self, jump: nodes.SignJump) -> None:
        value, labels = self.ready(jump.value), jump.labels
        *tested, last = dict.fromkeys(labels)
        terms = value.operands if isinstance(value, Operation) else ()
        is_cheap = isinstance(value.type, types.Integer) and len([*walk(terms)]) <= 2
        if len(tested) != 1 and not is_cheap:
            value = self._simple(value, "sign")
        for label in tested:
            test = _SIGN_TESTS[tuple(each is label for each in labels)]
            self._go_if(_relation(test, value, nodes.Constant(value.type, 0)), self._label(label))
        self._go(self._label(last))

    def _jump_to(self, target: Expression) -> None:
        root = variable_of(target.operands[0] if isinstance(target, Operation) else target)
        if root is None or root.passing or not self._label_values:
            raise NotPlainError("a jump may lead out of its routine")
        word = self._simple(target, "label")
        for value in self._label_values:
            same = _relation(
                Operator.EQUAL, word, Operation(word.type, Operator.REINTERPRET, (value,))
            )
            self._go_if(same, self._label(value.label))
        self.add(steps.NoSuchLabel(self.at))
        self._go()

    def _if(self, statement: nodes.If) -> None:
        end = Node()
        for branch in statement.branches:
            self._begin(branch.at)
            self._go_if(branch.condition, otherwise := Node(), when=False)
            self.run(branch.body)
            self._go(end)
            self._place(otherwise)
        self.run(statement.otherwise)
        self._place(end)

    def _case(self, case: nodes.Case) -> None:
        selector, branches = self._simple(case.selector, "choice"), []
        for values, body in case.arms:
            members = tuple(nodes.Constant(selector.type, each) for each in values)
            listed = nodes.Members(types.NOTHING, members, (False,) * len(members))
            branches.append(nodes.Branch(case.at, _relation(Operator.IN, selector, listed), body))
        self._if(nodes.If(case.at, branches, case.otherwise))

    # Loops.

    def _loop_body(self, body: nodes.Body, end: Node) -> None:
        at = self.at
        self._loop_ends.append(end)
        self.run(body)
        self._loop_ends.pop()
        self.at = at

    def _while(self, loop: nodes.While | nodes.Repeat) -> None:
        top, end = self._place(Node()), Node()
        if isinstance(loop, nodes.While):
            self._go_if(loop.condition, end, when=False)
        self._loop_body(loop.body, end)
        if isinstance(loop, nodes.Repeat):
            self._begin(loop.end)
            self._go_if(loop.until, end)
        self._go(top)
        self._place(end)

    def _is_entered(self, body: nodes.Body) -> bool:
        parts = [*walk(body)]
        inside = Counter(label for each in parts for label in labels_of(each))
        marks = {each.label for each in parts if isinstance(each, nodes.Mark)}
        stored = any(each.label in marks for each in self._label_values)
        return stored or any(inside[label] != self._jumps[label] for label in marks)

    def _can_count(self, loop: nodes.For) -> bool:
        changed, counting = self.survey.written_by(walk(loop.body)), loop.counting
        limits = [loop.last, loop.step]
        if counting.rereads == "variables":
            limits = [
                each for each in limits if isinstance(each, Variable) and each is not loop.variable
            ]
        reread = named_in(limits) if counting.rereads != "nothing" else set()
        if self.survey.clash(changed, [loop.variable, *reread]) or self._is_entered(loop.body):
            return False
        if self.survey.clash([loop.variable], reread):
            return False
        end = 1 << 8 * loop.variable.type.size - 1
        if (
            counting.wraps
            and isinstance(loop.last, nodes.Constant)
            and loop.last.word in (end - 1, -end)
        ):
            return loop.variable.type.size == 1
        if counting.tests == "last":
            return not loop.descends
        return isinstance(loop.step, nodes.Constant) and isinstance(
            loop.variable.type, types.Scalar
        )

    def _for(self, loop: nodes.For) -> None:
        limits: Sequence[Expression] = loop.first, loop.last, loop.step
        if any(each.calls for each in limits):
            limits = [self._once(each, "limit") for each in self.in_order(limits)]
        changed = {loop.variable, *self.survey.written_by(walk(loop.body))}
        if loop.counting.tests == "last" and self.survey.clash(changed, named_in(limits[2:])):
            limits = *limits[:2], self._once(limits[2], "step")
        steady = not self.survey.clash(changed, named_in(limits))
        counter = steps.Counter(
            replace(loop, first=limits[0], last=limits[1], step=limits[2]), steady
        )
        self.add(steps.BeginCount(self.at, counter))
        head, body, ended, end = self._place(Node(counted=True)), Node(), Node(), Node()
        self._go(body, ended, test=counter)
        self._place(body)
        self.add(steps.Turn(self.at, counter))
        self._loop_body(loop.body, end)
        self._go(head)
        self._place(ended)
        self.add(steps.EndCount(self.at, counter))
        self._place(end)

    def _once(self, value: Expression, name: str) -> Expression:
        return value if isinstance(value, nodes.Constant) else self.keep_value(value, name)

    def _for_as_while(self, loop: nodes.For) -> None:
        variable, counting = loop.variable, loop.counting
        first, last, step = loop.first, loop.last, loop.step
        if counting.rereads != "everything":
            first, last, step = self.in_order([first, last, step])
            last, step = (
                each
                if counting.rereads == "variables"
                and isinstance(each, Variable)
                and each is not variable
                else self._once(each, f"{variable.name}_{role}")
                for each, role in ((last, "last"), (step, "step"))
            )
        goes_on = Operator.AT_LEAST if loop.descends else Operator.AT_MOST
        stepped = Operation(variable.type, Operator.ADD, (variable, step))
        self._assign(variable, first)
        top, end = Node(), Node()
        if counting.tests != "last" and counting.keeps_last:
            self._go_if(_relation(goes_on, variable, last), end, when=False)
        self._place(top)
        if counting.tests != "last" and not counting.keeps_last:
            self._go_if(_relation(goes_on, variable, last), end, when=False)
        self._loop_body(loop.body, end)
        if counting.keeps_last:
            self._go_if(
                _relation(goes_on, replace(stepped, type=self.integer), last), end, when=False
            )
        self._assign(variable, stepped)
        if counting.tests == "last" and not counting.keeps_last:
            self._go_if(_relation(goes_on, variable, last), end, when=False)
        self._go(top)
        self._place(end)

    def _for_each(self, loop: nodes.ForEach) -> None:
        """The values are numbered, since each is worked out only when its turn comes."""
        turn, at = self.temporary("turn", self.integer), loop.at
        branches = [
            nodes.Branch(
                at,
                _relation(Operator.EQUAL, turn, self._number(number)),
                [nodes.Assign(at, loop.variable, value)],
            )
            for number, value in enumerate(loop.values, 1)
        ]
        body = [nodes.If(at, branches[:-1], branches[-1].body), *loop.body]
        one, count = self._number(1), self._number(len(branches))
        self._statement(
            nodes.For(at, turn, one, count, one, body, nodes.Counting("first", "nothing"))
        )

    # Input and output.

    def _whole_transfer(self, transfer: nodes.Transfer) -> None:
        if transfer.diverts:
            raise NotPlainError("a fault of input or output may lead to any label")
        self._transfer, begin = transfer, transfer.begin
        if begin:
            begin = replace(begin, operands=self.in_order(begin.operands))
            self._request = steps.Request(self.at, transfer, begin, [])
        for statement in transfer.items:
            if isinstance(statement, nodes.Item):
                self._item(statement)
            else:
                self.run([statement])
        self.at = transfer.at
        if transfer.end:
            self._open_request().end = transfer.end
        self._flush()

    def _open_request(self) -> steps.Request:
        assert self._transfer
        self._request = self._request or steps.Request(self.at, self._transfer, None, [])
        return self._request

    def _item(self, item: nodes.Item) -> None:
        assert self._transfer
        item = _with_one_subject(item)
        if not self.can_stay([item.subject, *item.request.operands], may_act=False):
            self._flush()
            item = self._settled_item(item)
        elif self._must_wait(item):
            self._flush()
        self._open_request().items.append(item)

    def _must_wait(self, item: nodes.Item) -> bool:
        """Whether the items before it must be done with before it is worked out."""
        if any(isinstance(each, nodes.Service) for each in walk(item.request.operands)):
            return True
        request = self._request
        return bool(request and request.transfer.reading and self._depends(item, request.items))

    def _depends(self, item: nodes.Item, earlier: Sequence[nodes.Item]) -> bool:
        """Whether the item's place may turn on what the others read, or theirs on it."""

        def deciding(each: nodes.Item) -> set[Variable]:
            counts = (n.array for n in each.request.operands if isinstance(n, nodes.Count))
            bounds = (
                d.upper
                for a in counts
                if isinstance(a.type, types.Array)
                for d in a.type.dimensions
            )
            parts = [
                each.subject,
                *each.request.operands[1:],
                *(b for b in bounds if not isinstance(b, int)),
            ]
            return named_in(parts) - target(each)

        def target(each: nodes.Item) -> set[Variable]:
            subject = each.subject.first if isinstance(each.subject, nodes.Span) else each.subject
            return set(filter(None, [variable_of(subject)]))

        return any(
            self.survey.clash(target(a), deciding(b))
            for other in earlier
            for a, b in ((item, other), (other, item))
        )

    def _settled_item(self, item: nodes.Item) -> nodes.Item:
        subject, given = item.subject, item.request.operands
        operands = self.in_order(given)
        places = {
            old.place if isinstance(old, nodes.Address) else old: (
                new.place if isinstance(new, nodes.Address) else new
            )
            for old, new in zip(given, operands, strict=True)
        }
        if isinstance(subject, nodes.Span):
            first, last = places[subject.first], places[subject.last]
            assert isinstance(first, nodes.Place) and isinstance(last, nodes.Place)
            subject = replace(subject, first=first, last=last)
        else:
            subject = places[subject] if subject in places else self.settled(subject)
        return nodes.Item(item.at, subject, replace(item.request, operands=operands))

    def _flush(self) -> None:
        request, self._request = self._request, None
        if request is None:
            return
        self.add(request)
        exits = request.transfer.exits
        request.exits = [self._label(label) for _, label in exits]
        for (status, _), target in zip(exits, request.exits, strict=True):
            test = steps.Failed(request, status if len(exits) > 1 else None)
            self._go(target, following := Node(), test=test)
            self._place(following)


def _with_one_subject(item: nodes.Item) -> nodes.Item:
    """The subject becomes the very node that the request holds, of which it may be only a twin."""
    subject, operands = item.subject, item.request.operands
    addressed = [each.place for each in operands if isinstance(each, nodes.Address)]
    if isinstance(subject, nodes.Span):
        return replace(item, subject=replace(subject, first=addressed[-2], last=addressed[-1]))
    twins = (
        each
        for each in (*addressed, *operands)
        if type(each) is type(subject) and each.type is subject.type
    )
    is_stored = item.request.type is not types.NOTHING
    return item if is_stored else replace(item, subject=next(twins, subject))


def _label_values(survey: Survey, routine: nodes.Routine) -> list[nodes.LabelValue]:
    """One for each label of the routine that may be stored."""
    written = (each for parts in survey.nodes.values() for each in parts)
    preset = (word for initial in survey.program.initials for word in initial.words)
    values = (each for each in (*written, *preset) if isinstance(each, nodes.LabelValue))
    return [*{each.label: each for each in values if each.label.owner is routine}.values()]
