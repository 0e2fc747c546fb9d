"""Writes one entry of a routine as a `def`."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ir.raised import nodes, types
from ir.raised.nodes import Constant, Expression, Operation, Operator, Variable
from transpile.plain import steps
from transpile.plain.arguments import is_alike
from transpile.plain.expressions import RELATION, Code, connected
from transpile.plain.flow import Flow
from transpile.plain.graph import Flag, SetFlag, Test
from transpile.plain.integers import host_counters
from transpile.plain.names import dedented, docstring, identifier
from transpile.plain.nesting import nest
from transpile.plain.places import Context
from transpile.plain.refusals import NotPlainError
from transpile.plain.survey import is_value
from transpile.plain.transfers import Transfers, Verbs
from transpile.plain.tree import END, If, Loop, Tree
from transpile.plain.wrapping import INDENT, wrapped


class Line(NamedTuple):
    text: str
    card: int = 0
    """The serial number of the card that it came from."""


class Definition(Transfers):
    def __init__(self, context: Context, verbs: Verbs, flow: Flow) -> None:
        super().__init__(context, flow.entry)
        self.verbs, self._flow, self._routine = verbs, flow, flow.routine
        self._liveness = self.homes.live[flow.entry]
        self._is_main = flow.entry is self.survey.program.main
        self._given = [*flow.entry.parameters, *self.homes.lifted[flow.routine]]
        self._frame = context.records.records.get(flow.routine) if flow.routine.is_stacked else None
        self._at = flow.routine.body[0].at
        self._labels: dict[object, str] = {}
        signed = self.vocabulary.machine.integers.signed
        if self.vocabulary.has_word_integers:
            named = self.homes.used[flow.routine] - {*self._given, flow.entry.result}
            plain = {
                v for v in named if self.homes.is_local(v) and isinstance(v.type, types.Integer)
            }
            preset = self._liveness.at_entry & context.records.initials.keys()
            lent = {v for each in self.homes.lifted.values() for v in each}
            # A count in a decrement soon wraps, so only the variable of a loop may be Python's.
            is_short = bool(self.vocabulary.machine.integers.layout.turn)
            self.host_counters = host_counters(
                self._liveness, plain - preset - lent - self.homes.saved, signed, is_short
            )

    def lines(self) -> list[Line]:
        try:
            self._drop_idle_steps()
            self.nested = nest(self._flow.start)
            body = self._block(self.nested.tree, INDENT, is_last=True)
            head = [*self._head()]
        except NotPlainError as refusal:
            raise refusal.at(self._routine, self._at.cards) from None
        name, parameters = self.context.routines[self.entry], ", ".join(map(self.name, self._given))
        first = self._routine.body[0].at.cards[0].serial
        remarks = [
            f"# {', '.join(map(identifier, names)) + ': ' if names and not number else ''}{text}"
            for names, comments in self._routine.remarks
            for number, text in enumerate(dedented(comments))
        ]
        opening = [
            INDENT + each if each else "" for each in (*docstring(self._routine.comments), *remarks)
        ]
        heading = wrapped(f"def {name}({parameters}):", "")
        start = [line for text in head for line in wrapped(text, INDENT)]
        if not (start or _has_code(body)):
            body.append(Line(INDENT + "pass"))
        return [
            *(Line(text, first) for text in heading),
            *map(Line, opening),
            *(Line(text, first) for text in start),
            *body,
        ]

    def _drop_idle_steps(self) -> None:
        for node in self._liveness.nodes:
            for step in [
                each for each in node.code if isinstance(each, steps.Turn | steps.EndCount)
            ]:
                is_needed = (
                    self._counts_in_words(step.counter)
                    if isinstance(step, steps.Turn)
                    else self._leaves_a_value(step.counter)
                )
                if is_needed:
                    node.size += 1
                else:
                    node.code = [each for each in node.code if each is not step]

    # What a call does first.

    def _head(self) -> Iterator[str]:
        homes, vocabulary = self.homes, self.vocabulary
        shapes = [text for each in self.entry.parameters if (text := self._shaping(each))]
        if self._frame:
            yield f"frame = {vocabulary.word('push')}({self._frame.name})"
        for each in self.entry.parameters:
            if each in homes.stored and not self.hosted and isinstance(each.type, types.Array):
                self.aliased.pop(each, None)
                yield f"{self.name(each)} = {self.name(each)}.copy()"
            elif each in homes.stored:
                yield f"{self.field(each)} = {self.name(each)}"
        for each in self.aliased:
            between, turned = (
                "at." * is_value(each.type),
                not self.hosted and vocabulary.by_columns(each.type),
            )
            yield f"{self.name(each)} = {self.field(each, between)}{'.T' * turned}"
        unset = self._liveness.at_entry - set(self._given)
        values: dict[str, list[str]] = {}
        for each in sorted(filter(homes.is_local, unset), key=self.name):
            values.setdefault(self._first_value(each), []).append(self.name(each))
        for value, names in values.items():
            yield from (" = ".join([*names[at : at + 6], value]) for at in range(0, len(names), 6))
        yield from shapes

    def _shaping(self, parameter: Variable) -> str | None:
        type_, vocabulary = parameter.type, self.vocabulary
        if not (isinstance(type_, types.Array) and vocabulary.by_columns(type_)):
            return None
        *leading, _ = type_.dimensions
        if len(leading) > 2:
            vocabulary.require_machine("an argument has more than three subscripts")
        extents = (
            str(d.upper - d.lower + 1)
            if isinstance(d.upper, int)
            else self.plus(d.upper, 1 - d.lower)
            for d in leading
        )
        function = vocabulary.word("shaped3" if len(leading) == 2 and not self.hosted else "shaped")
        return f"{self.name(parameter)} = {function}({', '.join([self.name(parameter), *extents])})"

    def _first_value(self, variable: Variable) -> str:
        type_, initials = variable.type, self.context.records.initials.get(variable)
        if variable in self.homes.saved:
            return self.field(variable)
        if isinstance(type_, types.Set):
            return self.exact(nodes.Members(type_, (), ()))
        (value,) = self.values_of(
            type_,
            initials[-1].words if initials else (0, 0)[: 1 + isinstance(type_, types.Complex)],
        )
        return self.exact(value, variable)

    def values_of(self, type_: types.Type, words: Sequence[object]) -> list[Expression]:
        if isinstance(type_, types.Complex):
            parts = self.values_of(type_.part, words)
            pairs = zip(parts[::2], parts[1::2], strict=True)
            return [Operation(type_, Operator.COMPLEX, pair) for pair in pairs]
        return [
            each if isinstance(each, Expression) else Constant(type_, int(str(each)))
            for each in words
        ]

    # The tree.

    def _block(self, tree: Tree, indent: str, is_last: bool = False) -> list[Line]:
        lines: list[Line] = []
        code = self._returning_at_once([each for each in tree if each is not END])
        for each in code:
            ends = is_last and each is code[-1]
            if isinstance(each, If):
                lines += self._if(each, indent, "if")
            elif isinstance(each, Loop):
                lines += self._loop(each, indent)
            elif isinstance(each, steps.Comment):
                lines += (Line(f"{indent}# {text}".rstrip()) for text in dedented(each.lines))
            else:
                self._at = each.at if isinstance(each, steps.Step) else self._at
                texts = [*self._statements(each)]
                lines += (
                    line
                    for text in texts[: -1 if ends and texts[-1:] == ["return"] else None]
                    for line in self._lines(text, indent)
                )
        return lines

    def _returning_at_once(self, code: Tree) -> Tree:
        """`result = x` and then `return result` is `return x`."""
        match code[-2:]:
            case [steps.Store() as store, steps.Leave(value=None) as leave] if (
                (
                    store.target is self.entry.result
                    and self.homes.is_local(self.entry.result)
                    and self.entry.result not in self.homes.saved
                )
                and not self._frame
                and store.value.type is store.target.type
            ):
                return [*code[:-2], steps.Leave(store.at, store.value, leave.exit)]
        return code

    def _lines(self, text: str, indent: str) -> list[Line]:
        return [
            Line(each, self._at.cards[0].serial if self._at.cards else 0)
            for each in wrapped(text, indent)
        ]

    def _suite(self, tree: Tree, indent: str) -> list[Line]:
        lines = self._block(tree, indent + INDENT)
        return lines if _has_code(lines) else [*lines, Line(f"{indent}{INDENT}pass")]

    def _if(self, statement: If, indent: str, word: str) -> list[Line]:
        lines = self._lines(f"{word} {self._test(statement.test).text}:", indent)
        lines += self._suite(statement.then, indent)
        match [each for each in statement.otherwise if type(each) is not steps.Step]:
            case [If() as only]:
                lines += self._if(only, indent, "elif")
            case [_, *_]:
                lines += [Line(f"{indent}else:"), *self._suite(statement.otherwise, indent)]
        return lines

    def _loop(self, loop: Loop, indent: str) -> list[Line]:
        if loop.counted:
            head = self._for(loop.test)
        else:
            head = f"while {self._test(loop.test).text if loop.test else True}:"
        lines = [*self._lines(head, indent), *self._suite(loop.body, indent)]
        if _has_code(otherwise := self._block(loop.otherwise, indent + INDENT)):
            return [*lines, Line(f"{indent}else:"), *otherwise]
        return lines

    def _test(self, test: Test, holds: bool = True) -> Code:
        match test:
            case ("not", inner):
                return self._test(inner, not holds)
            case ("and" | "or" as word, a, b):
                return connected(
                    [self._test(a, holds), self._test(b, holds)], (word == "and") == holds
                )
            case ("is", variable, value):
                return Code(f"{self._flag(variable)} {'==' if holds else '!='} {value}", RELATION)
            case steps.Condition():
                self._at = test.at
                return self.condition(test.value, holds)
            case steps.Failed(status=status):
                text = f"{self.verb_of(test.request)[0].name}.failed()" + (
                    f" == {status}" if status else ""
                )
            case _:
                text = self._flag(test)
        return Code(text if holds else f"not {text}", RELATION - 1)

    def _flag(self, flag: Flag | str) -> str:
        if flag not in self._labels:
            label = "" if isinstance(flag, str) else flag.target.name
            label = label.removeprefix("L") if label[1:].isdigit() else label.removeprefix("label_")
            wanted = (
                flag
                if isinstance(flag, str)
                else identifier(f"to_{label}")
                if label
                else "skipping"
            )
            self._labels[flag] = self.scope.fresh(
                wanted, (identifier(v.name) for v in self.homes.used[self._routine])
            )
        return self._labels[flag]

    # Counted loops.

    def _counts_in_words(self, counter: steps.Counter) -> bool:
        """Whether the variable is a local that must hold a word, which `range` does not give."""
        variable = counter.loop.variable
        is_word = self.vocabulary.has_word_integers and variable not in self.host_counters
        return is_word and self.homes.is_local(variable)

    def _leaves_a_value(self, counter: steps.Counter) -> bool:
        counting = counter.loop.counting
        return counter.is_read_after and not (counting.tests == "last" and counting.keeps_last)

    def _helper(self, counter: steps.Counter, role: str) -> str:
        if (counter, role) not in self._labels:
            self._labels[counter, role] = self.scope.fresh(
                f"{self.name(counter.loop.variable)}_{role}"
            )
        return self._labels[counter, role]

    def _range(self, loop: nodes.For) -> str:
        first, step = self.plus(loop.first, 0), self.plus(loop.step, 0)
        stepping = [step] * (step != "1")
        limits = (loop.first, loop.last, loop.step)
        numbers = [self.whole(each) for each in limits if isinstance(each, Constant)]
        runs = len(numbers) == 3 and numbers[0] <= numbers[1] and numbers[2] > 0
        if loop.counting.tests == "last" and not runs:
            given = ", ".join([first, self.plus(loop.last, 0), *stepping])
            return f"{self.vocabulary.word('do')}({given})"
        beyond = self.plus(loop.last, -1 if loop.descends else 1)
        return (
            f"range({', '.join([first] * (first != '0' or bool(stepping)) + [beyond, *stepping])})"
        )

    def _for(self, counter: steps.Counter) -> str:
        self._at, variable = counter.loop.at, counter.loop.variable
        target = (
            self._helper(counter, "turn")
            if self._counts_in_words(counter)
            else self.place(variable)
        )
        return f"for {target} in {self._range(counter.loop)}:"

    def _value_after(self, loop: nodes.For) -> str:
        first, step = self.plus(loop.first, 0), self.plus(loop.step, 0)
        if step not in ("1", "-1"):
            turns = f"len({self._range(loop)})"
            turns = f"max({turns} - 1, 0)" if loop.counting.keeps_last else turns
            return f"{first} + {turns} * {step}"
        beyond = self.plus(loop.last, 0 if loop.counting.keeps_last else int(step))
        if all(each.lstrip("-").isdigit() for each in (first, beyond)):
            return str((min if loop.descends else max)(int(first), int(beyond)))
        ends = (
            f"int({each})" if self.vocabulary.has_word_integers and not each.isdigit() else each
            for each in (first, beyond)
        )
        return f"{'min' if loop.descends else 'max'}({', '.join(ends)})"

    def _counting(self, step: steps.CountStep) -> Iterator[str]:
        counter, loop = step.counter, step.counter.loop
        tests_last, variable = loop.counting.tests == "last", self.place(loop.variable)
        if isinstance(step, steps.BeginCount):
            if counter.is_read_after and not (counter.steady or tests_last):
                yield f"{self._helper(counter, 'after')} = {self._value_after(loop)}"
            return
        if isinstance(step, steps.Turn):
            value = self._helper(counter, "turn")
        elif tests_last:
            value = f"{variable} + {self.plus(loop.step, 0)}"
        else:
            value = self._value_after(loop) if counter.steady else self._helper(counter, "after")
        if self._counts_in_words(counter):
            value = f"{self.vocabulary.integer()}({value})"
        yield f"{variable} = {value}"

    # Statements.

    def _statements(self, step: object) -> Iterator[str]:
        match step:
            case str():
                yield step
            case SetFlag():
                yield f"{self._flag(step.variable)} = {step.value}"
            case steps.Store():
                yield self._store(step)
            case steps.Invoke():
                yield from self._invoke(step)
            case steps.Evaluate():
                yield self.value(step.value).text
            case steps.Free():
                yield f"{self.vocabulary.word('dispose')}({self.exact(step.pointer)})"
            case steps.Request():
                yield self.request(step)
            case steps.CountStep():
                yield from self._counting(step)
            case steps.Leave():
                yield from self._leave(step)
            case steps.Halt() if self._is_main:
                yield "return"
            case steps.Halt() | steps.NoSuchLabel() if self.hosted:
                ending = "stop" if isinstance(step, steps.Halt) else "no_such_label"
                yield f"raise {self.vocabulary.word(ending)}()"
            case steps.Halt() | steps.NoSuchLabel():
                what = "reached a STOP" if isinstance(step, steps.Halt) else "has no such label"
                yield f'raise RuntimeError("{self.context.routines[self.entry]} {what}")'

    def _store(self, step: steps.Store) -> str:
        target, value = step.target, step.value
        if step.binds:
            assert isinstance(target, Variable) and isinstance(value, nodes.Place)
            return f"{self.name(target)} = {self.reference(value)}"
        if not is_value(target.type):
            if not isinstance(target.type, types.Array):
                self.vocabulary.require_machine("a record is assigned whole")
            whole = isinstance(target, Variable) or not self.hosted
            return f"{self.place(target)}{'[:]' * whole} = {self.exact(value)}"
        is_local = isinstance(target, Variable) and self.homes.is_local(target)
        # A store converts a bare number, and keeps an integer's low bits, by itself.
        text = self.exact(value, target) if is_local else self.value(value).text
        narrows = (
            isinstance(target.type, types.Integer)
            and target.type.size < self.vocabulary.machine.word.size
        )
        if (
            is_local
            and narrows
            and isinstance(target.type, types.Scalar)
            and not (isinstance(value, nodes.Place) and value.type is target.type)
        ):
            fits = isinstance(value, Constant) and abs(value.word) < 1 << 8 * target.type.size - 1
            text = (
                text
                if fits
                else f"{self.vocabulary.wrapper(target.type)}({self.value(value).text})"
            )
        return f"{self.place(target)} = {text}"

    def _invoke(self, step: steps.Invoke) -> Iterator[str]:
        call, callee = step.call, step.call.callee
        entries, code = self.survey.entries_of(call), self.call(call)
        gives = {each.result is not None for each in entries} or {call.type is not types.NOTHING}
        if len(gives) > 1:
            raise NotPlainError("one call may reach a function or a subroutine")
        lifted = self.homes.lifted_back(callee.routine) if isinstance(callee, nodes.Entry) else []
        returned = [each and self.first_of(each) for each in step.returned]
        places = [*[step.result] * gives.pop(), *returned, *lifted, *[step.exit] * bool(step.exit)]
        targets = [self.place(each) if isinstance(each, nodes.Place) else "_" for each in places]
        yield code.text if set(targets) <= {"_"} else f"{', '.join(targets)} = {code.text}"
        if step.result:
            held = Code(self.place(step.result))
            if (taken := self.result_of(call, held)) != held:
                yield f"{held.text} = {taken.text}"

    def _leave(self, step: steps.Leave) -> Iterator[str]:
        entry, homes, values = self.entry, self.homes, []
        if entry.result and step.value:
            value = step.value
            if not is_alike(value.type, entry.result.type):
                value = Operation(entry.result.type, Operator.REINTERPRET, (value,))
            is_kept = entry.result in homes.stored or entry.result in homes.saved
            if is_kept:
                yield self._store(steps.Store(step.at, entry.result, value))
            values.append(self.exact(entry.result if is_kept else value))
        elif entry.result:
            values.append(self.exact(entry.result))
        values += map(self.exact, (*homes.returned_by(entry), *homes.lifted_back(self._routine)))
        if self.survey.linkage(entry).has_exits:
            values.append(self.exact(step.exit) if step.exit else "0")
        if saved := homes.saved_by(entry):
            yield f"{', '.join(map(self.field, saved))} = {', '.join(map(self.name, saved))}"
        if self._frame:
            yield f"{self.vocabulary.word('pop')}(frame)"
        yield f"return {', '.join(values)}".rstrip()


def _has_code(lines: Sequence[Line]) -> bool:
    return any(not each.text.lstrip().startswith("#") for each in lines)
