"""The options of the Markdown extension and the MkDocs plugin. Those of mkdocs-bibtex keep their names."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

from bibplug.diagnostics import BibplugError, Code, Diagnostic, Report, did_you_mean
from bibplug.planning.conventions import Scope
from bibplug.settings import STYLE_MEANING, Settings, option
from bibplug.settings.readers import ExplainedError, read_choice, read_encoding, read_flag, read_text, read_texts

#: Options of mkdocs-bibtex's earlier versions, and what to do about each.
_FORMER_OPTIONS = {
    "cite_style": "remove it: [@key] is always a citation, and so is @key unless enable_inline_citations is false",
    "cite_inline": "remove it: citations have the form of csl_file or style, and footnotes: true adds a footnote",
}


def _read_command(value: object) -> str:
    if not isinstance(value, str) or len(value.strip().splitlines()) != 1:
        raise ValueError("one line of text")
    return value.strip()


def _read_footnote_format(value: object) -> str:
    if isinstance(value, str) and "{number}" in value and "{key}" not in value:
        raise ExplainedError(
            "cannot use {number}, as earlier versions of mkdocs-bibtex did. It names only a footnote's anchor, "
            "and footnotes are numbered anyway: remove the option, or write {key}"
        )
    if not isinstance(value, str) or "{key}" not in value:
        raise ValueError('a string with "{key}" in it')
    return value


def _read_codes(value: object) -> tuple[Code, ...]:
    # Sphinx has them as bibtex.key_not_found.
    names = [name.removeprefix("bibtex.") for name in read_texts(value)]
    for name in names:
        if name not in list(Code):
            hint = did_you_mean(name, Code).removeprefix("; ")
            raise ValueError(f"a list of warning codes ({hint or f'such as {Code.MISSING_FIELD}'})")
    return tuple(map(Code, names))


@dataclass(frozen=True, repr=False)
class MarkdownSettings(Settings):
    """The shared options, and those that only Markdown has."""

    style: str = option("unsrt", read_text, STYLE_MEANING)
    bib_file: tuple[str, ...] = option((), read_texts, "The path or http(s) URL of a .bib file, or a list of them.")
    bib_dir: tuple[str, ...] = option((), read_texts, "A folder, or a list of them, whose .bib files are all read.")
    scope: Scope = option(
        Scope.PAGE, read_choice(Scope), "`page`: each page has its own list. `site`: one list and one numbering."
    )
    bib_command: str = option("\\bibliography", _read_command, "The line that stands for the list of cited works.")
    full_bib_command: str = option(
        "\\full_bibliography", _read_command, "The line that stands for a list of every entry."
    )
    bib_by_default: bool = option(True, read_flag, "End a page with a list of the works it cites that no list holds.")
    bib_heading: str = option("", read_text, "A heading for the list that ends a page, unless the page ends with one.")
    enable_inline_citations: bool = option(True, read_flag, "Read `@key` outside brackets as a citation.")
    full_inline_citations: bool = option(
        False, read_flag, "Show the whole entry for `@key`, not its authors and label."
    )
    footnotes: bool | None = option(
        None,
        read_flag,
        "Show citations as footnotes, numbered with the page's own. Off, except under a CSL note style.",
    )
    footnote_format: str = option("{key}", _read_footnote_format, "What follows `fn:` in the id of a work's footnote.")
    csl_file: str | None = option(
        None,
        read_text,
        "A CSL style, used unless `style` is set. Without Pandoc, the nearest built-in style stands in.",
    )
    csl_file_encoding: str | None = option(None, read_encoding, "The encoding of `csl_file`.")
    assets: bool = option(True, read_flag, "Give pages bibplug's stylesheet and script.")
    suppress_warnings: tuple[Code, ...] = option((), _read_codes, "The codes of warnings to leave out.")

    def filtered(self, report: Report) -> Report:
        """``report``, less the warnings that the user has silenced."""
        return lambda diagnostic: None if diagnostic.code in self.suppress_warnings else report(diagnostic)


def read_settings(options: Mapping[str, object], report: Report) -> MarkdownSettings:
    """Settings from a user's options. A bad value raises BibplugError; an unknown name only warns, as in MkDocs."""
    names = [each.name for each in fields(MarkdownSettings)]
    settings = MarkdownSettings.read({name: value for name, value in options.items() if name in names})
    report = settings.filtered(report)
    for name in map(str, options):
        if name in _FORMER_OPTIONS:
            message = f'"{name}" is an option of earlier versions of mkdocs-bibtex; {_FORMER_OPTIONS[name]}'
            report(Diagnostic(Code.BAD_SETTING, message))
        elif name not in names:
            report(Diagnostic(Code.BAD_SETTING, f'there is no option "{name}"{did_you_mean(name, names)}'))
    if not (settings.bib_file or settings.bib_dir):
        raise BibplugError(Code.BAD_SETTING, "name the bibliography with bib_file or bib_dir")
    return settings
