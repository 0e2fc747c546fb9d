"""How a system offers to do the work of several services in one call."""

from collections.abc import Sequence
from typing import Protocol, runtime_checkable

DONE, DECLINED = 0, 1


@runtime_checkable
class HasShortcuts(Protocol):
    def shortcut(self, services: Sequence[str]) -> str | None:
        """The service, if any, that stands for these when they are called one after another.

        It takes all their arguments, so none of them may store anything. It either does exactly
        what they would and returns `DONE`, or does nothing and returns `DECLINED`.
        """
