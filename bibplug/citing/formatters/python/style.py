"""Running a pybtex style as sphinxcontrib-bibtex does: it sorts, then labels, then formats each entry."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from pybtex.style.template import FieldIsMissing

from bibplug.bib.forgiving.standard import STANDARD
from bibplug.citing.formatters.interface import NEVER, Job, Style, Written
from bibplug.citing.formatters.python.entries import Work
from bibplug.citing.formatters.python.plugins import described
from bibplug.citing.formatters.python.words import mark_others, with_words
from bibplug.citing.works.works import Works
from bibplug.diagnostics import BibplugError, Code, Diagnostic
from bibplug.richtext import plain_text
from bibplug.richtext.operations import stripped
from bibplug.tex.model import Item


class PythonStyle(Style):
    """``plugin`` is the style's class. ``stand_in`` writes an entry that the style fails on."""

    # We add no links, since a style that prints none has usually been written to leave them out.
    links = ()

    def __init__(self, name: str, plugin: Callable[[], Any], stand_in: Style) -> None:
        self.name, self._plugin, self.stand_in = name, plugin, stand_in
        self._first_instance = self._instance()
        #: The same works, but with nobody to hear of their faults.
        self.quiet = cache(lambda works: Works(works.database, works.settings, lambda _: None))

    def start(self, job: Job) -> Callable[[], Written]:
        # A style may count its labels, so each list gets a new instance. Footnotes share one, as making it is slow.
        return _Run(self, self._instance() if len(job.keys) > 1 else self._first_instance, job).written

    def _instance(self) -> Any:
        try:
            return self._plugin()
        except Exception as error:
            raise BibplugError(Code.STYLE_ERROR, f"the style {self.name} cannot start: {described(error)}") from None


class _Run:
    """One job. The style is other people's code, so any call to it may raise anything."""

    def __init__(self, style: PythonStyle, instance: Any, job: Job) -> None:
        self._style, self._instance, self._job, self._works = style, instance, job, job.works
        self._quiet_works = style.quiet(job.works)

    def written(self) -> Written:
        """The items in the style's order, or in the job's."""
        entries = self._works.database.read(STANDARD, self._job.keys, self._report_in_reading, self._job.min_crossrefs)
        listed = {entry.key: Work(entry, self._works, self._quiet_works) for entry in entries.entries}
        in_order = self._sorted(listed)
        labels = self._labels(in_order)
        items = {work.key: self._item(work, labels.get(work.key, "")) for work in in_order}
        shown_labels = [item.label for item in items.values() if item.label]
        if shown_labels == [(str(number),) for number in range(1, len(shown_labels) + 1)]:
            # The list numbers these itself, since it may start higher or have another order.
            items = {key: replace(item, label=None) for key, item in items.items()}
        for key in listed:
            if key not in items:
                self._works.report_no_item(key, self._style.name)
        keys = self._job.arrange(list(items)) if self._job.arrange else items
        return Written([items[key] for key in keys])

    def _sorted(self, listed: Mapping[str, Work]) -> list[Work]:
        """Those that the style cannot sort come last."""

        def sort(entries: list[Any]) -> Iterator[Work]:
            for entry in self._instance.sort(entries):
                work = listed[entry.key]
                work.entry = entry  # The style may give back a changed copy.
                yield work

        in_order, failed = self._for_all(sort, list(listed.values()))
        return [*in_order, *failed]

    def _labels(self, in_order: Sequence[Work]) -> dict[str, object]:
        labels, failed = self._for_all(lambda entries: self._instance.format_labels(entries), in_order)
        return dict(zip((work.key for work in in_order if work not in failed), labels, strict=False))

    def _for_all(self, step: Callable[[list[Any]], Any], listed: Sequence[Work]) -> tuple[list[Any], list[Work]]:
        """What a step gives for all the entries that it can take, and the works that it cannot."""
        try:
            return list(step([work.entry for work in listed])), []
        except Exception as error:
            fault = error
        # Try each entry alone, to find those that are to blame.
        failed = []
        for work in listed:
            try:
                list(step([work.entry]))
            except Exception as error:
                self._report_fault(work.key, error)
                failed.append(work)
        if not failed:
            message = f"the style {self._style.name} fails to sort or label a list: {described(fault)}"
            self._works.report(Diagnostic(Code.STYLE_ERROR, message))
            return [], list(listed)
        results, more = self._for_all(step, [work for work in listed if work not in failed])
        return results, more + failed

    def _item(self, work: Work, label: object) -> Item:
        words = self._works.settings.words
        try:
            # The settings change the entry only now, since its place and its label go by all of its names.
            changed = self._job.changed_fields(work.repaired)
            work.set_fields(changed)
            mark_others(work, changed, words)
            formatted = self._formatted_with_capitals(work, label)
            label, body = formatted.label, with_words(stripped(work.carrier.from_style(formatted.text)), work, words)
        except Exception as error:
            self._report_fault(work.key, error)
            alone = replace(self._job, works=self._quiet_works, keys=(work.key,), min_crossrefs=NEVER)
            body = self._style.stand_in.start(alone)().items[0].body
        text = plain_text(work.carrier.from_style(label or ""))
        if "\\" in text or "{" in text:  # A label that is made of names still has their TeX.
            text = self._works.plain(text)
        return Item(work.key, body, (text,) if text else None)

    def _formatted_with_capitals(self, work: Work, label: object) -> Any:
        """Braces keep the capitals of a title. They are taken out again if the style prints them."""
        titles = self._works.protected_titles(work.repaired, ("title", "booktitle"))
        work.set_fields(titles)
        formatted = self._formatted(work, label)
        if titles and "{" in str(formatted.text):
            work.set_fields({name: work.repaired.fields[name] for name in titles})
            return self._formatted(work, label)
        return formatted

    def _formatted(self, work: Work, label: object) -> Any:
        """The style gets the entry as it was typed. Where it cannot take that, it gets what a .bst style would."""
        entry = work.entry
        while True:
            try:
                return self._instance.format_entry(label, entry)
            except FieldIsMissing as error:
                name = error.field_name
                # pybtex asks for an editor when a book has no author either, and prints an empty one as ", editor".
                if name in entry.fields or name in entry.persons or name == "editor":
                    raise
                work.supply_field(name)
            except AttributeError as error:
                if error.name != f"format_{entry.type}" or entry.type == "misc":
                    raise
                work.take_nearest_type()

    def _report_in_reading(self, diagnostic: Diagnostic) -> None:
        # The style may know types that the standard styles do not.
        if diagnostic.code is not Code.UNKNOWN_TYPE:
            self._works.report(diagnostic)

    def _report_fault(self, key: str, error: Exception) -> None:
        if isinstance(error, FieldIsMissing):
            self._works.warn(key, Code.MISSING_FIELD, f"empty {error.field_name} in {key}")
        else:
            self._works.warn(
                key, Code.STYLE_ERROR, f'the style {self._style.name} fails on "{key}": {described(error)}'
            )
