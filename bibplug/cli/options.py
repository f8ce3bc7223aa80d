"""The flags that stand for settings."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import fields
from typing import NamedTuple

from bibplug.settings import Detail, LinkKind, Settings, TitleCase

_MEANINGS = {each.name: each.metadata["meaning"].replace("`", "") for each in fields(Settings)}
# A flag gives one item of these lists, so their descriptions would mislead.
_MEANINGS["links"] = f"Add only this link: {', '.join(LinkKind)}, or a field that holds an address, such as pdf."
_MEANINGS["details"] = f"Add this where the style printed none: {', '.join(Detail)}."


class _Flag(NamedTuple):
    spelling: str
    #: What the help calls its value. A flag without one is a switch.
    value: str | None = None
    repeatable: bool = False


_PAIR = "NAME=TEXT"
_FLAGS = {
    "style": _Flag("--style", "NAME|PATH"),
    "reference_style": _Flag("--reference-style", "NAME"),
    "links": _Flag("--link", "KIND", repeatable=True),
    "link_titles": _Flag("--link-titles"),
    "details": _Flag("--detail", "KIND", repeatable=True),
    "title_case": _Flag("--title-case", "|".join(TitleCase)),
    "name_format": _Flag("--name-format", "NAME|PATTERN"),
    "max_authors": _Flag("--max-authors", "N"),
    "highlight_names": _Flag("--highlight-name", "NAME", repeatable=True),
    "label_format": _Flag("--label-format", "TEMPLATE"),
    "key_as_label": _Flag("--key-as-label"),
    "sort_by": _Flag("--sort-by", "FIELD", repeatable=True),
    "newest_first": _Flag("--newest-first"),
    "show_fields": _Flag("--show-field", "FIELD", repeatable=True),
    "words": _Flag("--word", _PAIR, repeatable=True),
    "macros": _Flag("--macro", _PAIR, repeatable=True),
    "min_crossrefs": _Flag("--min-crossrefs", "N"),
    "encoding": _Flag("--encoding", "NAME"),
}


def add_setting_flags(parser: ArgumentParser, *names: str) -> None:
    """Flags for these settings, or for all that bear on a list."""
    for name in names or _FLAGS:
        flag, meaning = _FLAGS[name], _MEANINGS[name]
        if flag.value is None:
            parser.add_argument(flag.spelling, dest=name, action="store_true", help=meaning)
        elif flag.repeatable:
            read = _pair if flag.value == _PAIR else str
            meaning = f"{meaning} Can be repeated."
            parser.add_argument(flag.spelling, dest=name, metavar=flag.value, action="append", type=read, help=meaning)
        else:
            parser.add_argument(flag.spelling, dest=name, metavar=flag.value, help=meaning)


def with_descending_fields_attached(arguments: list[str]) -> list[str]:
    """``--sort-by -year`` as ``--sort-by=-year``, since argparse would take the field for a flag."""
    attached: list[str] = []
    for argument in arguments:
        if attached[-1:] == [_FLAGS["sort_by"].spelling] and not argument.startswith("--"):
            attached[-1] += f"={argument}"
        else:
            attached.append(argument)
    return attached


def _pair(definition: str) -> tuple[str, str]:
    name, equals, text = definition.partition("=")
    if not equals:
        raise ArgumentTypeError(f"expected {_PAIR}")
    return name, text


def given_settings(options: Namespace) -> Settings:
    """The settings that the flags ask for."""
    values = {}
    for name, flag in _FLAGS.items():
        value = getattr(options, name, None)
        values[name] = dict(value) if value and flag.value == _PAIR else value
    return Settings.read(values, lambda name: _FLAGS[name].spelling if name in _FLAGS else name)
