"""The options that every host shares: one typed, validated description, from which the manual's table is made.

A host with options of its own adds them in a subclass, with the same ``option`` and the same readers.
"""

# ruff: noqa: RUF009  # "option" makes a dataclass field.

import re
from collections.abc import Callable, Mapping
from dataclasses import Field, dataclass, field, fields, replace
from enum import StrEnum
from types import MappingProxyType
from typing import Any, Self, TypeVar

from bibplug.diagnostics import BibplugError, Code, did_you_mean
from bibplug.settings import from_text
from bibplug.settings.formats import read_label_format, read_name_format
from bibplug.settings.readers import (
    FIELD_NAME,
    ExplainedError,
    read_brackets,
    read_choice,
    read_count,
    read_encoding,
    read_flag,
    read_macros,
    read_names,
    read_text,
    read_texts,
)
from bibplug.settings.words import Words, read_words
from bibplug.url_names import public_name, shown_source

_T = TypeVar("_T")

#: Each host has a default of its own.
STYLE_MEANING = "The name of a built-in or installed style, the path of a .bst file, or the path or URL of a .csl file."


class ReferenceStyle(StrEnum):
    """What a citation shows."""

    AUTO = "auto"
    LABEL = "label"
    SUPER = "super"
    AUTHOR_YEAR = "author_year"
    AUTHOR_YEAR_ROUND = "author_year_round"

    @property
    def by_author(self) -> bool:
        """Whether works go by author and year, so that their list has no labels."""
        return self.startswith("author_year")


class LinkKind(StrEnum):
    """The links that bibplug knows how to find. Any other link is the address in a field."""

    DOI = "doi"
    ARXIV = "arxiv"
    PUBMED = "pubmed"
    EPRINT = "eprint"
    URL = "url"


class Detail(StrEnum):
    """What can be added to an entry besides links, by the name of its field."""

    ISBN = "isbn"
    ISSN = "issn"
    URLDATE = "urldate"


#: What ``details: true`` means, and what a site gets by default under the styles that have no place for these.
USUAL_DETAILS = (Detail.ISBN, Detail.URLDATE)


class TitleCase(StrEnum):
    """Which of a title's capitals a style may lower."""

    AUTO = "auto"
    STYLE = "style"
    KEEP = "keep"


def option(
    default: _T, read: Callable[[object], _T], meaning: str, *, per_list: Callable[[str], object] | None = None
) -> _T:
    """A field of a settings class. ``read`` converts a user's value, or raises ValueError with what it must be.

    One list can set an option that has ``per_list``, which turns the text on a page into a value for ``read``.
    """
    metadata = {"default": default, "read": read, "meaning": meaning, "per_list": per_list}
    # A generated repr would show the secrets in a URL. A subclass says repr=False, and so inherits a safe one.
    if isinstance(default, Mapping):
        return field(default_factory=lambda: default, repr=False, hash=False, metadata=metadata)
    return field(default=default, repr=False, metadata=metadata)


def _read_links(value: object) -> tuple[str, ...]:
    if value in (True, False, "0", "1"):
        return tuple(LinkKind) if read_flag(value) else ()
    names = read_names(value)
    if not all(re.fullmatch(FIELD_NAME, name) for name in names):
        raise ValueError(f"false, or a list of any of {', '.join(LinkKind)} and the names of fields")
    # A field keeps its spelling, which is the text of its link.
    return tuple(LinkKind(name.lower()) if name.lower() in list(LinkKind) else name for name in names)


def _read_details(value: object) -> tuple[Detail, ...]:
    if value in (True, False, "0", "1"):
        return USUAL_DETAILS if read_flag(value) else ()
    names = [name.lower().replace("accessed", Detail.URLDATE) for name in read_names(value)]
    if not set(names) <= set(Detail):
        raise ValueError(f"true, false, or a list of any of {', '.join(Detail)}")
    return tuple(map(Detail, names))


def _read_sort_by(value: object) -> tuple[str, ...]:
    names = () if value is False else read_names(value)
    if not all(re.fullmatch(f"-?{FIELD_NAME}", name) for name in names):
        raise ValueError('a list of fields, each with "-" in front for descending order, such as ["-year", "key"]')
    return tuple(map(str.lower, names))


@dataclass(frozen=True)
class Settings:
    """How references and citations look."""

    style: str = option("plain", read_text, STYLE_MEANING)
    reference_style: ReferenceStyle = option(
        ReferenceStyle.AUTO,
        read_choice(ReferenceStyle),
        "What a citation shows: `label`, `super`, `author_year` or `author_year_round`. "
        "With `auto`, a CSL style writes its own citations, a style made for natbib gets `author_year_round`, "
        "and any other style gets `label`.",
    )
    brackets: tuple[str, str] | None = option(
        None, read_brackets, 'The brackets of a citation, such as `"()"`, in place of the reference style\'s.'
    )
    separator: str | None = option(
        None, read_text, "What stands between the works of one citation, in place of the reference style's."
    )
    author_year_separator: str | None = option(
        None, read_text, 'What stands between the authors and the year. It is `", "` unless a CSL style has its own.'
    )
    note_separator: str | None = option(
        None, read_text, 'What stands before a note such as "p. 3". It is `", "` unless a CSL style has its own.'
    )
    sort_citations: bool | None = option(
        None,
        read_flag,
        "Put the works of one citation in the order of their list. If this is not set, a CSL style decides. "
        "Under other styles, Sphinx sorts numbers and Markdown keeps the order that you wrote.",
    )
    compress_citations: bool | None = option(
        None,
        read_flag,
        "Sort a citation's numbers, and show runs as ranges: [1–3]. If this is not set, only a CSL style may do so.",
    )
    links: tuple[str, ...] | None = option(
        None,
        _read_links,
        "The links to add where the style printed none, in order: `doi`, `arxiv`, `pubmed`, `eprint`, `url`, and any "
        "field that holds an address, such as `pdf`. False or `[]` adds none. If this is not set, all five kinds are "
        "added, but not under a Python style, nor to an entry in which a CSL style has printed a link.",
        per_list=from_text.flag_or_names,
    )
    link_titles: bool = option(
        False, read_flag, "Link each title to the first of its entry's links.", per_list=from_text.flag
    )
    details: tuple[Detail, ...] | None = option(
        None,
        _read_details,
        "What to add where the style printed none: any of `isbn`, `issn` and `urldate`. False adds none. "
        "True adds `isbn` and `urldate`, which is the default under plain, unsrt, alpha, unsrtalpha and abbrv.",
        per_list=from_text.flag_or_names,
    )
    title_case: TitleCase = option(
        TitleCase.AUTO,
        read_choice(TitleCase),
        "Which capitals of a title a style may lower: `auto` spares those that the author plainly meant, "
        "`style` is BibTeX's own behaviour, and `keep` spares all.",
        per_list=from_text.unquoted,
    )
    name_format: str = option(
        "",
        read_name_format,
        "How to print names: `initials`, `surname_first`, `surname_initials`, or one of BibTeX's name patterns.",
        per_list=from_text.optional,
    )
    max_authors: int = option(
        0,
        read_count,
        'Cut longer lists of names after this many, with "et al.". 0 keeps all.',
        per_list=from_text.count,
    )
    highlight_names: tuple[str, ...] = option(
        (), read_texts, 'Names to set in bold, such as `"Donald Knuth"`.', per_list=from_text.people
    )
    label_format: str = option(
        "",
        read_label_format,
        "A template for labels, with `{key}`, `{surname}`, `{authors}`, `{year}`, `{yy}` or any field.",
        per_list=from_text.optional,
    )
    key_as_label: bool = option(
        False, read_flag, 'Label each entry with its key: short for `label_format: "{key}"`.', per_list=from_text.flag
    )
    sort_by: tuple[str, ...] = option(
        (),
        _read_sort_by,
        "Order each list by these fields, `key` or `type`. `-year` is descending, and `year` is the whole date.",
        per_list=from_text.names,
    )
    newest_first: bool = option(
        False,
        read_flag,
        "Order each list by date, newest first: short for `sort_by: [-year]`.",
        per_list=from_text.flag,
    )
    show_fields: tuple[str, ...] = option(
        (), read_texts, "Fields to show under each entry, such as `abstract`.", per_list=from_text.names
    )
    backlinks: bool = option(True, read_flag, "Link each entry back to where it is cited.", per_list=from_text.flag)
    tooltips: bool = option(True, read_flag, "Show the entry when a citation is hovered over, focused or touched.")
    copy_bibtex: bool = option(False, read_flag, 'Add a "Copy BibTeX" button to each entry.', per_list=from_text.flag)
    words: Words = option(
        Words(),
        read_words,
        'Text in place of the words that bibplug writes, by their names, such as `{"and": "und"}`.',
        per_list=from_text.mapping,
    )
    macros: Mapping[str, str] = option(
        MappingProxyType({}), read_macros, "TeX commands to define, from name to text, with `#1` for an argument."
    )
    min_crossrefs: int = option(2, read_count, "How many listed entries must crossref a work to bring it in too.")
    encoding: str | None = option(
        None, read_encoding, "The encoding of the .bib files, if it is not UTF-8, UTF-16 or Windows-1252."
    )
    strict_entries: bool = option(
        False, read_flag, "Warn of untidy entries that read well, which a build otherwise only counts."
    )

    def __repr__(self) -> str:
        """The options that differ from their defaults, without the secrets of any URL."""
        changed = [each.name for each in fields(self) if getattr(self, each.name) != each.metadata["default"]]
        values = [f"{name}={_shown(getattr(self, name))!r}" for name in changed]
        return f"{type(self).__name__}({', '.join(values)})"

    @property
    def order(self) -> tuple[str, ...]:
        """``sort_by``, or what its shorthand stands for."""
        return self.sort_by or (_NEWEST_FIRST if self.newest_first else ())

    @property
    def label_template(self) -> str:
        """``label_format``, or what its shorthand stands for."""
        return self.label_format or (_KEY_AS_LABEL if self.key_as_label else "")

    @classmethod
    def read(cls, values: Mapping[str, object], spelling: Callable[[str], str] = str) -> Self:
        """Settings from a user's values; None stands for the default. ``spelling`` gives a name as the host has it."""
        options = {each.name: each for each in fields(cls)}
        converted: dict[str, Any] = {}
        for name, value in values.items():
            if name not in options:
                hint = did_you_mean(spelling(str(name)), map(spelling, options))
                raise BibplugError(Code.BAD_SETTING, f'there is no option "{spelling(str(name))}"{hint}')
            if value is not None:
                converted[name] = _converted(options[name], value, spelling)
        return cls(**converted)

    def overridden(self, values: Mapping[str, object], spelling: Callable[[str], str] = str) -> Self:
        """A copy with one list's own values for some of ``ENTRY_SETTINGS``, typed or as the text on a page."""
        own: dict[str, Any] = {}
        for name, value in values.items():
            if name not in _PER_LIST:
                hint = did_you_mean(spelling(str(name)), map(spelling, _PER_LIST))
                raise BibplugError(Code.BAD_SETTING, f'a list has no option "{spelling(str(name))}"{hint}')
            if isinstance(value, str):
                value = _PER_LIST[name].metadata["per_list"](value)
            if value is not None:
                own[name] = _converted(_PER_LIST[name], value, spelling)
        if "words" in own:
            own["words"] = Words(self.words | own["words"])
        return replace(self, **(self._overruled(own) | own)) if own else self

    def _overruled(self, own: Mapping[str, object]) -> dict[str, Any]:
        """The site's options to turn off, because the list sets the same thing by its shorthand or its long form."""
        off: dict[str, Any] = {}
        if "sort_by" in own:
            off["newest_first"] = False
        if own.get("newest_first") or ("newest_first" in own and self.sort_by == _NEWEST_FIRST):
            off["sort_by"] = ()
        if "label_format" in own:
            off["key_as_label"] = False
        if own.get("key_as_label") or ("key_as_label" in own and self.label_format == _KEY_AS_LABEL):
            off["label_format"] = ""
        return off


_NEWEST_FIRST = ("-year",)
_KEY_AS_LABEL = "{key}"
_PER_LIST = {each.name: each for each in fields(Settings) if each.metadata["per_list"]}

#: The names of the settings that one list can set for itself.
ENTRY_SETTINGS = tuple(_PER_LIST)


def _converted(described: Field[Any], value: object, spelling: Callable[[str], str]) -> object:
    try:
        return described.metadata["read"](value)
    except ExplainedError as error:
        raise BibplugError(Code.BAD_SETTING, f"{spelling(described.name)} {error}") from None
    except ValueError as error:
        raise BibplugError(
            Code.BAD_SETTING, f"{spelling(described.name)} must be {error}, not {_shown(value)!r}"
        ) from None


def _shown(value: object) -> object:
    """The value without the secrets of a URL, whether that is the whole of a text or a part of it."""
    if isinstance(value, str):
        return re.sub(r"://\S+", lambda url: public_name(url[0]), shown_source(value))
    if isinstance(value, Mapping):
        return {name: _shown(each) for name, each in value.items()}
    return list(map(_shown, value)) if isinstance(value, list | tuple) else value
