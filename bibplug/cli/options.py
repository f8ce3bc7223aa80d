"""What the subcommands that format entries share: flags for the settings, and output."""

import io
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import fields

from bibplug.settings import Settings

_MEANINGS = {each.name: each.metadata["meaning"].replace("`", "") for each in fields(Settings)}

_FLAGS = {
    "style": ("--style", "NAME|PATH"),
    "reference_style": ("--reference-style", "NAME"),
    "links": ("--link", "KIND"),
    "max_authors": ("--max-authors", "N"),
    "key_as_label": ("--key-as-label", None),
    "newest_first": ("--newest-first", None),
    "highlight_names": ("--highlight-name", "NAME"),
    "show_fields": ("--show-field", "FIELD"),
    "macros": ("--macro", "NAME=TEXT"),
    "min_crossrefs": ("--min-crossrefs", "N"),
    "encoding": ("--encoding", "NAME"),
}
_REPEATABLE = ("links", "highlight_names", "show_fields", "macros")
_MEANINGS["links"] = "Add only this kind of link: doi, arxiv, pubmed or url."


def add_setting_flags(parser: ArgumentParser, *names: str) -> None:
    """Flags for these settings, or for all that bear on a list."""
    for name in names or _FLAGS:
        flag, value = _FLAGS[name]
        if value is None:
            parser.add_argument(flag, dest=name, action="store_true", help=_MEANINGS[name])
        elif name in _REPEATABLE:
            read = _macro if name == "macros" else str
            meaning = f"{_MEANINGS[name]} Can be repeated."
            parser.add_argument(flag, dest=name, metavar=value, action="append", type=read, help=meaning)
        else:
            parser.add_argument(flag, dest=name, metavar=value, help=_MEANINGS[name])


def _macro(definition: str) -> tuple[str, str]:
    name, equals, text = definition.partition("=")
    if not equals:
        raise ArgumentTypeError("expected NAME=TEXT")
    return name, text


def given_settings(options: Namespace) -> Settings:
    """The settings that the flags ask for."""
    values = {name: getattr(options, name, None) for name in _FLAGS}
    return Settings.read(values | {"macros": dict(values["macros"] or ())}, lambda name: _FLAGS.get(name, [name])[0])


def write_output(text: str) -> None:
    """Print in UTF-8 whatever the locale: names come in every alphabet, and JSON must be UTF-8."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    if text:
        print(text)
