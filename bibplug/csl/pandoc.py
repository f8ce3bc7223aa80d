"""Finding Pandoc, and having it format the citations of one document."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

from bibplug.diagnostics import BibplugError, Code

#: A node of Pandoc's JSON.
Json: TypeAlias = Any

#: The oldest that is tested. 2.11, the first to run CSL styles, misreads "and others" and can hang on labels.
OLDEST_VERSION = (2, 17)
HOW_TO_INSTALL = "install Pandoc 2.17 or later, as with `pip install pypandoc_binary`"

#: The time that one run may take, and the further time for each citation in it.
SECONDS = 60.0
SECONDS_PER_CITATION = 0.1
_START_SECONDS = 30
# A larger nursery saves collections. The heap's limit stops a style whose macros multiply.
_RUNTIME_OPTIONS = ("+RTS", "-A32m", "-M3g", "-RTS")
_STYLE_FILE = "style.csl"
_MESSAGE_LENGTH = 300


def require_pandoc() -> None:
    """Raise BibplugError, saying how to get one, unless there is a Pandoc that is new enough."""
    _find()


class Pandoc:
    """The program. Every failure is a BibplugError at ``style_name``."""

    def __init__(self, style_name: str) -> None:
        self._style_name = style_name
        self._path, self._version = _find(style_name)
        # Pandoc refuses JSON that names another version of its format than its own.
        self._api_version = self._convert(["--from=markdown"], b"", SECONDS)["pandoc-api-version"]

    def cite(self, style: bytes, locale: str, references: Sequence[Json], citations: Sequence[Json]) -> list[Json]:
        """A paragraph for each citation, and then the bibliography if the style has one."""
        metadata = {
            "csl": _metadata(_STYLE_FILE),
            "lang": _metadata(locale),
            "references": _metadata(list(references)),
            "notes-after-punctuation": {"t": "MetaBool", "c": False},
        }
        paragraphs = [{"t": "Para", "c": [citation]} for citation in citations]
        document = {"pandoc-api-version": self._api_version, "meta": metadata, "blocks": paragraphs}
        data = json.dumps(document, ensure_ascii=False).encode(errors="replace")
        seconds = SECONDS + SECONDS_PER_CITATION * len(citations)
        blocks: list[Json] = self._convert(["--from=json", "--citeproc"], data, seconds, style)["blocks"]
        return blocks

    def _convert(self, options: Sequence[str], data: bytes, seconds: float, style: bytes = b"") -> Json:
        command = [self._path, *_RUNTIME_OPTIONS, *options, "--to=json", "--quiet", "--sandbox", "--data-dir=."]
        try:
            # The sandbox does not cover citations, so the working and data directories hold only the style.
            with TemporaryDirectory(prefix="bibplug-") as folder:
                with open(os.path.join(folder, _STYLE_FILE), "wb") as file:
                    file.write(style)
                done = subprocess.run(command, input=data, cwd=folder, capture_output=True, timeout=seconds)
        except subprocess.TimeoutExpired:
            message = f"Pandoc took more than {seconds:.0f} seconds over this style, and was stopped"
            raise BibplugError(Code.LIMIT, message, self._style_name) from None
        except OSError as error:
            raise self._failure(str(error)) from None
        if done.returncode:
            raise self._failure(done.stderr.decode(errors="replace") or f"it ended with status {done.returncode}")
        return self._document(done.stdout)

    def _document(self, output: bytes) -> Json:
        try:
            document = json.loads(output)
        except (ValueError, RecursionError):
            document = None
        if not isinstance(document, dict) or not {"blocks", "pandoc-api-version"} <= document.keys():
            raise self._failure("what it wrote is not a document")
        return document

    def _failure(self, reason: str) -> BibplugError:
        reason = " ".join(reason.split())[:_MESSAGE_LENGTH]
        message = f"Pandoc {_dotted(self._version)} ({self._path}) cannot run this style: {reason}"
        return BibplugError(Code.STYLE_ERROR, message, self._style_name)


def citation(*ids: str, mode: str = "NormalCitation", suffix: Sequence[Json] = ()) -> Json:
    """One citation of these references."""
    shared = {
        "citationPrefix": [],
        "citationSuffix": suffix,
        "citationMode": {"t": mode},
        "citationNoteNum": 0,
        "citationHash": 0,
    }
    return {"t": "Cite", "c": [[{"citationId": id, **shared} for id in ids], []]}


def _metadata(value: object) -> Json:
    """Pandoc reads no markup in any of these, as it would in a CSL JSON file. A tuple holds inlines."""
    if isinstance(value, Mapping):
        return {"t": "MetaMap", "c": {name: _metadata(each) for name, each in value.items()}}
    if isinstance(value, list):
        return {"t": "MetaList", "c": [_metadata(each) for each in value]}
    if isinstance(value, tuple):
        return {"t": "MetaInlines", "c": value}
    return {"t": "MetaString", "c": str(value)}


def _find(style_name: str | None = None) -> tuple[str, tuple[int, ...]]:
    """The path and version of the first Pandoc that is new enough."""
    obstacle = "none was found"
    for path in _candidates():
        version = _version(path)
        if version >= OLDEST_VERSION:
            return path, version
        obstacle = f"{path} is version {_dotted(version)}" if version else f"{path} does not run"
    raise BibplugError(Code.STYLE_ERROR, f"a CSL style needs Pandoc, but {obstacle}; {HOW_TO_INSTALL}", style_name)


def _candidates() -> list[str]:
    """The one on PATH, and those that pypandoc would use. As there, a path in the environment comes first."""
    names = [os.environ.get("PYPANDOC_PANDOC", ""), "pandoc"]
    pypandoc = find_spec("pypandoc")
    if pypandoc and pypandoc.origin:
        included = os.path.join(os.path.dirname(pypandoc.origin), "files")
        beside_python = [os.path.join(sys.exec_prefix, "bin"), os.path.join(sys.exec_prefix, "Scripts")]
        downloaded = ["~/bin", "~/.bin", "~/Applications/pandoc", "~/AppData/Local/Pandoc"]
        program = "pandoc.exe" if os.name == "nt" else "pandoc"
        names += [os.path.join(folder, program) for folder in (included, *beside_python, *downloaded)]
    found = [shutil.which(os.path.expanduser(name)) for name in names if name]
    return [os.path.abspath(path) for path in found if path]


def _version(path: str) -> tuple[int, ...]:
    """Empty if the program does not tell."""
    try:
        done = subprocess.run(
            [path, "--version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=_START_SECONDS
        )
    except (OSError, subprocess.TimeoutExpired):
        return ()
    found = re.match(rb"\S+ (\d{1,9}(?:\.\d{1,9})+)", done.stdout)
    return tuple(map(int, found[1].split(b"."))) if found else ()


def _dotted(version: Sequence[int]) -> str:
    return ".".join(map(str, version))
