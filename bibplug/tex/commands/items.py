"""The commands that start an item, and those that cite one."""

from bibplug.richtext import Cite
from bibplug.tex.commands.table import Table
from bibplug.tex.labels import author_year, read_label
from bibplug.tex.machine import Command, Machine
from bibplug.tex.model import Item
from bibplug.tex.tokens import spell

LATEX = Table()
PACKAGES = Table()


def _start_item(machine: Machine, tokens: list[str]) -> str | None:
    """Start an item and give its key, unless this is inside a label or a formula."""
    if machine.is_capturing:
        return None
    machine.end_item()
    machine.item = Item(key := spell(tokens).strip(), ())
    return key


def _bracketed_label(machine: Machine) -> list[str]:
    """The label ends at the bracket before the key, even if a name has brackets or the style cut a group in half."""
    if not machine.take("["):
        return []
    tokens: list[str] = []
    depth = 0
    first_end = None  # Where it would end if its groups were closed
    while machine.stack:
        token = machine.stack.pop()
        if token == "]" and _group_follows(machine):
            if depth <= 0:
                return tokens
            if first_end is None:
                first_end = len(tokens)
        depth += (token == "{") - (token == "}")
        tokens.append(token)
    if first_end is None:
        machine.push(tokens)
        return []
    machine.push(tokens[first_end + 1 :])
    return tokens[:first_end]


def _group_follows(machine: Machine) -> bool:
    next_two = "".join(reversed(machine.stack[-2:]))
    return next_two.lstrip().startswith("{")


@LATEX.command("bibitem")
def _bibitem(machine: Machine) -> None:
    label = _bracketed_label(machine)
    key = _start_item(machine, machine.argument())
    if key is not None and label:
        machine.item = Item(key, (), *read_label(machine, label))


@PACKAGES.command("harvarditem chsitem")
def _harvarditem(machine: Machine) -> None:
    short, long, year = machine.optional(), machine.argument(), machine.argument()
    if (key := _start_item(machine, machine.argument())) is not None:
        machine.item = Item(key, (), author_year=author_year(machine, short or long, long, year))


@LATEX.command("endthebibliography")
def _end_list(machine: Machine) -> None:
    if not machine.is_capturing:
        machine.end_item()


@LATEX.command("item")
def _item(machine: Machine) -> None:
    """In a list inside an entry, it starts an element. Elsewhere, with a label, it is a heading between entries."""
    label = machine.optional()
    if not label:
        machine.push([" "])
    elif machine.numbers.values.get("environments"):
        machine.push([" ", "{", *label, "}", " "])
    else:
        _end_list(machine)


def _citation(form: str) -> Command:
    def cite(machine: Machine) -> None:
        machine.star()
        before, after = machine.optional(), machine.optional()
        if after is None:
            before, after = None, before
        keys = tuple(filter(None, map(str.strip, spell(machine.argument()).split(","))))
        if keys:
            note = machine.typeset(after) if after and not machine.is_capturing else ()
            if before:  # A Cite has no place for it, so it goes in front.
                machine.out.stretches += machine.typeset_output([*before, " "], machine.out.style).stretches
            machine.out.add(Cite(keys, form, note))

    return Command(cite)


LATEX.add("cite", _citation("p"))
PACKAGES.add("citep Citep shortcite fullcite parencite autocite footcite bibliographycite", _citation("p"))
PACKAGES.add("citet Citet citeN shortciteN citeasnoun citeA shortciteA fullciteA textcite citeonline", _citation("t"))
PACKAGES.add("citealp Citealp citealt Citealt citeNP shortciteNP fullciteNP", _citation("alp"))
PACKAGES.add("citeauthor Citeauthor citefullauthor citeANP shortciteANP citeauthorNP", _citation("author"))
PACKAGES.add("citeyear citeyearNP", _citation("year"))
PACKAGES.add("citeyearpar", _citation("yearpar"))
PACKAGES.add("citenum onlinecite citen", _citation("label"))
