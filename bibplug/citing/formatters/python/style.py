"""Running a pybtex style as sphinxcontrib-bibtex does: it sorts, then labels, then formats each entry."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from pybtex.style.template import FieldIsMissing

from bibplug.bib.forgiving.standard import STANDARD
from bibplug.bib.model import Entry
from bibplug.citing.formatters.interface import NEVER, Job, Style, Written
from bibplug.citing.formatters.python.entries import Work
from bibplug.citing.formatters.python.plugins import described
from bibplug.citing.works.people import NAME_FIELDS
from bibplug.citing.works.works import Works
from bibplug.diagnostics import BibplugError, Code, Diagnostic
from bibplug.richtext import RichText, plain_text
from bibplug.richtext.operations import merged, sliced, stripped
from bibplug.tex.model import Item

# pybtex prints "and others" as one more name. This name can be found in its text, and nothing else is taken for it.
_OTHERS = "\U000ffff3"
_AND_OTHERS = re.compile(rf"[,;]?\s*(?:(?<!\S)(?:and|&|und|et|y)\s)?{_OTHERS}\.?")


class PythonStyle(Style):
    """``plugin`` is the style's class. ``stand_in`` writes an entry that the style fails on."""

    # A style that prints no link has usually been written to leave them out.
    links = ()

    def __init__(self, name: str, plugin: Callable[[], Any], stand_in: Style) -> None:
        self.name, self._plugin, self.stand_in = name, plugin, stand_in
        self._first_instance = self._instance()
        self.quiet = cache(lambda works: Works(works.database, works.settings, lambda _: None))

    def start(self, job: Job) -> Callable[[], Written]:
        # A style may keep count of its labels, so each list gets a new one. That is too slow for each footnote.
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

    def written(self) -> Written:
        """The items in the style's order, or in the job's."""
        entries = self._works.database.read(STANDARD, self._job.keys, self._report_in_reading, self._job.min_crossrefs)
        listed = {entry.key: Work(entry, self._works, self._style.quiet(self._works)) for entry in entries.entries}

        def sorted_keys(given: list[Any]) -> Iterator[str]:
            for entry in self._instance.sort(given):
                listed[entry.key].entry = entry  # It may be a changed copy.
                yield entry.key

        in_order, unsorted = self._for_all(sorted_keys, list(listed.values()))
        keys = [*in_order, *unsorted]
        labels, unlabelled = self._for_all(self._labels, [listed[key] for key in keys])
        label_of = dict(zip((key for key in keys if key not in unlabelled), labels, strict=False))
        items = {key: self._item(listed[key], label_of.get(key, "")) for key in keys}
        labelled = [item.label for item in items.values() if item.label]
        if labelled == [(str(number),) for number in range(1, len(labelled) + 1)]:
            # The list numbers these itself, since it may start higher or have another order.
            items = {key: replace(item, label=None) for key, item in items.items()}
        for key in listed:
            if key not in items:
                self._works.report_no_item(key, self._style.name)
        return Written([items[key] for key in (self._job.arrange(list(items)) if self._job.arrange else items)])

    def _labels(self, entries: list[Any]) -> Any:
        return self._instance.format_labels(entries)

    def _for_all(self, step: Callable[[list[Any]], Any], listed: Sequence[Work]) -> tuple[list[Any], list[str]]:
        """What a step gives for all the entries that it can take, and the keys of the others."""
        try:
            return list(step([work.entry for work in listed])), []
        except Exception as error:
            fault = error
        failed = []
        for work in listed:
            try:
                list(step([work.entry]))
            except Exception as error:
                self._report_fault(work.key, error)
                failed.append(work.key)
        if not failed:
            message = f"the style {self._style.name} fails to sort or label a list: {described(fault)}"
            self._works.report(Diagnostic(Code.STYLE_ERROR, message))
            return [], [work.key for work in listed]
        results, more = self._for_all(step, [work for work in listed if work.key not in failed])
        return results, more + failed

    def _item(self, work: Work, label: object) -> Item:
        try:
            self._apply_settings(work)
            formatted = self._with_capitals(work, label)
            label, body = formatted.label, self._with_words(work, stripped(work.carrier.from_style(formatted.text)))
        except Exception as error:
            self._report_fault(work.key, error)
            alone = replace(self._job, works=self._style.quiet(self._works), keys=(work.key,), min_crossrefs=NEVER)
            body = self._style.stand_in.start(alone)().items[0].body
        # A label that is made of names has their TeX.
        text = plain_text(work.carrier.from_style(label or ""))
        text = self._works.plain(text) if re.search(r"[\\{]", text) else text
        return Item(work.key, body, (text,) if text else None)

    def _apply_settings(self, work: Work) -> None:
        """Only after sorting and labelling, which go by the whole entry."""
        changed = self._job.changed_fields(_entry(work))
        work.set_fields(changed)
        for role, persons in work.entry.persons.items():
            if str(persons[-1] if persons else "") == "others" and (role in changed or "et al." in self._words):
                persons[-1].last_names = [_OTHERS]

    def _with_capitals(self, work: Work, label: object) -> Any:
        """The formatted entry. The braces that keep a title's capitals are left out if the style would print them."""
        titles = self._works.protected_titles(_entry(work), ("title", "booktitle"))
        work.set_fields(titles)
        formatted = self._formatted(work, label)
        if titles and "{" in str(formatted.text):
            work.set_fields({name: work.fields[name] for name in titles})
            return self._formatted(work, label)
        return formatted

    def _formatted(self, work: Work, label: object) -> Any:
        """The entry as it was typed. Where the style cannot take that, it gets what a .bst style would."""
        entry, standard = work.entry, work.standard
        while True:
            try:
                return self._instance.format_entry(label, entry)
            except FieldIsMissing as error:
                name = error.field_name
                if name in entry.fields or name in entry.persons or name == "editor":
                    raise
                if standard.fields.get(name):
                    work.set_fields({name: standard.fields[name]})
                    continue
                self._works.warn(work.key, Code.MISSING_FIELD, f"empty {name} in {work.key}")
                (entry.persons if name in NAME_FIELDS else entry.fields)[name] = [] if name in NAME_FIELDS else ""
            except AttributeError as error:
                if error.name != f"format_{entry.type}" or entry.type == "misc":
                    raise
                nearest = "inproceedings" if standard.type == "conference" else standard.type
                if nearest == entry.type:
                    self._works.warn(work.key, Code.UNKNOWN_TYPE, f"the style has no format for @{entry.type}")
                entry.type = "misc" if nearest == entry.type else nearest
                work.set_fields({name: tex for name, tex in standard.fields.items() if tex != work.fields.get(name)})

    def _with_words(self, work: Work, body: RichText) -> RichText:
        """A style has its own words, so the site's are put into its text."""
        for persons in work.entry.persons.values():
            if "and" in self._words and len(persons) > 1 and persons[-1].last_names != [_OTHERS]:
                surname = plain_text(work.carrier.from_style(persons[-1].rich_last_names[0]))
                before_name = rf",? (?:and|&) (?=(?:\S+\s){{0,5}}?{re.escape(surname)})"
                body = _replaced(body, before_name, f" {self._words['and']} ")
        for word, pattern in (("et al.", r"\bet\sal\b\.?"), ("n.d.", r"\bn\.d\.")):
            if word in self._words:
                body = _replaced(body, pattern, self._words[word])
        for _ in range(plain_text(body).count(_OTHERS)):
            body = _replaced(body, _AND_OTHERS, f" {self._words['et al.']}")
        return body

    @property
    def _words(self) -> Mapping[str, str]:
        return self._works.settings.words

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


def _entry(work: Work) -> Entry:
    return work.standard._replace(fields=work.fields)


def _replaced(body: RichText, pattern: str | re.Pattern[str], text: str) -> RichText:
    """With this text in place of the first match in its characters."""
    found = re.search(pattern, plain_text(body))
    return merged([*sliced(body, 0, found.start()), text, *sliced(body, found.end())]) if found else body
