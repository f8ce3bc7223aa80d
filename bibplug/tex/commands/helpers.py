"""Commands of our own, which keep the files in ``packages/`` short."""

from bibplug.tex.commands.conditionals import choose
from bibplug.tex.commands.expansion import push_text
from bibplug.tex.commands.table import Table
from bibplug.tex.machine import Machine

PACKAGES = Table()


def _is_blank(tokens: list[str]) -> bool:
    return not "".join(tokens).strip()


@PACKAGES.expandable("@ifblank")
def _if_blank(machine: Machine) -> None:
    r"""``\@ifblank{text}{if so}{if not}``"""
    choose(machine, _is_blank(machine.argument()))


@PACKAGES.expandable("@ifdigits")
def _if_digits(machine: Machine) -> None:
    r"""``\@ifdigits{text}{if so}{if not}``"""
    choose(machine, machine.word().isdecimal())


@PACKAGES.expandable("@ordinalsuffix")
def _ordinal_suffix(machine: Machine) -> None:
    """The st, nd, rd or th of a number, and nothing for any other text."""
    number = machine.word()
    if not number.isdecimal():
        return
    is_teen = number[-2:-1] == "1"
    suffix = {"1": "st", "2": "nd", "3": "rd"}.get(number[-1], "th")
    push_text(machine, "th" if is_teen else suffix)


@PACKAGES.command("@join")
def _join(machine: Machine) -> None:
    r"""``\@join{before}{between}{after}{{part}{part}...}`` leaves out blank parts, and everything if all are blank."""
    before, between, after, parts = (machine.argument() for _ in range(4))
    tokens: list[str] = []
    with machine.reading(parts):
        while machine.peek() == "{":
            if not _is_blank(part := machine.argument()):
                lead = ["\\unskip", *between] if tokens else before
                tokens += [*lead, "{", *part, "}"]
    machine.push([*tokens, *after] if tokens else [])
