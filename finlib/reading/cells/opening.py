"""Bytes to documents. A file is known by its contents, never by its extension."""

import gzip
import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from io import BytesIO
from itertools import islice
from pathlib import PurePosixPath
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile, ZipInfo

from finlib.locale import Text
from finlib.notices import InputError, Notice
from finlib.reading import limits
from finlib.reading.cells import spreadsheets
from finlib.reading.cells.delimited import encoding_of, read_delimited
from finlib.reading.cells.document import Document
from finlib.reading.cells.docx import body_of, read_docx
from finlib.reading.cells.pdf import read_pdf
from finlib.reading.cells.personal import without_people
from finlib.reading.cells.refusals import COMPOUND_FILE, damaged, protected, refuse_by_mark, refuse_by_members
from finlib.reading.cells.rtf import read_rtf
from finlib.reading.cells.sheet import Sheet, release_memory, text_buffers
from finlib.reading.cells.signed import signed_content
from finlib.reading.cells.tagged import read_facts
from finlib.reading.cells.tax_bulk import without_officers
from finlib.reading.cells.xml_files import is_xml, read_xml, without_trailer
from finlib.reading.file_report import not_loaded

FILE_TYPES = tuple("csv tsv txt xlsx xlsm xls ods pdf docx rtf xml p7s json zip gz".split())  # noqa: SIM905
Progress = Callable[[float, str], None]

_ARCHIVE_FAULTS = (BadZipFile, zlib.error, EOFError, OSError, KeyError, ValueError, RuntimeError, ParseError)


@dataclass(frozen=True)
class Opened:
    documents: tuple[Document, ...]
    failures: tuple[Notice, ...]


def open_files(
    files: Iterable[tuple[str, bytes]], progress: Progress | None = None, loaded: Sequence[Document] = ()
) -> Opened:
    """Open each file, unpacking archives. One that cannot be read is named in `failures`.

    The documents that are `loaded` already count towards the limits.
    """
    try:
        listed = list(islice(files, limits.current().files + 1))
        limits.check_together([len(data) for _name, data in listed])
    except InputError as error:
        return Opened((), (none_loaded(error),))
    opener = Opener(progress, loaded)
    for done, (name, data) in enumerate(listed):
        opener.open_upload(name, data, done / len(listed), 1 / len(listed))
    return opener.result()


def none_loaded(error: InputError) -> Notice:
    return Notice(error.notice.kind, Text("None of the files was loaded. {cause}", cause=error.notice.text), "error")


def is_litter(path: str) -> bool:
    """What operating systems and Excel leave in folders."""
    parts = PurePosixPath(path).parts
    return any(part.startswith((".", "~$", "__MACOSX")) or part in ("Thumbs.db", "desktop.ini") for part in parts)


class Opener:
    """Opens the files of one upload, which share the limits."""

    def __init__(self, progress: Progress | None = None, loaded: Sequence[Document] = ()) -> None:
        self._progress = progress
        held = [sheet.cells for document in loaded for sheet in document.sheets]
        size = sum(len(text_buffers(cells)[1]) for cells in held)
        self._allowance = limits.Allowance(len(loaded), sum(map(len, held)), size)
        self._documents: list[Document] = []
        self._failures: list[Notice] = []

    def result(self) -> Opened:
        release_memory()
        return Opened(tuple(self._documents), tuple(self._failures))

    def refuse(self, name: str, error: InputError) -> None:
        self._failures.append(not_loaded(name, error.notice))

    def open_upload(self, name: str, data: bytes, start: float = 0, share: float = 1) -> None:
        try:
            self._allowance.count_files(1)
            limits.check_upload(len(data))
        except InputError as error:
            self.refuse(name, error)
        else:
            self._open(name, data, 0, start, share)

    def _open(self, name: str, data: bytes, depth: int, start: float, share: float) -> None:
        if self._progress:
            self._progress(start, name)
        try:
            with self._allowance.for_next_file():
                if data.startswith(b"\x1f\x8b"):
                    self._open(name, self._gunzip(data, depth), depth + 1, start, share)
                elif data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                    self._open_zip(name, data, depth, start, share)
                else:
                    self._allowance.unpack(0 if depth else len(data))  # what an archive holds is counted already
                    self._open_plain(name, data, depth, start, share)
        except InputError as error:
            self.refuse(name, error)

    def _open_plain(self, name: str, data: bytes, depth: int, start: float, share: float) -> None:
        def report(done: float) -> None:
            if self._progress:
                self._progress(start + done * share, name)

        if (content := signed_content(data)) is not None:
            self._open(name, content, depth, start, share)
        elif data[:20].lstrip(b"\xef\xbb\xbf \r\n").startswith(b"{\\rtf"):
            with self._allowance.timed() as deadline:
                self._keep(Document.of_forms(name, read_rtf(data, deadline)))
        elif b"%PDF-" in data[:1024]:
            with self._allowance.timed() as deadline:
                self._keep(Document.of_forms(name, read_pdf(data, deadline, report)))
        else:
            self._keep(_document(name, data))

    def _keep(self, document: Document) -> None:
        if not any(sheet.filled().any() for sheet in document.sheets):
            raise InputError("empty", Text("It is empty."))
        self._allowance.count_cells(sum(len(sheet.cells) for sheet in document.sheets))
        self._documents.append(document)

    def _gunzip(self, data: bytes, depth: int) -> bytes:
        _check_depth(depth)
        try:
            stated = int.from_bytes(data[-4:], "little")
            with gzip.open(BytesIO(data)) as stream:
                content = stream.read(stated + 1) if stated <= min(self._allowance.bytes_left, 20 * len(data)) else b""
                size = len(content)  # the rest is measured before it is kept, as the stated size may be false
                while size <= self._allowance.bytes_left and (piece := stream.read(limits.MEGABYTE)):
                    size += len(piece)
            self._allowance.unpack(size)
            return content if len(content) == size else gzip.decompress(data)
        except (zlib.error, EOFError, OSError) as error:
            raise damaged() from error

    def _open_zip(self, name: str, data: bytes, depth: int, start: float, share: float) -> None:
        try:
            limits.check_files(data.count(b"PK\x01\x02") // 10)  # listing so many would itself be slow
            archive = ZipFile(BytesIO(data))
            self._allowance.unpack(sum(member.file_size for member in archive.infolist()))
            refuse_by_members(archive)
            if body := body_of(archive):
                with self._allowance.timed() as deadline:
                    self._keep(Document.of_forms(name, read_docx(archive, body, deadline)))
                return
            if spreadsheets.is_workbook(archive):
                self._keep(_table(name, spreadsheets.read_zipped_workbook(data, archive)))
                return
        except InputError:
            raise
        except _ARCHIVE_FAULTS as error:
            raise damaged() from error
        _check_depth(depth)
        members = [m for m in archive.infolist() if m.filename and not m.is_dir() and not is_litter(m.filename)]
        if any(member.filename.startswith("META-INF/") for member in members):  # a signed container, ASiC
            members = [member for member in members if not member.filename.startswith(("META-INF/", "mimetype"))]
        if not members:
            raise InputError("empty", Text("It is empty."))
        if any(member.flag_bits & 1 for member in members):
            raise protected()
        self._allowance.count_files(len(members) - 1)
        share /= len(members)
        for done, member in enumerate(members):
            inner = f"{name}/{_member_name(member)}"
            try:
                with archive.open(member) as stream:
                    content = stream.read(member.file_size)
            except _ARCHIVE_FAULTS:
                self.refuse(inner, damaged())
            else:
                self._open(inner, content, depth + 1, start + done * share, share)


def _check_depth(depth: int) -> None:
    if depth >= limits.ARCHIVE_DEPTH:
        raise limits.LimitError(Text("Archives are nested deeper than the limit of {n}.", n=limits.ARCHIVE_DEPTH))


def _member_name(member: ZipInfo) -> str:
    if member.flag_bits & 0x800 or member.filename.isascii():
        return member.filename
    try:
        raw = member.filename.encode("cp437")
    except UnicodeEncodeError:
        return member.filename
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp866")  # as Windows writes Cyrillic names


def _table(name: str, sheets: Iterable[Sheet], separator: str = "") -> Document:
    return Document(
        name, "table", tuple(without_people(without_officers(sheet)) for sheet in sheets if sheet.width), separator
    )


def _document(name: str, data: bytes) -> Document:
    refuse_by_mark(data)
    if data.startswith(COMPOUND_FILE):
        return _table(name, spreadsheets.read_xls(data))
    data = without_trailer(data)
    encoding = encoding_of(data)
    opening = data[:400].decode(encoding, errors="ignore").lstrip()
    if is_xml(opening):
        return read_xml(name, data.decode(encoding, errors="replace"))
    if opening.startswith(("{", "[{", "[\n", "[\r")):
        return Document(name, "facts", (read_facts(data.decode(encoding, errors="replace")),))
    sheet, separator = read_delimited(data, encoding)
    return _table(name, [sheet], separator)
