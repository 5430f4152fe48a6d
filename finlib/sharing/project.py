"""A project file: the data, its corrections and the scenario, as one JSON text in a ZIP archive."""

import json
import zlib
from dataclasses import replace
from io import BytesIO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading import Corrections, Document
from finlib.samples import read_sample, samples
from finlib.scenario import Scenario, require_known_version
from finlib.workspace import Workspace

FORMAT_VERSION = 2
SUFFIX = ".finlib"
_ENTRY = "project.json"
_MAX_UNPACKED = 200 * 2**20


def save_project(workspace: Workspace, scenario: Scenario) -> bytes:
    stored = {
        "version": FORMAT_VERSION,
        "sample": workspace.sample,
        "scenario": scenario.to_dict(),
        "corrections": json.loads(workspace.corrections.to_json()),
        "documents": [document.to_json() for document in workspace.documents],
    }
    archive = BytesIO()
    with ZipFile(archive, "w", ZIP_DEFLATED) as project:
        project.writestr(_ENTRY, json.dumps(stored, ensure_ascii=False, separators=(",", ":")))
    return archive.getvalue()


def open_project(content: bytes) -> tuple[Workspace, Scenario]:
    damaged = InputError("bad_project", Text("This is not a finlib project, or it is damaged."))
    try:
        with ZipFile(BytesIO(content)) as project, project.open(_ENTRY) as entry:
            too_large = project.getinfo(_ENTRY).file_size > _MAX_UNPACKED
            stored = None if too_large else json.loads(entry.read(_MAX_UNPACKED))
    except (BadZipFile, KeyError, ValueError, EOFError, RuntimeError, OSError, zlib.error):
        raise damaged from None
    if too_large:
        raise InputError("too_large", Text("A project may unpack to 200 MB at most, and this one is larger."))
    require_known_version(stored, FORMAT_VERSION, Text("project"))
    assert isinstance(stored, dict)
    if not isinstance(stored.get("documents"), list) or not isinstance(stored.get("corrections"), dict):
        raise damaged

    scenario = Scenario.from_dict(stored.get("scenario"))
    documents = tuple(map(Document.from_json, stored["documents"]))
    workspace = Workspace.of_documents(documents, Corrections.from_json(stored["corrections"]))
    if workspace.reading.dataset is None:
        causes = [notice.text for notice in workspace.reading.notices]
        raise InputError("bad_project", Text("The project holds no data that can be read. {causes}", causes=causes))
    # Links may name the sample only while it still is the data that was saved.
    sample = stored.get("sample")
    if isinstance(sample, str) and sample in samples() and read_sample(sample)[0] == documents:
        workspace = replace(workspace, sample=sample)
    return workspace, scenario
