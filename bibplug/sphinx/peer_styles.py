"""Reference styles written for sphinxcontrib-bibtex. They are not run: their punctuation becomes our settings."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from bibplug.citing.formatters.python.plugins import described, installed_plugin
from bibplug.citing.text.citations import FORMS
from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report
from bibplug.settings import ReferenceStyle

_GROUP = "sphinxcontrib.bibtex.style.referencing"
#: Our reference style for each of the peer's classes that write a ``cite:p``.
_KINDS = {
    "BasicAuthorYearParentheticalReferenceStyle": ReferenceStyle.AUTHOR_YEAR,
    "BasicLabelParentheticalReferenceStyle": ReferenceStyle.LABEL,
    "BasicSuperParentheticalReferenceStyle": ReferenceStyle.SUPER,
}
_PERSON_OPTIONS = ("style", "sep", "sep2", "last_sep", "other")
_SETTINGS = (
    "bibtex_reference_style, bibtex_brackets, bibtex_separator, bibtex_author_year_separator, bibtex_note_separator "
    "and bibtex_words"
)


def settings_of_style(field: str, name: str, warn: Report) -> dict[str, object]:
    """The settings that stand for the Python style that a field names, or none if it names no such style.

    ``field`` is ``reference_style`` or ``foot_reference_style``. Raises BibplugError if the style is broken.
    """
    try:
        plugin = _find(name)
        if plugin is None:
            return {}
        style = plugin()
        values: dict[str, object] = _punctuation(style) if field == "reference_style" else {field: "foot"}
        ignored = list(dict.fromkeys(_ignored(style, has_brackets=field == "reference_style")))
    except Exception as error:  # It is other people's code.
        raise BibplugError(Code.STYLE_ERROR, f"the reference style {name} cannot start: {described(error)}") from None
    if ignored:
        message = (
            f"bibplug takes only brackets and separators from the reference style {name}, and ignores its "
            f"{', '.join(ignored)}. Use these settings in its place: {_SETTINGS}"
        )
        warn(Diagnostic(Code.BAD_SETTING, message))
    return values


def _find(name: str) -> Any:
    """The class that the site has registered, or that a package provides. We have the peer's own styles built in."""
    is_ours = name in (*ReferenceStyle, "foot")
    if registry := sys.modules.get("sphinxcontrib.bibtex.plugin"):
        with suppress(ImportError):  # Nothing has that name.
            plugin = registry.find_plugin(_GROUP, name)
            return None if is_ours and _is_the_peers(plugin) else plugin
    return None if is_ours else installed_plugin(name, _GROUP)


def _punctuation(style: Any) -> dict[str, object]:
    """A separator is set only if it differs from ours, which becomes "; " where a comma would be hard to read."""
    parenthetical = _for_role(style, "p")
    kinds = (_KINDS.get(each.__name__) for each in type(parenthetical).__mro__)
    kind = next(filter(None, kinds), ReferenceStyle.AUTO)
    values: dict[str, object] = {"reference_style": kind}
    if bracket := getattr(parenthetical, "bracket", None):
        values["brackets"] = _brackets(bracket)
        in_sentence = getattr(_for_role(style, "t"), "bracket", bracket)
        if kind is ReferenceStyle.AUTHOR_YEAR and (_text(bracket.sep), _text(in_sentence.sep)) == ("; ", ", "):
            # No setting gives cite:p and cite:t different separators, but this reference style has them.
            values["reference_style"] = ReferenceStyle.AUTHOR_YEAR_ROUND
        elif _text(bracket.sep) != ("," if kind is ReferenceStyle.SUPER else ", "):
            values["separator"] = _text(bracket.sep)
    for theirs, ours in (("author_year_sep", "author_year_separator"), ("post_text_sep", "note_separator")):
        if (separator := _text(getattr(parenthetical, theirs, ", "))) != ", ":
            values[ours] = separator
    return values


def _ignored(style: Any, *, has_brackets: bool) -> Iterator[str]:
    """What the style does that no bracket or separator of ours can."""
    parts = [style, *getattr(style, "styles", ())]
    for owner in (each for part in parts for each in type(part).__mro__ if not _is_the_peers(each)):
        yield from (f"method {method}" for method in ("inner", "outer") if method in vars(owner))
    yield from (f"role {role}" for role in style.role_names() if role not in FORMS)
    for part in parts:
        if (person := getattr(part, "person", None)) and _has_own_names(person):
            yield "person"
        for name in ("pre_text_sep", "text_reference_sep"):
            if _text(getattr(part, name, "")).strip():
                yield name
    brackets = [getattr(_for_role(style, role), "bracket", None) for role in ("p", "t")]
    if has_brackets and all(brackets):
        if _brackets(brackets[0]) != _brackets(brackets[1]):
            yield "different brackets for cite:t"
        for name in ("sep2", "last_sep"):
            if any(getattr(each, name) not in (None, each.sep) for each in brackets if each):
                yield name


def _has_own_names(person: Any) -> bool:
    usual = sys.modules[_GROUP].PersonStyle()
    is_changed = any(_text(getattr(person, name)) != _text(getattr(usual, name)) for name in _PERSON_OPTIONS)
    return is_changed or type(person) is not type(usual)


def _for_role(style: Any, role: str) -> Any:
    return getattr(style, "role_style", {}).get(role, style)


def _brackets(bracket: Any) -> tuple[str, str]:
    return _text(bracket.left), _text(bracket.right)


def _text(value: Any) -> str:
    """The characters of a string, or of pybtex's rich text."""
    return str(value).replace("<nbsp>", "\xa0").replace("<ndash>", "–")


def _is_the_peers(owner: type) -> bool:
    return owner.__module__.startswith("sphinxcontrib.bibtex.")
