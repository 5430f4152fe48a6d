"""Text tables: CSV, TSV and whatever is pasted from a spreadsheet."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Iterator
from io import BytesIO, StringIO, TextIOWrapper
from itertools import chain, islice

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading import limits
from finlib.reading.cells.sheet import BETWEEN_CELLS, ROW_END, Sheet

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = "\t;|,"  # the comma comes last, as it also stands inside numbers and names
_SAMPLE = 200_000
_LONGEST_LINE = limits.MEGABYTE


def encoding_of(data: bytes) -> str:
    """Judged by the bytes alone: what a file declares is too often wrong."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 20 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    if data.isascii():
        return "utf-8"
    try:
        for _part in codecs.iterdecode((data[i : i + _SAMPLE] for i in range(0, len(data), _SAMPLE)), "utf-8"):
            pass
    except UnicodeDecodeError:
        return _code_page(data)
    return "utf-8"


def _code_page(data: bytes) -> str:
    first = re.search(rb"[\x80-\xff]", data)
    sample = data[max(first.start() - 1, 0) :][:_SAMPLE] if first else data
    if re.search(rb"[\xd0\xd1][\x80-\xbf]" * 4, sample):
        raise InputError("encoding", Text("Its text is cut short or mixes encodings. Save it again as UTF-8."))
    # Accented letters stand singly among Latin ones; Cyrillic letters make whole words.
    runs = re.findall(rb"([A-Za-z]?)([\xc0-\xff]+)([A-Za-z]?)", sample)
    accents = sum(len(run) for before, run, after in runs if (before or after) and len(run) < 3)
    if accents * 2 >= sum(len(run) for _before, run, _after in runs):
        return "cp1252"
    if len(re.findall(rb"[\xa1-\xa9\xac-\xae]", sample)) * 10 < len(re.findall(rb"[\xc0-\xff]", sample)):
        return "cp1251"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=["cp1251", "cp866", "cp1125"]).best()
    return best.encoding if best else "cp1251"


def read_delimited(data: bytes, encoding: str) -> tuple[Sheet, str]:
    """The cells, and the separator that divided them."""
    sample = data[:_SAMPLE].decode(encoding, errors="ignore")
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", sample)) > len(sample) / 100:
        raise InputError("unknown_format", Text("It is not a table, a workbook or a filing."))
    stated = re.match(r'"?sep=(.)"?\s', sample)
    separator = stated[1] if stated and stated[1] in _SEPARATORS else _separator(sample)
    stream = TextIOWrapper(BytesIO(data), encoding, errors="replace", newline="")
    return Sheet.from_text("", _marked_rows(stream, separator)), separator


def _separator(sample: str) -> str:
    """The one that cuts most lines into the same number of cells."""

    def regularity(separator: str) -> float:
        try:
            rows = list(islice(csv.reader(StringIO(sample, newline=""), delimiter=separator), 200))
        except csv.Error:
            return 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if not widths:
            return 0
        return (widths.total() + max(widths.values())) * (0.7 if separator == "," else 1)

    return max(_SEPARATORS, key=regularity)


def _lines(stream: TextIOWrapper, at_least: int = 0) -> Iterator[str]:
    """Each text is whole lines, of `at_least` so many characters."""
    while text := stream.read(at_least) + (last := stream.readline(_LONGEST_LINE)):
        if len(last) == _LONGEST_LINE:
            limits.check_shape(1, limits.COLUMNS + 1)
        if text := text.replace(BETWEEN_CELLS, "").replace(ROW_END, ""):
            yield text


def _marked_rows(stream: TextIOWrapper, separator: str) -> Iterator[str]:
    """Many rows at a time, as `Sheet.from_text` takes them. Only a line with a quotation mark needs parsing."""
    number = 1
    for part in _lines(stream, _SAMPLE):
        if '"' not in part:
            part = (part.replace("\r\n", "\n").replace("\r", "\n") if "\r" in part else part).removesuffix("\n") + "\n"
            number += part.count("\n")
            yield part.replace(separator, BETWEEN_CELLS).replace("\n", ROW_END)
            continue
        rows = []
        for line in (lines := StringIO(part, newline="")):
            if '"' in line:
                row, taken = _quoted_row(chain([line], lines, _lines(stream)), separator, number)
            else:
                row, taken = line.rstrip("\r\n").replace(separator, BETWEEN_CELLS), 1
            rows.append(row + ROW_END)
            number += taken
        yield "".join(rows)


def _quoted_row(lines: Iterator[str], separator: str, number: int) -> tuple[str, int]:
    """The row that starts on the line of this number, and how many lines it takes."""
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        row = next(reader)
        if reader.line_num > 1 and any(_holds_rows(cell, separator) for cell in row):
            raise csv.Error
    except csv.Error as error:
        raise InputError("open_quote", Text("A quotation mark on line {line} is never closed.", line=number)) from error
    return BETWEEN_CELLS.join(row), reader.line_num


def _holds_rows(cell: str, separator: str) -> bool:
    """A cell may span lines, but one with figures between separators has swallowed the rows below it."""
    return "\n" in cell and re.search(rf"{re.escape(separator)}-?\d[\d.,]*\r?\n", cell) is not None
