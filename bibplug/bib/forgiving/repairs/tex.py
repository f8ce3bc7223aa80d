"""A field's text made safe for a style and for TeX.

Bare ``% & _ # $ ^`` are escaped, accents are put in braces so that they count as one letter, and so are the commands,
formulas and URLs that a style would lower-case. Formulas and URLs are otherwise left as typed.
"""

import re
from functools import cache

from bibplug.bib import grammar
from bibplug.bib.forgiving.repairs import accents
from bibplug.bib.grammar import is_balanced
from bibplug.patterns import lazy

_WORTH_A_LOOK = lazy(r"[\\%&_#$^~]|://|www\.")
# The journals of the APS write each accent twice, for formulas and for text.
_EITHER_MODE = lazy(r"\\ifmmode.{1,40}?\\else ?(.{1,40}?)\\fi(?![A-Za-z])(?:\{\}| )?")
# A tilde is escaped only in " ~5", where it means "about" and could not be a tie.
_SPELLED = {"^": r"{\textasciicircum}", "~": r"{\textasciitilde}"}
_PROSE = lazy(r"[^\\^_={}<>+]*")


@cache
def _tokens() -> re.Pattern[str]:
    group = grammar.braced(4)
    address = grammar.repeated(r"[^\s{}\\]++|\\[_%&\#~]|\{\\[_%&\#]\}|(?<=~)\{\}")
    return re.compile(
        rf"""(?=[\\{{}}%&_#$^~hfw])(?:
          (?P<open>\{{) | (?P<close>\}})
        | (?P<letter>{accents.LETTER.replace(" ", "[ ]")})
        | (?P<verbatim>
              \\(?:url|href|path|nolinkurl|doi|cite[a-z]*+|ref|label|ensuremath|ce)\ ?(?:\[[^][]*+\])?{group}
            | \\(?:verb|path|url)(?P<bar>[|!+=/"])(?:(?!(?P=bar))[^{{}}]){{0,500}}+(?P=bar) )
        | (?P<url>(?<!\w)(?:(?:https?|ftp)://|www\.){address})
        | (?P<formula>
              \$\$[^$]++\$\$ | \$(?:[^$\\]|\\.){{1,2000}}?\$
            | \\\((?:[^\\]|\\[^()]){{1,2000}}?\\\) | \\\[(?:[^\\]|\\[^][]){{1,2000}}?\\\] )
        | (?P<capitals>\\[a-z]*+[A-Z][A-Za-z]*+(?:\ |(?:\[[^][{{}}]*+\](?=\{{))?{grammar.repeated(group)}))
        | (?P<command>\\(?:[A-Za-z]++|\^\^[?-z]|[^{{}}])|\^\^[0-9a-f]{{2}})
        | (?P<script>[_^]\{{[^{{}}$%&\#_^\\]++\}})
        | (?P<bare>[%&_\#$^]|(?<![^\ (])~(?=\d)) | (?P<dangling>\\\Z) )""",
        re.VERBOSE,
    )


def repair_tex(text: str, *, in_name: bool = False) -> str:
    """Mend one field. Within braces, a name's accents become Unicode, or BibTeX would cut them up for a label."""
    if not _WORTH_A_LOOK.search(text):
        return text
    if "\\ifmmode" in text:
        text = _EITHER_MODE.sub(_text_mode, text)
    return _Mender(text, in_name).run()


def _text_mode(found: re.Match[str]) -> str:
    return found[1] if is_balanced(found[1]) and is_balanced(found[0]) else found[0]


class _Mender:
    def __init__(self, text: str, in_name: bool) -> None:
        self._text = text
        self._in_name = in_name
        self._defines = "\\def" in text or "newcommand" in text
        self._depth = 0
        self._in_special = False

    def run(self) -> str:
        text, search = self._text, _tokens().search
        pieces: list[str] = []
        position = 0
        while token := search(text, position):
            kind, start, end = token.lastgroup, token.start(), token.end()
            is_false_formula = kind == "formula" and not _is_formula(token[0], text[end : end + 1])
            if is_false_formula and text[start] == "$":
                kind, end = "bare", start + 1
            elif is_false_formula or (kind == "capitals" and self._depth):
                kind, end = "command", start + 2
            pieces += text[position:start], self._mend(kind, text[start:end], start)
            position = end
        return "".join(pieces) + text[position:]

    def _mend(self, kind: str | None, token: str, start: int) -> str:
        match kind:
            case "open":
                if not self._depth:
                    self._in_special = self._text.startswith("\\", start + 1)
                self._depth += 1
            case "close":
                self._depth -= 1
            case "letter" if token.endswith(" ") and self._ends_a_word(token, start):
                return self._letter(token[:-1]) + " "
            case "letter":
                return self._letter(token)
            case "formula" if not is_balanced(token):  # As in "$\{$", whose brace counts for BibTeX
                self._depth += token.count("{") - token.count("}")
            case "formula":
                return self._keep_case(re.sub(r"(?<!\\)%", r"\\%", token))
            case "capitals" if self._in_name and token.endswith(" "):
                return self._keep_case(token[:-1]) + " "  # The space parts words and names
            case "verbatim" | "url" | "capitals":
                return self._keep_case(token)
            case "script":
                return self._keep_case(f"${token}$")
            case "bare":
                return self._escape(token, start)
            case "dangling":
                return ""
        return token

    def _ends_a_word(self, token: str, start: int) -> bool:
        r"""TeX drops the space after a command. That is meant in "Wa\l esa", but not in "Micha\l Zielak"."""
        following = self._text[start + len(token) : start + len(token) + 20].lstrip("{")
        if accented := accents.ONE_LETTER.match(following):
            following = accents.to_unicode(accented[0])
        is_among_capitals = self._text[start - 1 : start].isupper() and following[:2].isupper()
        starts_a_word = following[:1].isupper() or following.startswith(("and ", "van ", "von "))
        return starts_a_word and accents.to_unicode(token).islower() and not is_among_capitals

    def _letter(self, token: str) -> str:
        if not self._depth:
            return f"{{{token.rstrip().removesuffix('{}')}}}"
        if self._in_name and not self._in_special:
            return accents.to_unicode(token)
        return token

    def _keep_case(self, token: str) -> str:
        if self._depth:
            return token
        is_command = token[0] == "\\"
        exposed = re.sub(r"\{.*\}", "", token) if is_command else token
        if not re.search("[A-Z]", exposed):
            return token
        # BibTeX changes case inside a group that starts with a backslash, so that needs a second pair.
        return f"{{{{{token}}}}}" if is_command else f"{{{token}}}"

    def _escape(self, character: str, start: int) -> str:
        if character == "#" and self._defines:
            return character
        escaped = _SPELLED.get(character, "\\" + character)
        opens_group = self._depth == 1 and self._text[start - 1] == "{"
        return "{}" + escaped if opens_group else escaped


def _is_formula(token: str, follower: str) -> bool:
    """Tell ``$2^n$`` from the "$5 to $" of "$5 to $10"."""
    if not is_balanced(token.replace("\\{", "").replace("\\}", "")):
        return False
    if token[0] != "$":
        return True
    body = token[1:-1]
    if body[0].isdigit() and follower.isdigit() and (body[-1] in " -–/(" or _PROSE.fullmatch(body)):
        return False
    loose = body[0] in " .,;)0123456789" or body[-1] in " (" or follower.isdigit()
    return not (loose and _PROSE.fullmatch(body) and re.search(r"[^\W\d]{2} | [^\W\d]{2}", body))
