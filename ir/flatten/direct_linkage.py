"""Static calls in which every argument is an address, and a routine returns straight to its caller.

A call leaves nothing to be done after it, so a program that saves a routine's return cell can make
it call itself. All values come back in one cell, as in an accumulator.
"""

from ir.flatten.static_linkage import StaticLinkage
from ir.nodes import Expr, Load
from ir.raised import nodes
from ir.raised.nodes import Entry, Expression, Variable


class DirectLinkage(StaticLinkage):
    def slot(self, variable: Variable) -> Expr:
        entries = variable.owner.entries if variable.owner else ()
        if entries and variable is entries[0].result:
            return self._shared_result()
        return super().slot(variable)

    def call(self, call: nodes.Call) -> Expression:
        code, callee = self.code, call.callee
        addresses = [self._address_of(each) for each in reversed(call.arguments)][::-1]
        if not isinstance(callee, Entry):
            for number, address in enumerate(addresses):
                code.store(code.link, self._list_cell(number), address)
            name = callee.name if isinstance(callee, Variable) else "call"
            self._transfer(None, name, self.word(callee))
        else:
            if callee.routine in (code.routine, code.routine.parent):
                # The arguments may be its own parameters, in another order.
                addresses = [*map(code.let, addresses)]
            for parameter, address in zip(callee.parameters, addresses, strict=False):
                code.store(code.link, self.slot(parameter), address)
            self._transfer(callee.routine, callee.name, code.label(callee))
        # No place, so that as an argument it is copied out of the next call's way.
        result = self._at(self._shared_result(), call.type)
        return nodes.Operation(call.type, nodes.Operator.REINTERPRET, (result,))

    def finish(self) -> None:
        """A stub hands on the arguments and the return point, and is then done."""
        code = self.code
        for entry, (label, origin) in self._stubs.items():
            code.routine = nodes.Routine(label.name)
            code.begin(nodes.Origin(origin.cards, resumed=True))
            code.place(label)
            for number, parameter in enumerate(entry.parameters):
                code.store(
                    code.link, self.slot(parameter), Load(code.link, self._list_cell(number))
                )
            back = Load(code.link, self.return_cell(None))
            code.store(code.link, self.return_cell(entry.routine), back)
            code.jump(code.label(entry))
            code.end_routine(label.name)
