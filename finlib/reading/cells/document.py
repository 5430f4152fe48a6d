"""A file once it is opened: its cells, without its bytes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256
from itertools import count
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, ValidationError

from finlib.locale import Text
from finlib.notices import InputError, Notice
from finlib.reading.cells.forms.stored import Form
from finlib.reading.cells.sheet import Sheet, text_buffers

Kind = Literal["table", "filing", "facts", "forms"]


class _StoredSheet(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False)
    name: str
    rows: list[list[str | float]]
    hidden: bool = False
    hidden_rows: list[int] = []
    hidden_columns: list[int] = []


class _StoredDocument(BaseModel):
    model_config = ConfigDict(strict=True)
    name: str
    kind: Kind
    separator: str = ""
    sheets: list[_StoredSheet]


@dataclass(frozen=True, eq=False)
class Document:
    """`kind` is `table` for text and workbooks, `filing` for Ukrainian XML, `facts` for SEC JSON, and `forms` for
    what is kept of a PDF, a Word file or an issuer's report.

    `separator` is what divided the cells of a text file, which is a hint at its number style.
    """

    name: str
    kind: Kind
    sheets: tuple[Sheet, ...]
    separator: str = ""

    @classmethod
    def of_forms(cls, name: str, forms: Iterable[Form]) -> "Document":
        return cls(name, "forms", tuple(form.to_sheet() for form in forms))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Document) and (self.name, self.digest) == (other.name, other.digest)

    def __hash__(self) -> int:
        return hash((self.name, self.digest))

    @cached_property
    def digest(self) -> str:
        """A hash of the cells and their places, whatever the file is called."""
        digest = sha256(f"{self.kind}{self.separator}".encode())
        for sheet in self.sheets:
            filled = sheet.filled()
            height, width = (int(np.flatnonzero(filled.any(axis)).max(initial=-1)) + 1 for axis in (1, 0))
            offsets, text = text_buffers(sheet.cells)
            places = np.flatnonzero(filled)
            digest.update(repr((sheet.name, height, width, len(places), _hidden(sheet))).encode())
            for part in (filled[:height, :width], sheet.typed[places]):
                digest.update(np.packbits(part).data)
            digest.update((offsets[places] - offsets[0]).data)
            digest.update(text[offsets[0] : offsets[-1]].data)
        return digest.hexdigest()

    def to_json(self) -> dict[str, Any]:
        """`{name, kind, separator, sheets: [{name, rows}]}` and what a sheet hides; a cell is a string or a number."""
        sheets = [{"name": sheet.name, "rows": list(sheet.stored_rows()), **_hidden(sheet)} for sheet in self.sheets]
        return {"name": self.name, "kind": self.kind, "separator": self.separator, "sheets": sheets}

    @classmethod
    def from_json(cls, data: object) -> "Document":
        try:
            stored = _StoredDocument.model_validate(data)
            sheets = tuple(
                Sheet.from_rows(sheet.name, sheet.rows).hiding(sheet.hidden, sheet.hidden_rows, sheet.hidden_columns)
                for sheet in stored.sheets
            )
        except (ValidationError, UnicodeError) as error:
            raise InputError("bad_document", Text("The saved copy of a file is damaged.")) from error
        return cls(stored.name, stored.kind, sheets, stored.separator)


def _hidden(sheet: Sheet) -> dict[str, object]:
    fields = {"hidden": sheet.hidden, "hidden_rows": [*sheet.hidden_rows], "hidden_columns": [*sheet.hidden_columns]}
    return {name: value for name, value in fields.items() if value}


def add_documents(
    loaded: Sequence[Document], new: Iterable[Document]
) -> tuple[tuple[Document, ...], tuple[Notice, ...]]:
    """All the documents under distinct names, and a notice for each that was there already."""
    by_name = {document.name: document for document in loaded}
    by_digest = {document.digest: document for document in loaded}
    notices = []
    for document in new:
        if twin := by_digest.get(document.digest):
            text = Text("{file} was skipped: it is the same as {other}.", file=document.name, other=twin.name)
            notices.append(Notice("same_file", text))
            continue
        digest = document.digest
        if document.name in by_name:
            names = (f"{document.name} ({number})" for number in count(2))
            document = replace(document, name=next(name for name in names if name not in by_name))
        by_name[document.name] = by_digest[digest] = document
    return tuple(by_name.values()), tuple(notices)
