"""What to say of a field or a key that is given twice."""

from bibplug.bib.forgiving.raw_entry import RawEntry, bare
from bibplug.bib.forgiving.repairs import dates, repair
from bibplug.bib.forgiving.repairs.fields import is_within
from bibplug.bib.forgiving.scanner import Field
from bibplug.diagnostics import Code, Diagnostic


def repeated_field(raw: RawEntry, repeat: Field) -> Diagnostic:
    if repeat.name == "url":
        return raw.problem(Code.REPEATED_FIELD, "url is repeated; both are used", repeat.line, harmless=True)
    message = f"{repeat.name} is repeated; the first is used"
    harmless = _adds_nothing(repeat.name, bare(raw.typed[repeat.name]), bare(repeat.typed))
    return raw.problem(Code.REPEATED_FIELD, message, repeat.line, harmless=harmless)


def repeated_key(raw: RawEntry, other: RawEntry, is_same_work: bool) -> Diagnostic:
    """Of an entry that is used, and another that has its key in this or another letter case."""
    if other.key != raw.key:
        message = f'the key differs only in letter case from "{other.key}", at {other.place}; both are kept'
        return raw.problem(Code.REPEATED_KEY, message, raw.block.line, harmless=is_same_work)
    message = f"the key is repeated; the entry at {raw.place} is used"
    if is_same_work:
        message += ", with the links of both"
    return other.problem(Code.REPEATED_KEY, message, other.block.line, harmless=is_same_work)


def _adds_nothing(name: str, first: str, second: str) -> bool:
    if name == "month":
        return dates.respell_month(first, str) == dates.respell_month(second, str)
    first, second = repair(name, first)[0], repair(name, second)[0]
    return is_within(second, first) and is_within(first, second)
