"""Flattens statements: conditionals, loops, jumps, and input and output."""

from collections.abc import Callable, Sequence

from ir import nodes as flat
from ir.builder import binary, negation, service
from ir.flatten import heap
from ir.flatten.code import Code
from ir.flatten.integers import Value
from ir.flatten.kernels import kernel_of
from ir.flatten.values import Values
from ir.nodes import Const, Expr
from ir.raised import nodes, types
from ir.raised.nodes import Expression, Operation, Operator

Linkage = Callable[[Code, Callable[[nodes.Body], None]], Values]

_LONGEST_CHAIN = 8
"""A `Case` with more values than this is searched by halves."""

# By which of the negative, zero and positive branches share a label.
_SIGN_TESTS: dict[tuple[bool, ...], flat.Operator] = {
    (True, False, False): "<",
    (True, True, False): "<=",
    (False, True, False): "==",
    (True, False, True): "!=",
    (False, False, True): ">",
    (False, True, True): ">=",
}


class Statements:
    def __init__(self, code: Code, linkage: Linkage) -> None:
        self._code = code
        self.values = linkage(code, self.body)
        self._arithmetic = self.values.arithmetic
        self.defined: set[nodes.Routine] = set()
        self._loop_ends: list[flat.Label] = []
        self._broken_out_of: set[flat.Label] = set()
        self._transfer: nodes.Transfer | None = None
        self._following: nodes.Label | None = None
        """The label that control reaches by running on, to which no jump is needed."""

    def body(self, body: nodes.Body, following: nodes.Label | None = None) -> None:
        for index, statement in enumerate(body, 1):
            if index == len(body):
                self._following = following
            else:
                after = body[index]
                self._following = after.label if isinstance(after, nodes.Mark) else None
            if isinstance(statement, nodes.Define):
                self._define(statement)
            else:
                self._code.begin(statement.at)
                self._statement(statement)

    def _statement(self, statement: nodes.Statement) -> None:
        code, values = self._code, self.values
        match statement:
            case nodes.Assign():
                values.assign(statement.target, statement.value)
            case nodes.Mark():
                code.place(code.label(statement.label))
            case nodes.If():
                self._if(statement)
            case nodes.For():
                self._for(statement)
            case nodes.Perform():
                self._perform(statement.action)
            case nodes.Item():
                self._item(statement)
            case nodes.Transfer():
                self._whole_transfer(statement)
            case nodes.While():
                self._while(statement)
            case nodes.Repeat():
                self._repeat(statement)
            case nodes.ForEach():
                self._for_each(statement)
            case nodes.Case():
                self._case(statement)
            case nodes.Bind():
                address = values.address(statement.place)
                code.store(code.link, values.slot(statement.variable), address)
            case nodes.Dispose():
                assert code.program.heap
                heap.free(code, code.program.heap, values.word(statement.pointer))
            case nodes.Enter():
                values.enter(statement.entry)
            case _:
                self._jump(statement)

    def _perform(self, action: Expression) -> None:
        settled = self.values.settled(action)
        if not isinstance(action, nodes.Call):
            word = self.values.value(settled).parts[0]
            if not isinstance(word, Const):
                self._code.emit(flat.Evaluate(word))

    def _define(self, definition: nodes.Define) -> None:
        code, routine = self._code, definition.routine
        outer, passed_over, after = (
            code.routine,
            code.is_reached,
            flat.Label(f"past_{routine.name}"),
        )
        self.defined.add(routine)
        if passed_over:
            code.begin(definition.at)
            code.jump(after)
        code.routine = routine
        if code.origin is routine.body[0].at:
            # The card is the same, and the routine is another.
            code.begin(nodes.Origin(code.origin.cards, resumed=True))
            code.origin = routine.body[0].at
        self.body(routine.body)
        code.routine = outer
        if passed_over:
            code.begin(nodes.Origin(code.origin.cards, resumed=True))
            code.place(after)

    # Jumps.

    def _jump(self, statement: nodes.Statement) -> None:
        code, values = self._code, self.values
        match statement:
            case nodes.Jump():
                self._go_to(statement.label, self._following)
            case nodes.SignJump():
                self._sign_jump(statement)
            case nodes.IndexedJump():
                following, selector = self._following, code.let(values.word(statement.selector))
                for number, label in enumerate(statement.labels, 1):
                    if label is not following:
                        code.jump_if(binary("==", selector, number), code.label(label))
            case nodes.JumpTo():
                code.jump_to(values.word(statement.target))
            case nodes.Break():
                self._broken_out_of.add(self._loop_ends[-1])
                code.jump(self._loop_ends[-1])
            case nodes.Return():
                values.leave(statement)
            case nodes.Stop():
                code.halt()

    def _go_to(self, label: nodes.Label, following: nodes.Label | None) -> None:
        if label is not following:
            self.values.jump(label)

    def _sign_jump(self, jump: nodes.SignJump) -> None:
        code, values, labels, following = self._code, self.values, jump.labels, self._following
        value = values.settled(jump.value)
        if not (isinstance(value, Operation) and value.operator is Operator.SUBTRACT):
            sign = self._arithmetic.sign_of(values.value(value))
        elif jump.zero_on_overflow and isinstance(value.type, types.Integer):
            whole = code.let(binary("-", *map(values.word, value.operands)))
            wrapped = self._arithmetic.exact(Value(value.type, (whole,), 64))
            sign = flat.Choose(binary("==", wrapped, whole), whole, Const(0))
        else:
            sign = self._arithmetic.sign_of(*map(values.value, value.operands))
        *tested, last = sorted(dict.fromkeys(labels), key=lambda each: each is following)
        if len(tested) != 1:
            sign = code.let(sign)
        for label in tested:
            test = _SIGN_TESTS[tuple(each is label for each in labels)]
            code.jump_if(binary(test, sign, 0), code.label(label))
        self._go_to(last, following)

    # Conditionals.

    def _if(self, statement: nodes.If) -> None:
        code, values, following = self._code, self.values, self._following
        match statement.branches:
            case [nodes.Branch(body=[nodes.Jump(label=label) as jump]) as only] if (
                not statement.otherwise and jump.at is only.at and label.owner is code.routine
            ):
                return values.jump_if(only.condition, code.label(label))
        end = flat.Label("end_if")
        for branch in statement.branches:
            is_last = branch is statement.branches[-1] and not statement.otherwise
            skip = end if is_last else flat.Label("otherwise")
            code.begin(branch.at)
            values.jump_if(branch.condition, skip, when=False)
            self.body(branch.body, following if is_last else None)
            if not is_last:
                code.jump(end)
                code.place(skip)
        self.body(statement.otherwise, following)
        return code.join(end)

    def _case(self, case: nodes.Case) -> None:
        code, values, end = self._code, self.values, flat.Label("end_case")
        otherwise = flat.Label("case_else") if case.otherwise else end
        arms = [flat.Label(f"case_{each[0]}".replace("-", "minus_")) for each, _ in case.arms]
        targets = {n: arm for arm, (each, _) in zip(arms, case.arms, strict=True) for n in each}
        selector = values.settled(case.selector)
        if len(targets) > _LONGEST_CHAIN:
            selector = values.keep_value(selector, "selector")
        self._dispatch(values.word(selector), [(n, targets[n]) for n in sorted(targets)], otherwise)
        for arm, (_, body) in zip(arms, case.arms, strict=True):
            code.place(arm)
            self.body(body)
            code.jump(end)
        if case.otherwise:
            code.place(otherwise)
            self.body(case.otherwise)
        code.join(end)

    def _dispatch(
        self, selector: Expr, targets: Sequence[tuple[int, flat.Label]], otherwise: flat.Label
    ) -> None:
        code = self._code
        while len(targets) > _LONGEST_CHAIN:
            half, upper = len(targets) // 2, flat.Label("case_above")
            code.jump_if(binary(">=", selector, targets[half][0]), upper)
            self._dispatch(selector, targets[:half], otherwise)
            code.place(upper)
            targets = targets[half:]
        selector = code.let(selector)
        for value, arm in targets:
            code.jump_if(binary("==", selector, value), arm)
        code.jump(otherwise)

    # Loops.

    def _loop_body(self, body: nodes.Body, end: flat.Label) -> None:
        self._loop_ends.append(end)
        self.body(body)
        self._loop_ends.pop()

    def _while(self, loop: nodes.While) -> None:
        code, top, end = self._code, flat.Label("while"), flat.Label("end_while")
        code.place(top)
        self.values.jump_if(loop.condition, end, when=False)
        self._loop_body(loop.body, end)
        code.jump(top)
        code.place(end)

    def _repeat(self, loop: nodes.Repeat) -> None:
        code, top, end = self._code, flat.Label("repeat"), flat.Label("end_repeat")
        code.place(top)
        self._loop_body(loop.body, end)
        code.begin(loop.end)
        self.values.jump_if(loop.until, top, when=False)
        code.place(end)

    def _for(self, loop: nodes.For) -> None:
        code, values, variable, counting = self._code, self.values, loop.variable, loop.counting
        top, end = flat.Label(f"for_{variable.name}"), flat.Label(f"end_for_{variable.name}")
        goes_on: flat.Operator = ">=" if loop.descends else "<="
        first, last, step = loop.first, loop.last, loop.step
        if counting.rereads != "everything":
            first, last, step = values.in_order([first, last, step])
        start = None
        if counting.tests == "first and last":
            start = Value(first.type, (code.let(values.word(first)),))
        last, step = self._steady(loop, last, "last"), self._steady(loop, step, "step")

        def within_limit(count: Value) -> Expr:
            return self._arithmetic.compare(goes_on, count, values.value(values.settled(last)))

        if start:
            values.store(values.address(variable), start._replace(type=variable.type))
            if (entered := within_limit(start)) != Const(1):
                code.jump_unless(entered, end)
        else:
            values.assign(variable, first)
        code.place(top)
        if counting.tests == "first":
            code.jump_if(negation(within_limit(values.value(variable))), end)
        self._loop_body(loop.body, end)
        code.resume(loop.at)
        self._count(loop, values.settled(step), within_limit, top, end)
        if kernel := kernel_of(loop, last, values):
            code.kernels[top] = kernel
        if counting.tests != "last" or counting.keeps_last or end in self._broken_out_of:
            code.place(end)

    def _steady(self, loop: nodes.For, limit: Expression, role: str) -> Expression:
        """A limit or a step, in a temporary unless it is to be evaluated at each turn."""
        rereads = loop.counting.rereads
        plain = isinstance(limit, nodes.Variable) and limit is not loop.variable
        # The value of a call is in a variable too, but only until the next call.
        plain = plain and limit in (loop.last, loop.step)
        if isinstance(limit, nodes.Constant) or rereads == "everything":
            return limit
        if plain and rereads == "variables":
            return limit
        return self.values.keep_value(limit, f"{loop.variable.name}_{role}")

    def _count(
        self,
        loop: nodes.For,
        step: Expression,
        within_limit: Callable[[Value], Expr],
        top: flat.Label,
        end: flat.Label,
    ) -> None:
        code, values, variable, counting = self._code, self.values, loop.variable, loop.counting
        type_, address = variable.type, values.address(variable)
        operands = values.value(variable), values.value(step)
        (stepped,) = self._arithmetic.call(type_, Operator.ADD, *operands).parts
        # A byte is tested before it is stored, so that a loop over all the characters ends.
        tests_stored = counting.tests == "first" or (counting.wraps and type_.size > 1)
        count = Value(type_, (stepped if tests_stored else code.let(stepped),))
        if counting.keeps_last:
            code.jump_unless(within_limit(count), end)
        values.store(address, count)
        if counting.keeps_last or counting.tests == "first":
            code.jump(top)
        else:
            code.jump_if(within_limit(values.load(type_, address) if tests_stored else count), top)

    def _for_each(self, loop: nodes.ForEach) -> None:
        """A word remembers which value is next, so the loop can be left and entered again."""
        code, body, end = self._code, flat.Label("for_each"), flat.Label("end_for_each")
        resume = code.cell(loop, "next_value")
        for number, value in enumerate(loop.values, 1):
            last = number == len(loop.values)
            following = end if last else flat.Label(f"value_{number + 1}")
            self.values.assign(loop.variable, value)
            code.store(code.link, resume, code.entry(following))
            if not last:
                code.jump(body)
                code.place(following)
        code.place(body)
        self._loop_body(loop.body, end)
        code.resume(loop.at)
        code.jump_to(flat.Load(code.link, resume))
        code.place(end)

    # Input and output.

    def _whole_transfer(self, transfer: nodes.Transfer) -> None:
        self._transfer = transfer
        if transfer.begin:
            self._request(transfer.begin)
        self.body(transfer.items)
        if transfer.end:
            self._request(transfer.end)
        self._transfer = None

    def _item(self, item: nodes.Item) -> None:
        if item.request.type is types.NOTHING:
            self._request(item.request)
        else:
            assert isinstance(item.subject, nodes.Place)
            self.values.assign(item.subject, item.request)

    def _request(self, request: nodes.Service) -> None:
        values, operands = self.values, self.values.in_order(request.operands)
        if not any(isinstance(each.type, types.Complex) for each in operands):
            return self._ask(service(request.name, *map(values.word, operands)))
        *before, number = operands
        number = number if isinstance(number, nodes.Place) else values.keep_value(number, "item")
        for part in (0, 1):
            self._ask(
                service(request.name, *map(values.word, before), values.value(number).parts[part])
            )
        return None

    def _ask(self, call: Expr) -> None:
        code, transfer = self._code, self._transfer
        if transfer and transfer.diverts:
            label = code.let(call)
            with code.only_if(label):
                code.jump_to(label)
        elif transfer and transfer.exits:
            *early, (_, last) = transfer.exits
            answer = code.let(call) if early else call
            for status, target in early:
                code.jump_if(binary("==", answer, status), code.label(target))
            code.jump_if(answer, code.label(last))
        else:
            code.emit(flat.Evaluate(call))
