"""The options that a list has in every host. They come as the text that a page has for them."""

import re

from bibplug.diagnostics import BibplugError, Code, Report
from bibplug.planning.records import located
from bibplug.planning.results import Bibliography
from bibplug.settings import ENTRY_SETTINGS, from_text
from bibplug.settings.readers import FIELD_NAME

SHARED_LIST_OPTIONS = ("group_by", "reversed", *ENTRY_SETTINGS)


def apply_options(bibliography: Bibliography, report: Report) -> None:
    """Set a list up as its record asks. A bad option is reported and left out."""
    record = bibliography.record
    for name, text in record.options:
        try:
            _apply(bibliography, name, text)
        except BibplugError as error:
            report(located(record.place, error, f"{name}: {text}"))


def _apply(bibliography: Bibliography, name: str, text: str) -> None:
    if name == "group_by":
        field = from_text.unquoted(text).lower()
        if not re.fullmatch(FIELD_NAME, field):
            raise BibplugError(Code.BAD_SETTING, f"group_by must be year, type or the name of a field, not {text!r}")
        bibliography.group_by = field
    elif name == "reversed":
        value = from_text.flag(text)
        if not isinstance(value, bool):
            raise BibplugError(Code.BAD_SETTING, f"reversed must be true or false, not {text!r}")
        bibliography.counts_down = value
    else:
        bibliography.settings = bibliography.settings.overridden({name: text})
