"""HTML and JATS, as DOI look-ups and publishers leave them in titles, turned into TeX.

A tag that is unknown or has no partner stays as text: "p < 0.05" and "List<T>" mean what they say.
"""

import re

from bibplug.bib import grammar
from bibplug.patterns import lazy

_WORTH_A_LOOK = lazy(r"[<&]|\\(?:text)?less")
# Exporters escape the markup itself for TeX: "{\&}amp;", "$\less$i$\greater$", "{\textless}i{\textgreater}".
_ENTITY = lazy(
    r"(?:\{\\&\}|\\?&)(?:amp;){0,3}(?P<name>[A-Za-z][A-Za-z0-9]{1,30}|(?:\{\\#\}|\\?#)(?:[0-9]{1,7}|[xX][0-9A-Fa-f]{1,6}))"
    r"(?:;|\$\\mathsemicolon\$)"
)
_LESS = r"(?:<|\{?\$(?:<|\\less)\$\}?|\{\\textless\}|\\textless(?:\{\}| )?)"
_GREATER = r"(?:>|\{?\$(?:>|\\greater)\$\}?|\{\\textgreater\}|\\textgreater(?:\{\})?)"
_ESCAPED_TAG = lazy(
    rf"""{_LESS}(/?[A-Za-z][\w:-]{{0,30}}(?: [\w:-]+=(?:"[^"{{}}<>]*+"|'[^'{{}}<>]*+')){{0,9}} ?/?){_GREATER}"""
)
_TAG = lazy(r"<(/?)(?:jats:)?([A-Za-z][\w-]*+)((?: [\w:-]+=[^<>{}]*+)? ?/?)>")
_MATH = "(?:mml:)?math"
_MATHML = lazy(rf"<{_MATH}\b[^<>]*+>({grammar.repeated(f'[^<]++|<(?!/?{_MATH}[ >])')})</{_MATH}>")
_COMMANDS = {
    "textit": "i italic",
    "emph": "em cite",
    "textbf": "b strong bold",
    "textsubscript": "sub inf subscript",
    "textsuperscript": "sup superscript",
    "textsc": "sc",
    "texttt": "tt code monospace",
}
_PAIRS = {tag: (f"\\{command}{{", "}") for command, tags in _COMMANDS.items() for tag in tags.split()}
_PAIRS |= dict.fromkeys(("scp", "nocase", "roman"), ("{", "}"))
_PAIRS |= dict.fromkeys(("span", "u", "underline", "font", "small", "a", "ext-link", "uri", "named-content"), ("", ""))
_PAIRS |= dict.fromkeys(("inline-formula", "formula", "tex", "tex-math", "alternatives", "styled-content"), ("", ""))
_PAIRS |= dict.fromkeys(("p", "div", "sec", "title", "ul", "ol", "li", "h1", "h2", "h3", "h4"), (" ", " "))
_CHARACTERS = {
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "\\": r"\textbackslash{}",
    "$": r"\$",
    "~": r"\textasciitilde{}",
}
# A word with a subscript is a chemical formula or a symbol, and its capitals matter.
_SCRIPT = r"\\textsu(?:b|per)script\{[^{}]*+\}"
_SCRIPTED_WORD = lazy(rf"(?<![\w\\])(?:[A-Za-z0-9]*+{_SCRIPT}){{1,20}}+[A-Za-z0-9]*+")
# Crossref puts each tag on a line of its own.
_LOOSE_MARK = lazy(r"\} (?=[,.;:)](?: |\Z))")
_DEEPEST = 20


def html_to_tex(text: str) -> str:
    """The text with its tags as TeX commands and its entities as characters. A bare ``&`` is left for later."""
    if not _WORTH_A_LOOK.search(text):
        return text
    typed = text
    if "&" in text and (";" in text or "semicolon" in text):
        text = _ENTITY.sub(_character, text)
    if "/" in text or "br" in text:
        unescaped = _ESCAPED_TAG.sub(_unescape_tag, text)
        converted = _convert_tags(_MATHML.sub(_formula, unescaped))
        if converted != unescaped:
            text = _LOOSE_MARK.sub("}", _SCRIPTED_WORD.sub(_keep_case, converted))
    return text if text == typed else re.sub(" {2,}", " ", text).strip(" ")


def _formula(found: re.Match[str]) -> str:
    from bibplug.bib.forgiving.repairs.mathml import mathml_to_tex

    return mathml_to_tex(found[1])


def _keep_case(word: re.Match[str]) -> str:
    if not re.search("[A-Z]", re.sub(_SCRIPT, "", word[0])):
        return word[0]
    return f"{{{{{word[0]}}}}}" if word[0][0] == "\\" else f"{{{word[0]}}}"


def _unescape_tag(found: re.Match[str]) -> str:
    # A brace beside an escaped bracket belongs to it only if its partner is there too.
    extra = found[0].count("{") - found[0].count("}")
    return f"{'{' * extra}<{found[1]}>{'}' * -extra}"


def _character(found: re.Match[str]) -> str:
    from html import entities, unescape

    name = re.sub(r"[{}\\]", "", found["name"])
    character = unescape(f"&{name};") if name[0] == "#" else entities.html5.get(f"{name};")
    if character is None:
        return found[0].replace("amp;", "")
    return " " if character < " " else _CHARACTERS.get(character, character)


def _convert_tags(text: str) -> str:
    pieces: list[str] = []
    opened: list[tuple[str, int, str]] = []
    position = 0
    for tag in _TAG.finditer(text):
        pieces += text[position : tag.start()], tag[0]
        position, name = tag.end(), tag[2].lower()
        if name == "br":
            pieces[-1] = " "
        elif not tag[1]:
            if name in _PAIRS and len(opened) < _DEEPEST:
                opened.append((name, len(pieces) - 1, tag[3]))
        elif partner := next((one for one in reversed(opened) if one[0] == name), None):
            opened.remove(partner)
            _, place, attributes = partner
            opening, pieces[-1] = _pair(name, attributes)
            # BibTeX changes case inside a group that starts with a backslash.
            if pieces[place - 1].endswith("{") and opening.startswith("\\"):
                opening = "{}" + opening
            pieces[place] = opening
    return "".join(pieces) + text[position:]


def _pair(name: str, attributes: str) -> tuple[str, str]:
    if name == "a" and (address := re.search(r"""href=["']([^"'\\]+)""", attributes)):
        return f"\\href{{{address[1]}}}{{", "}"
    if name == "span":
        for hint, like in (("small-caps", "sc"), ("italic", "i"), ("bold", "b"), ("nocase", "nocase")):
            if hint in attributes:
                return _PAIRS[like]
    return _PAIRS[name]
