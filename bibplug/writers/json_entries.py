"""References as plain data, for JSON and the Python API."""

from typing import TypedDict

from bibplug.citing.model import Reference
from bibplug.richtext import plain_text
from bibplug.writers.html import to_html


class JsonEntry(TypedDict):
    """One entry. The label has no brackets and only plain spaces, and is in neither ``text`` nor ``html``."""

    key: str
    label: str
    text: str
    html: str
    #: The plain text of each field that was asked for with ``show_fields``.
    fields: dict[str, str]


def to_json_entry(reference: Reference) -> JsonEntry:
    """The public form of a reference."""
    return JsonEntry(
        key=reference.key,
        label=plain_text(reference.label).replace("\xa0", " "),
        text=plain_text(reference.body),
        html=to_html(reference.body),
        fields={name: plain_text(text) for name, text in reference.shown_fields},
    )
