"""Having Pandoc format documents, as many as possible in one run."""

import json
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

from bibplug.csl.program import find_pandoc
from bibplug.diagnostics import BibplugError, Code

#: A node of Pandoc's JSON.
Json: TypeAlias = Any

#: The time that one run may take, and the further time for each reference and each paragraph in it.
SECONDS = 60.0
SECONDS_PER_ITEM = 0.1
#: From this version on, a Lua filter can call citeproc.
_WITH_FILTER = (2, 19, 1)
_FILTER = Path(__file__).with_name("citeproc.lua")
_NO_DOCUMENT = "what it wrote is not a document"
# A larger nursery saves collections. The heap's limit stops a style whose macros multiply.
_RUNTIME_OPTIONS = ("+RTS", "-A32m", "-M3g", "-RTS")
_MESSAGE_LENGTH = 300


@dataclass(eq=False)
class Document:
    """Citations and the works that they cite. Pandoc adds a bibliography of all the works, if the style has one."""

    style: bytes
    locale: str
    #: Whether each work in a citation becomes a link to ``#ref-ID``.
    links_citations: bool
    references: list[Json] = field(default_factory=list)
    blocks: list[Json] = field(default_factory=list)
    #: The formatted blocks, or the reason why there are none. It is None until Pandoc has run.
    outcome: list[Json] | BibplugError | None = None


class Pandoc:
    """The program, and the documents that wait for it. Raises BibplugError if there is no Pandoc."""

    def __init__(self) -> None:
        self._program = find_pandoc()
        self._waiting: list[Document] = []

    def submit(self, document: Document) -> Document:
        """Queue a document. It can still be added to until some result is asked for."""
        self._waiting.append(document)
        return document

    def result(self, document: Document, style_name: str) -> list[Json]:
        """The document's formatted blocks. If it is still waiting, all that wait are formatted now."""
        if document.outcome is None:
            waiting, self._waiting = self._waiting, []
            self._format(waiting)
        if isinstance(document.outcome, BibplugError):
            problem = document.outcome.diagnostic
            raise BibplugError(problem.code, problem.message, style_name)
        return document.outcome or []

    def _format(self, documents: Sequence[Document]) -> None:
        is_together = self._program.version >= _WITH_FILTER and len(documents) > 1
        for batch in [documents] if is_together else [[each] for each in documents]:
            try:
                outputs = self._outputs(batch)
            except BibplugError as error:
                self._fail(batch, error)
            else:
                for document, output in zip(batch, outputs, strict=True):
                    document.outcome = self._blocks(output)

    def _fail(self, batch: Sequence[Document], error: BibplugError) -> None:
        """A style that stops the whole run must not take the other styles with it."""
        styles = dict.fromkeys(document.style for document in batch)
        if len(styles) == 1:
            for document in batch:
                document.outcome = error
            return
        for style in styles:
            self._format([document for document in batch if document.style == style])

    def _outputs(self, documents: Sequence[Document]) -> list[bytes]:
        seconds = SECONDS + SECONDS_PER_ITEM * sum(len(each.references) + len(each.blocks) for each in documents)
        # The sandbox does not cover citations, so the working and data directories hold only our own files.
        with TemporaryDirectory(prefix="bibplug-") as temporary:
            folder = Path(temporary)
            files: dict[bytes, str] = {}
            for style in dict.fromkeys(each.style for each in documents):
                files[style] = f"style-{len(files)}.csl"
                (folder / files[style]).write_bytes(style)
            inputs = [self._json(each, files[each.style]) for each in documents]
            if len(inputs) == 1:
                return [self._run(["--from=json", "--citeproc"], inputs[0], folder, seconds)]
            (folder / "documents.jsonl").write_bytes(b"\n".join(inputs))
            shutil.copyfile(_FILTER, folder / _FILTER.name)
            self._run(["--from=markdown", f"--lua-filter={_FILTER.name}"], b"", folder, seconds)
            results = folder / "results.jsonl"
            outputs = results.read_bytes().splitlines() if results.exists() else []
        if len(outputs) != len(inputs):
            raise self._failure(_NO_DOCUMENT)
        return outputs

    def _json(self, document: Document, style_file: str) -> bytes:
        metadata = {
            "csl": style_file,
            "lang": document.locale,
            "references": document.references,
            "link-citations": document.links_citations,
            "notes-after-punctuation": False,
            "nocite": (cite([work("*")]),),
        }
        whole = {"pandoc-api-version": self._api_version, "meta": _metadata(metadata)["c"], "blocks": document.blocks}
        return json.dumps(whole, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")

    @cached_property
    def _api_version(self) -> Json:
        """Pandoc refuses JSON that names another version of its format than its own."""
        with TemporaryDirectory(prefix="bibplug-") as folder:
            empty = _parsed(self._run(["--from=markdown"], b"", Path(folder), SECONDS))
        if empty is None:
            raise self._failure(_NO_DOCUMENT)
        return empty["pandoc-api-version"]

    def _run(self, options: Sequence[str], data: bytes, folder: Path, seconds: float) -> bytes:
        command = [self._program.path, *_RUNTIME_OPTIONS, *options, "--to=json", "--quiet", "--sandbox", "--data-dir=."]
        try:
            done = subprocess.run(command, input=data, cwd=folder, capture_output=True, timeout=seconds)
        except subprocess.TimeoutExpired:
            message = f"Pandoc took more than {seconds:.0f} seconds over this style, and was stopped"
            raise BibplugError(Code.LIMIT, message) from None
        except OSError as error:
            raise self._failure(str(error)) from None
        if done.returncode:
            raise self._failure(done.stderr.decode(errors="replace") or f"it ended with status {done.returncode}")
        return done.stdout

    def _blocks(self, output: bytes) -> list[Json] | BibplugError:
        if output.startswith(b"!"):
            return self._failure(output[1:].decode(errors="replace"))
        document = _parsed(output)
        return self._failure(_NO_DOCUMENT) if document is None else list(document["blocks"])

    def _failure(self, reason: str) -> BibplugError:
        reason = " ".join(reason.split())[:_MESSAGE_LENGTH]
        message = f"Pandoc {self._program.dotted_version} ({self._program.path}) cannot run this style: {reason}"
        return BibplugError(Code.STYLE_ERROR, message)


def work(id: str, mode: str = "NormalCitation", prefix: Sequence[Json] = (), suffix: Sequence[Json] = ()) -> Json:
    """One work of a citation."""
    return {"citationId": id, "citationPrefix": prefix, "citationSuffix": suffix, "citationMode": {"t": mode}}


def cite(works: Sequence[Json], note_number: int = 0) -> Json:
    """A citation. From the numbers of the notes, Pandoc tells whether it can write "ibid."."""
    return {"t": "Cite", "c": [[{**each, "citationNoteNum": note_number, "citationHash": 0} for each in works], []]}


def paragraph(*inlines: Json) -> Json:
    return {"t": "Para", "c": inlines}


def _parsed(output: bytes) -> Json:
    """None if it is no document."""
    try:
        document = json.loads(output)
    except (ValueError, RecursionError):
        return None
    return document if isinstance(document, dict) and {"blocks", "pandoc-api-version"} <= document.keys() else None


def _metadata(value: object) -> Json:
    """Pandoc reads no markup in any of these, as it would in a CSL JSON file. A tuple holds inlines."""
    if isinstance(value, Mapping):
        return {"t": "MetaMap", "c": {name: _metadata(each) for name, each in value.items()}}
    if isinstance(value, list):
        return {"t": "MetaList", "c": [_metadata(each) for each in value]}
    if isinstance(value, tuple):
        return {"t": "MetaInlines", "c": value}
    if isinstance(value, bool):
        return {"t": "MetaBool", "c": value}
    return {"t": "MetaString", "c": str(value)}
