"""A built-in style with a site's own words, or with no limit on its lists of names.

Each is the style's source with another body for a function of one line, so a copy of a built-in style has them too.
"""

import re
from collections.abc import Mapping

#: The function in parts/words.bst that gives each word.
_WORD_FUNCTIONS = {"and": "word.and", "et al.": "word.et.al", "n.d.": "word.no.date"}
# "A, B, and C" is English. Other languages have no comma there.
_COMMA_FUNCTIONS = {"and": "comma.before.and", "et al.": "comma.before.et.al"}
_TEX_FOR = {character: f"\\{character}" for character in "#$%&_"} | {
    "\\": r"{\textbackslash}",
    "{": r"{\textbraceleft}",
    "}": r"{\textbraceright}",
    "~": r"{\textasciitilde}",
    "^": r"{\textasciicircum}",
    '"': r"{\textquotedbl}",
}


def as_tex(text: str) -> str:
    """Plain text as TeX, fit to stand in a string of a style."""
    return text.translate(str.maketrans(_TEX_FOR))


def with_words(source: str, words: Mapping[str, str]) -> str:
    """With the words that a site has changed."""
    for name, function in _WORD_FUNCTIONS.items():
        if name not in words or words[name] == name:
            continue
        source = _redefined(source, function, f'"{as_tex(words[name])}"')
        if name in _COMMA_FUNCTIONS:
            source = _redefined(source, _COMMA_FUNCTIONS[name], '""')
    return source


def with_every_name(source: str) -> str:
    """For a site that cuts lists of names itself."""
    return _redefined(source, "most.names.before.et.al", "#1000000")


def _redefined(source: str, function: str, body: str) -> str:
    definition = re.compile(rf"^(FUNCTION \{{{re.escape(function)}\}} )\{{ [^{{}}\n]* \}}", re.MULTILINE)
    return definition.sub(lambda found: f"{found[1]}{{ {body} }}", source)
