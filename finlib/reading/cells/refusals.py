"""Calling a file that cannot be read what it is, and saying what to do instead."""

import re
from zipfile import ZipFile

from finlib.locale import Text
from finlib.notices import InputError

COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_PICTURE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|II\*\x00|MM\x00\*|GIF8[79]a|AT&TFORM|RIFF....WEBP|BM....\0\0\0\0|....ftyp(?:hei|mif|avif)",
    re.DOTALL,
)


def damaged() -> InputError:
    return InputError("damaged", Text("It is damaged or cut short."))


def protected() -> InputError:
    return InputError("password", Text("It is protected by a password. Save a copy without one."))


def with_other_ways(cause: Text) -> Text:
    return Text(
        "{cause} Ask for the XML or Excel copy of the statements, or type the figures into the blank template.",
        cause=cause,
    )


def without_forms(kind: str) -> InputError:
    text = Text(
        "It is a {kind} document without the Ukrainian forms 1 and 2, which are known by their line codes. "
        "If it has other statements, copy their tables and paste them instead.",
        kind=kind,
    )
    return InputError("no_forms", text)


def _presentation() -> InputError:
    return InputError("office", Text("It is a presentation. Copy its table and paste it instead."))


def refuse_by_mark(data: bytes) -> None:
    if _PICTURE.match(data):
        raise InputError("scan", Text("It is a picture or a scan. Type its figures into the blank template."))
    if data.startswith((b"Rar!", b"7z\xbc\xaf", b"\xfd7zXZ")) or data[257:263] in (b"ustar\0", b"ustar "):
        raise InputError("archive", Text("finlib unpacks only ZIP archives. Unpack this one first."))
    if data.startswith((b"MIME-Version:", b"From: <Saved by")):
        raise InputError("web_page", Text("It is a saved web page or letter. Copy its table and paste it instead."))
    if data.startswith(COMPOUND_FILE) and not (_has_stream(data, "Workbook") or _has_stream(data, "Book")):
        _refuse_compound_file(data)


def _has_stream(data: bytes, name: str) -> bool:
    """An entry of the directory is a name padded to 64 bytes, then that name's length."""
    spelled = name.encode("utf-16-le") + b"\0\0"
    return bool(re.search(rb"%s.{%d}\x%02x\0" % (spelled, 64 - len(spelled), len(spelled)), data, re.DOTALL))


def _refuse_compound_file(data: bytes) -> None:
    if _has_stream(data, "WordDocument"):
        raise InputError("office", Text("It is an old Word file (.doc). Open it in Word and save it as DOCX or PDF."))
    if _has_stream(data, "PowerPoint Document"):
        raise _presentation()
    if _has_stream(data, "__properties_version1.0"):
        raise InputError("office", Text("It is an Outlook letter. Save its attachments and load those."))


def refuse_by_members(archive: ZipFile) -> None:
    """Of the archives that are documents, those that are neither a workbook nor DOCX."""
    names = archive.namelist()
    kind = b""
    if "mimetype" in names:
        with archive.open("mimetype") as stream:
            kind = stream.read(100)
    if b"opendocument.text" in kind:
        raise InputError("office", Text("It is an OpenDocument text (.odt). Save it as DOCX or PDF."))
    if b"opendocument.presentation" in kind or "ppt/presentation.xml" in names:
        raise _presentation()
    if "xl/workbook.bin" in names:
        raise InputError("office", Text("It is a binary workbook (.xlsb). Open it in Excel and save as XLSX."))
    if "Index/Document.iwa" in names:
        raise InputError("office", Text("It is a Numbers or Pages file. Export it as XLSX or DOCX."))
    if any(name.endswith(".fdseq") for name in names):
        raise InputError("office", Text("It is an XPS document. Print it to PDF."))
    if "[Content_Types].xml" in names and not any(name.startswith(("xl/workbook", "word/document")) for name in names):
        raise InputError("office", Text("It is not an XLSX workbook. Copy its table and paste it instead."))
