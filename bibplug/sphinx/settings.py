"""The ``bibtex_*`` values of conf.py."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report
from bibplug.settings import STYLE_MEANING, ReferenceStyle, Settings, option
from bibplug.settings.readers import read_flag, read_text, read_texts
from bibplug.sphinx.peer_styles import settings_of_style

#: These shape the doctree, so a change to one has every page read again. For the others, ``freshness`` decides.
USED_IN_READING = ("bibliography_header", "footbibliography_header", "pandoc_citations")

_IF_A_PYTHON_STYLE = (
    ". If it is written in Python for sphinxcontrib-bibtex, register it in conf.py, or set bibtex_brackets, "
    "bibtex_separator, bibtex_author_year_separator and bibtex_note_separator instead"
)


def config_name(field: str) -> str:
    """The name in conf.py of a field of the settings."""
    return "bibtex_default_style" if field == "style" else f"bibtex_{field}"


def _read_template(*names: str) -> Callable[[object], str]:
    def read(value: object) -> str:
        if re.search("[{}]", fill(read_text(value), **dict.fromkeys(names, 1))):
            raise ValueError(f"a string with no other field than {' and '.join(f'{{{name}}}' for name in names)}")
        return read_text(value)

    return read


def fill(template: str, **values: object) -> str:
    """A template for ids with its fields, such as ``{key}``, filled in."""
    return re.sub(r"\{(\w+)\}", lambda field: str(values.get(field[1], field[0])), template)


def _read_foot_style(value: object) -> str:
    if value != "foot":
        raise ValueError('"foot"')
    return "foot"


@dataclass(frozen=True, repr=False)
class SphinxSettings(Settings):
    """The shared options, and those that only Sphinx has."""

    style: str = option("alpha", read_text, STYLE_MEANING)
    bibfiles: tuple[str, ...] | None = option(
        None, read_texts, "The .bib files, as paths relative to conf.py or as http(s) URLs. Required."
    )
    pandoc_citations: bool = option(
        False, read_flag, "Whether MyST pages and notebooks take Pandoc's syntax, such as `[@key]`, beside the roles."
    )
    tooltips_style: str = option("", read_text, "The style of the entries in tooltips, if not that of their list.")
    foot_reference_style: str = option("foot", _read_foot_style, "What a footnote citation shows. Only `foot` exists.")
    bibliography_header: str = option("", read_text, "Markup to put before each list, such as a rubric.")
    footbibliography_header: str = option("", read_text, "Markup to put before each list of footnotes.")
    cite_id: str = option(
        "",
        _read_template("key", "bibliography_count"),
        "A template for the anchors of entries, with `{key}` and `{bibliography_count}`, in place of `cite-KEY`.",
    )
    footcite_id: str = option(
        "",
        _read_template("key", "footbibliography_count"),
        "A template for the anchors of footnotes, with `{key}` and `{footbibliography_count}`, in place of "
        "`footcite-KEY`.",
    )
    bibliography_id: str = option(
        "", _read_template("bibliography_count"), "A template for the anchors of lists, with `{bibliography_count}`."
    )
    footbibliography_id: str = option(
        "",
        _read_template("footbibliography_count"),
        "A template for the anchors of lists of footnotes, with `{footbibliography_count}`.",
    )


def defaults() -> dict[str, object]:
    """Each field's default as conf.py would write it, for extensions that read or extend these values."""
    return {each.name: _plain(each.metadata["default"]) for each in fields(SphinxSettings)}


def _plain(value: object) -> object:
    if isinstance(value, tuple):
        return list(map(_plain, value))
    if isinstance(value, Mapping):
        return dict(value)
    return str(value) if isinstance(value, str) else value


def read_settings(config: Any, fail: Report, warn: Report) -> SphinxSettings:
    """The settings in Sphinx's configuration. One that cannot be used goes to ``fail``, and keeps its default."""
    usable = {}
    from_styles: dict[str, object] = {}
    for name, default in defaults().items():
        value = config[config_name(name)]
        if config_name(name) in config.overrides and (name == "bibfiles" or isinstance(default, list)):
            value = _overridden_list(value)
        try:
            if _may_be_a_python_style(name, value):
                from_styles |= settings_of_style(name, value, warn)
                value = from_styles.get(name, value)
            SphinxSettings.read({name: value}, config_name)
        except BibplugError as error:
            fail(_with_advice(error.diagnostic, name, value))
        else:
            usable[name] = value
    if config.bibtex_bibfiles is None:
        message = 'set bibtex_bibfiles in conf.py to the list of your .bib files, such as ["refs.bib"]'
        fail(BibplugError(Code.BAD_SETTING, message).diagnostic)
    # What the site has set wins over what its reference style says.
    usable |= {name: value for name, value in from_styles.items() if usable.get(name) is None}
    return SphinxSettings.read(usable, config_name)


def _overridden_list(value: object) -> object:
    """``sphinx-build -D`` writes a list with commas, and false as 0. Only some versions of Sphinx split it."""
    parts = value.split(",") if isinstance(value, str) else value
    return [] if parts in ([""], ["0"]) else parts


def _may_be_a_python_style(name: str, value: object) -> bool:
    return name in ("reference_style", "foot_reference_style") and isinstance(value, str)


def _with_advice(problem: Diagnostic, name: str, value: object) -> Diagnostic:
    if problem.code is Code.BAD_SETTING and _may_be_a_python_style(name, value) and value not in list(ReferenceStyle):
        return problem._replace(message=problem.message + _IF_A_PYTHON_STYLE)
    return problem
