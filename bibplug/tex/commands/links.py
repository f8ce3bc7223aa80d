r"""``\url``, ``\href``, ``\doi`` and their kin, which take an address verbatim."""

from bibplug.patterns import lazy
from bibplug.richtext import Font
from bibplug.tex.addresses import link_url
from bibplug.tex.commands.table import Table
from bibplug.tex.machine import Command, Machine, Meaning
from bibplug.tex.meanings import Macro, Symbol
from bibplug.tex.output import NO_LINK, Case, Target, is_linked, with_mark, without
from bibplug.tex.tokens import BREAK, TIE, protect, restore

LATEX = Table()
PACKAGES = Table()

# How people escape the characters of an address, although they need not.
_ESCAPES = {f"\\{character}": character for character in "_%&#$~^"}
_ESCAPES |= {"\\{": protect("{"), "\\}": protect("}"), "\\sim": "~", "\\backslash": protect("\\")}
_ESCAPES |= dict.fromkeys(("\\relax", "\\protect", "\\ ", "\\linebreak", "\\break", "\\newline", "\\\\"), "")
# Marks what an escape gave, so that the braces or dollars put around it go too.
_ESCAPED = "\x04"
_WRAPPED = lazy(rf"([{{$])({_ESCAPED}[^{{}}$]?)[}}$]|\{{\}}")


def read_address(machine: Machine) -> str:
    """The next argument as typed, but for escapes and the input's own macros."""
    tokens = machine.argument()
    parts = []
    with machine.reading(tokens):
        while machine.stack:
            token = machine.stack.pop()
            if token[0] != "\\":
                parts.append(token)
            elif (text := _escape(machine, token)) is not None:
                parts.append(_ESCAPED + text)
            elif not machine.expand(token):
                parts.append(token)
    address = "".join(parts).strip()
    if "{" in address or "$" in address:
        for _ in range(2):  # As in {$\sim$}.
            address = _WRAPPED.sub(lambda match: match[2] or "", address)
    if address[:1] == "{" and address[-1:] == "}":
        address = address.strip("{}")
    return restore(address.replace(_ESCAPED, ""))


def _escape(machine: Machine, token: str) -> str | None:
    if token in _ESCAPES:
        return _ESCAPES[token]
    meaning = machine.meaning(token)
    # \o and \l are more likely the start of a Windows path's next folder than letters.
    if isinstance(meaning, Symbol) and not meaning.text.isalpha():
        return meaning.text.strip(BREAK + TIE)
    return None


def _write_address(machine: Machine, address: str, target: Target) -> None:
    style = without(machine.out.style, Case.UPPER, Case.LOWER)
    machine.out.write(protect(address), with_mark(style, target))


@LATEX.command("url")
def _url(machine: Machine) -> None:
    address = read_address(machine).replace(" ", "")
    _write_address(machine, address, Target(link_url(address)))


@LATEX.command("Url")
def _url_in_group(machine: Machine) -> None:
    r"""The url package's back end, which closes the group that its caller opened."""
    _url(machine)
    machine.close_group()


@LATEX.command("nolinkurl")
def _nolinkurl(machine: Machine) -> None:
    _write_address(machine, read_address(machine), NO_LINK)


@LATEX.command("path")
def _path(machine: Machine) -> None:
    path, style = read_address(machine), machine.out.style
    if is_linked(style) or "://" in path[:8]:
        _write_address(machine, path, Target(link_url(path)))
    else:
        machine.out.write(protect(path), with_mark(without(style, Case.UPPER, Case.LOWER), Font.CODE))


def _link_next_argument(machine: Machine, address: str) -> None:
    style = machine.out.style
    if url := link_url(address):
        style = with_mark(style, Target(url))
    machine.styled_argument(style)


@LATEX.command("href")
def _href(machine: Machine) -> None:
    machine.optional()
    _link_next_argument(machine, read_address(machine))


@LATEX.command("@@startlink")
def _start_link(machine: Machine) -> None:
    """Styles that descend from REVTeX's would otherwise make their links with pdfTeX's primitives."""
    if url := link_url(read_address(machine)):
        machine.out.set_style(with_mark(machine.out.style, Target(url)))


@LATEX.command("@@endlink")
def _end_link(machine: Machine) -> None:
    machine.out.set_style(tuple([mark for mark in machine.out.style if not isinstance(mark, Target)]))


@LATEX.command("urldef")
def _urldef(machine: Machine) -> None:
    name, command = "".join(machine.argument()).strip(), machine.argument()
    if name[:1] == "\\":
        machine.define(name, Macro((*command, "{", *machine.argument(), "}")))


@PACKAGES.command("doi")
def _doi(machine: Machine) -> None:
    machine.push(["\\doitext", "\\url", "{", *machine.argument(), "}"])


_LINKING = ("\\url", "\\href", "\\Url", "\\doi")


def keeping_links(token: str, meaning: Meaning) -> Meaning:
    r"""What to define the token as. A ``\url``, ``\href`` or ``\doi`` of the input's own prints what it likes, but it
    still gets its address verbatim, and what it prints is still a link."""
    if token not in ("\\url", "\\href", "\\doi"):
        return meaning
    links_itself = isinstance(meaning, Macro) and any(part in _LINKING for part in meaning.body)
    count = 2 if token == "\\href" else 1
    if isinstance(meaning, Macro) and meaning.parameters not in ((), ((),) * count):
        return meaning

    def link(machine: Machine) -> None:
        address = read_address(machine)
        arguments = ["{", protect(address) or BREAK, "}"]
        if count == 2:
            arguments += ["{", *machine.argument(), "}"]
        machine.push(["{", f"{token} itself", *arguments, "}"])
        _link_next_argument(machine, "" if links_itself else address)
        machine.define(f"{token} itself", meaning)

    return Command(link)
