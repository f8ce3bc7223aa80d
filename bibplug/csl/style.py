"""Reading a .csl file. A dependent style only names its parent, which we find so that Pandoc need not."""

import os
import re
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from bibplug.diagnostics import BibplugError, Code, Report
from bibplug.files import read_file
from bibplug.url_names import is_url, shown_source

#: Elements inside one another. Real styles reach about 20.
_DEPTH = 100
_FILE_NAME = re.compile(r"\w[\w.-]*")


class CslFile(NamedTuple):
    """A style that has rules of its own."""

    #: The path that was asked for, or what may be shown of the URL.
    name: str
    #: The XML, without namespaces. For a dependent style it is the parent's.
    root: Element
    #: The style's own language, or "". A dependent style's wins over its parent's.
    default_locale: str
    #: The local files that were read.
    paths: tuple[str, ...]


def load_style(
    name: str, base: str, report: Report, *, configured: bool = False, encoding: str | None = None
) -> CslFile:
    """The style at a URL, or at a path from ``base``. ``report`` hears if an old download had to do.

    Only a URL that is ``configured``, and not named by a page, may take ``${NAME}`` from the environment.
    ``encoding`` is that of a file which does not declare its own correctly.
    """
    if not is_url(name):
        source = _locate(name, base)
    elif configured:
        source = name
    else:
        source = _without_variables(name)
    sources = [source]
    root = _load(source, report, encoding)
    locale = root.get("default-locale", "")
    if root.find("citation") is None:
        sources.append(_parent(root, source))
        root = _load(sources[-1], report)
        locale = locale or root.get("default-locale", "")
    _check_rules(root, shown_source(sources[-1]))
    return CslFile(shown_source(source), root, locale, tuple(each for each in sources if not is_url(each)))


def _locate(name: str, base: str) -> str:
    path = os.path.normpath(os.path.join(base, os.path.expanduser(name)))
    if not os.path.lexists(path):
        message = f'cannot find the style "{os.path.basename(path)}": looked for {os.path.abspath(path)}'
        raise BibplugError(Code.STYLE_NOT_FOUND, message)
    return path


def _load(source: str, report: Report, encoding: str | None = None) -> Element:
    if not is_url(source):
        data = read_file(source, Code.STYLE_NOT_FOUND)
        return _parse(data.decode(encoding, "replace") if encoding else data, source)
    from bibplug.fetching.download import download
    from bibplug.fetching.model import Wanted

    wanted = Wanted("a CSL style", _is_style, Code.STYLE_NOT_FOUND)
    return _parse(download(source, wanted, report).data, shown_source(source))


def _is_style(data: bytes) -> bool:
    try:
        _parse(data, "")
    except BibplugError:
        return False
    return True


def _without_variables(url: str) -> str:
    return url.replace("$", "%24")


def _parent(root: Element, source: str) -> str:
    """The path of a dependent style's parent if it is beside it or one folder up, and otherwise its URL."""
    link = root.find("info/link[@rel='independent-parent']")
    if link is None:
        raise BibplugError(
            Code.STYLE_ERROR, "the style has no <citation>, and names no parent style", shown_source(source)
        )
    address = link.get("href", "").strip()
    name = re.split("[?#]", address)[0].rstrip("/").rpartition("/")[2].removesuffix(".csl")
    if not is_url(source) and _FILE_NAME.fullmatch(name):
        folder = os.path.dirname(os.path.abspath(source))
        for place in (folder, os.path.dirname(folder)):
            path = os.path.join(place, f"{name}.csl")
            if os.path.isfile(path) and not os.path.samefile(path, source):
                return path
    if not is_url(address):
        raise BibplugError(
            Code.STYLE_NOT_FOUND, f'cannot find the parent style "{address[:200]}"', shown_source(source)
        )
    # The repository's styles name their parents by identifiers that predate HTTPS.
    return re.sub(r"^http://(?=(?:www\.)?zotero\.org/)", "https://", _without_variables(address))


def _check_rules(root: Element, source: str) -> None:
    if root.find("citation/layout") is None:
        raise BibplugError(Code.STYLE_ERROR, "the style has no <citation> with a <layout>", source)
    calls = {}
    for macro in root.findall("macro"):
        calls[macro.get("name", "")] = [call.attrib["macro"] for call in macro.findall(".//*[@macro]")]
    try:
        TopologicalSorter(calls).prepare()
    except CycleError as error:
        raise BibplugError(Code.STYLE_ERROR, f'the macro "{error.args[1][0]}" calls itself', source) from None


def _parse(data: bytes | str, source: str) -> Element:
    parser = expat.ParserCreate()
    builder = TreeBuilder()
    open_tags: list[str] = []

    def fault(message: str) -> BibplugError:
        return BibplugError(Code.STYLE_ERROR, message, source, parser.CurrentLineNumber)

    def start(tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if not open_tags and tag != "style":
            raise fault("this is not a CSL style: it does not start with <style>")
        if len(open_tags) >= _DEPTH:
            raise fault(f"the style nests more than {_DEPTH} elements")
        open_tags.append(tag)
        builder.start(tag, {name: value for name, value in attributes.items() if not name.startswith("xmlns")})

    def refuse_doctype(*_: object) -> None:
        # Entities are declared there, which could name other files or multiply without bound.
        raise fault("this is not a CSL style: it has a DOCTYPE, as a web page does")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: builder.end(open_tags.pop())
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        raise fault(f"the style is not well-formed XML: {expat.ErrorString(error.code)}") from None
    except (LookupError, ValueError) as error:  # An encoding that the parser lacks
        raise fault(f"the style cannot be read: {error}") from None
    return builder.close()
