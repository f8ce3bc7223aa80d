"""Reference lists as plain text."""

from collections.abc import Sequence

from bibplug.citing.model import Reference
from bibplug.richtext import plain_text


def list_text(references: Sequence[Reference]) -> str:
    """A line for each entry, and an indented one for each field shown under it."""
    lines = []
    for reference in references:
        label = f"{plain_text(reference.list_label)} " if reference.list_label else ""
        lines.append(label + plain_text(reference.body))
        lines += (f"    {plain_text(text)}" for _, text in reference.shown_fields)
    return "\n".join(lines)
