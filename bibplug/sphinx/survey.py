"""Reading a site for ``bibplug check`` and ``bibplug fetch``."""

import io
import os
import shutil
import tempfile
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

from bibplug.citing.audit import Survey
from bibplug.citing.works.sources import source_path
from bibplug.diagnostics import BibplugError, Code, Report
from bibplug.sphinx.domains import CiteDomain
from bibplug.sphinx.planning import SitePlan
from bibplug.sphinx.reporting import Reporter
from bibplug.url_names import is_url

#: What other extensions would spend long on, or go to the network for, without adding a citation.
_OVERRIDES = {"intersphinx_mapping": {}, "nb_execution_mode": "off", "nbsphinx_execute": "never", "plot_gallery": "0"}
_NOT_COPIED = shutil.ignore_patterns(".git", ".hg", ".nox", ".tox", ".venv", "__pycache__", "_build", "node_modules")
# A larger file is a picture or data, which reading does not write to.
_LARGEST_COPY = 1_000_000


def survey(config_file: str, report: Report) -> Survey:
    """Read the site as a build would. Autosummary and many a conf.py write beside the pages, so a copy is read."""
    site = Path(config_file).resolve().parent
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as cleanup:
        copy, stands_for = _copy_of(site, Path(scratch).resolve(), cleanup)

        def real(text: str) -> str:
            return text.replace(*stands_for)

        try:
            plan, reporter = _read(copy, Path(scratch, "output"), config_file)
        except BibplugError:
            raise
        except (Exception, SystemExit) as error:
            # Sphinx's message holds a whole traceback, with the paths of the copy.
            lines = str(error).strip().splitlines() or [type(error).__name__]
            raise RuntimeError(real(lines[-1])) from None
    for each in [*reporter.diagnostics, *plan.remarks()]:
        report(each._replace(message=real(each.message), file=each.file and real(each.file)))
    sources = [real(source) for source in plan.settings.bibfiles or ()]
    present = [source for source in sources if is_url(source) or os.path.isfile(source_path(source, str(site)))]
    settings = replace(plan.settings, style=real(plan.settings.style))
    return Survey(present, str(site), settings, plan.used_keys())


def _copy_of(site: Path, scratch: Path, cleanup: ExitStack) -> tuple[Path, tuple[str, str]]:
    """A copy of the site's folder, from which ``../`` leads to the same files as before.

    With it come the start of a path in the copy, and the text that makes it the real path.
    """
    root = scratch / "mirror"
    copy, stands_for = root / site.relative_to(site.anchor), (f"{root}{os.sep}", site.anchor)
    has_links = _can_link(scratch)
    if not has_links:
        # As on Windows. A hidden folder beside the site needs none, if it can be made.
        with suppress(OSError):
            copy = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix=".bibplug-", dir=site.parent)))
            stands_for = (str(copy), str(site))
    shutil.copytree(
        site, copy, ignore=_NOT_COPIED, copy_function=_copy, ignore_dangling_symlinks=True, dirs_exist_ok=True
    )
    if has_links:
        _link_surroundings(site, copy)
    return copy, stands_for


def _can_link(scratch: Path) -> bool:
    try:
        (scratch / "link").symlink_to(scratch / "nothing")
    except (OSError, NotImplementedError):
        return False
    return True


def _link_surroundings(site: Path, copy: Path) -> None:
    for folder, mirrored in zip(site.parents, copy.parents, strict=False):
        with suppress(OSError):
            for name in set(os.listdir(folder)) - set(os.listdir(mirrored)):
                (mirrored / name).symlink_to(folder / name)


def _copy(source: str, target: str) -> None:
    if os.path.getsize(source) > _LARGEST_COPY:
        with suppress(OSError, NotImplementedError):
            return os.symlink(source, target)
    shutil.copy2(source, target)
    return None


def _read(site: Path, output: Path, config_file: str) -> tuple[SitePlan, Reporter]:
    with patch_docutils(site), docutils_namespace():
        app = Sphinx(site, site, output, output, "dummy", dict(_OVERRIDES), None, io.StringIO(), tags=["html"])
        if CiteDomain not in app.registry.domains.values():
            message = 'this site does not use bibplug: put "bibplug" in extensions, in place of "sphinxcontrib.bibtex"'
            raise BibplugError(Code.BAD_SETTING, message, config_file)
        domain = CiteDomain.of(app.env)
        domain.is_check = True
        app.builder.read()
        assert domain.site
        return SitePlan(app, domain.pages, domain.site), domain.site.reporter
