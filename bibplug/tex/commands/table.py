"""The table in which each module of commands collects its own."""

from collections.abc import Callable

from bibplug.tex.machine import Action, Command, Meaning


class Table(dict[str, Meaning]):
    """Meanings by token, with decorators that add a function under one or more names."""

    def add(self, names: str, meaning: Meaning) -> None:
        self.update({f"\\{name}": meaning for name in names.split()})

    def command(self, names: str, *, expandable: bool = False) -> Callable[[Action], Action]:
        def register(action: Action) -> Action:
            self.add(names, Command(action, expandable))
            return action

        return register

    def expandable(self, names: str) -> Callable[[Action], Action]:
        return self.command(names, expandable=True)
