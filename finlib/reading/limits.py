"""How much finlib will read. Each limit is checked before the memory is spent."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, fields, replace
from time import monotonic

from finlib.locale import Text
from finlib.notices import InputError

MEGABYTE = 2**20
ARCHIVE_DEPTH = 2
COLUMNS = 1_000
SHEET_SIZE = 2**31 - 1  # in cells or in bytes of text, both of which are addressed by 32 bits


@dataclass(frozen=True)
class Limits:
    """The defaults are the app's. The variable FINLIB_MAX_FILES overrides `files`, and so on."""

    file_mb: int = 50
    total_mb: int = 200
    files: int = 5_000
    firm_periods: int = 250_000
    rows: int = 2_000_000
    cells: int = 20_000_000
    workbook_cells: int = 20_000_000  # a workbook takes ten times the memory of a text file, even where it is blank
    pages: int = 500
    document_seconds: int = 60
    upload_seconds: int = 300  # for all the PDF and Word files that are opened together


APP = Limits()
OWN_COMPUTER = Limits(
    file_mb=1_000,
    total_mb=1_000,
    firm_periods=2_000_000,
    rows=20_000_000,
    cells=250_000_000,
    pages=2_000,
    document_seconds=300,
    upload_seconds=3_600,
)
"""For the command line and Python, where a large file holds up nobody else."""

_applied: ContextVar[Limits | None] = ContextVar("limits", default=None)
_cells_taken = ContextVar("cells_taken", default=0)


class LimitError(InputError):
    def __init__(self, text: Text) -> None:
        super().__init__("limit", text)


def current() -> Limits:
    return _applied.get() or _as_set_by_owner(APP)


@contextmanager
def applied(defaults: Limits) -> Iterator[None]:
    token = _applied.set(_as_set_by_owner(defaults))
    try:
        yield
    finally:
        _applied.reset(token)


def _as_set_by_owner(defaults: Limits) -> Limits:
    chosen = {}
    for field in fields(defaults):
        if value := os.environ.get(name := f"FINLIB_MAX_{field.name.upper()}", "").strip():
            if not value.isdecimal() or len(value) > 15 or not int(value):
                text = Text("The setting {name} must be a whole number above 0, not “{value}”.", name=name, value=value)
                raise LimitError(text)
            chosen[field.name] = int(value)
    return replace(defaults, **chosen) if chosen else defaults


def check_upload(size: int) -> None:
    if size > (limit := current().file_mb) * MEGABYTE:
        raise LimitError(Text("It is larger than the limit of {n} MB.", n=limit))


def check_files(count: int) -> None:
    if count > (limit := current().files):
        raise LimitError(Text("There are more than the limit of {n:,.0f} files.", n=limit))


def check_together(sizes: Sequence[int]) -> None:
    """Refuse a set of files before any is opened: the part that fits would be an arbitrary one."""
    check_files(len(sizes))
    allowed = current()
    if sum(size for size in sizes if size <= allowed.file_mb * MEGABYTE) > allowed.total_mb * MEGABYTE:
        raise LimitError(Text("Together the files are larger than the limit of {n} MB.", n=allowed.total_mb))


def check_shape(rows: int, columns: int) -> None:
    if columns > COLUMNS:
        raise LimitError(Text("It has more than the limit of {n:,.0f} columns.", n=COLUMNS))
    if rows > (limit := current().rows):
        raise LimitError(Text("It has more than the limit of {n:,.0f} rows.", n=limit))
    check_cells(rows * columns)


def check_cells(count: int) -> None:
    _check_span(_cells_taken.get() + count, min(current().cells, SHEET_SIZE))


def check_workbook_cells(count: int) -> None:
    _check_span(count, current().workbook_cells)
    check_cells(count)


def _check_span(count: int, limit: int) -> None:
    if count > limit:
        raise LimitError(Text("The data span more than the limit of {n:,.0f} cells.", n=limit))


def check_firm_periods(count: int) -> None:
    if count > (limit := current().firm_periods):
        raise LimitError(Text("The data hold more than the limit of {n:,.0f} firm-periods.", n=limit))


def check_pages(count: int) -> None:
    if count > (limit := current().pages):
        text = Text(
            "It is longer than the limit of {n:,.0f} pages. Save the pages with the forms on their own.", n=limit
        )
        raise LimitError(text)


class Deadline:
    """The time for one document. How long a page takes cannot be told from its size."""

    def __init__(self, seconds: float, refusal: Text) -> None:
        self._end = monotonic() + seconds
        self._refusal = refusal

    @property
    def left(self) -> float:
        return self._end - monotonic()

    def extend(self, seconds: float) -> None:
        self._end += seconds

    def check(self) -> None:
        if self.left <= 0:
            raise LimitError(self._refusal)


class Allowance:
    """What is left of the limits that files share, counting those that are loaded already."""

    def __init__(self, files: int = 0, cells: int = 0, size: int = 0) -> None:
        self.bytes_left = min(current().total_mb * MEGABYTE, SHEET_SIZE) - size
        self._files = files
        self._cells = cells
        self._seconds_left = float(current().upload_seconds)

    def unpack(self, size: int) -> None:
        if size > self.bytes_left:
            raise LimitError(Text("Unpacked, the data are larger than the limit of {n} MB.", n=current().total_mb))
        self.bytes_left -= size

    def count_files(self, count: int) -> None:
        check_files(self._files + count)
        self._files += count

    def count_cells(self, count: int) -> None:
        _check_span(self._cells + count, current().cells)
        self._cells += count

    @contextmanager
    def timed(self) -> Iterator[Deadline]:
        allowed = current()
        seconds = min(allowed.document_seconds, self._seconds_left)
        if seconds < allowed.document_seconds:
            text = Text(
                "The documents take over the limit of {n} s together. Load fewer at once.", n=allowed.upload_seconds
            )
        else:
            text = Text("It takes over the limit of {n} s. Save the pages with the forms on their own.", n=seconds)
        deadline = Deadline(seconds, text)
        deadline.check()
        try:
            yield deadline
        finally:
            self._seconds_left -= seconds - deadline.left

    @contextmanager
    def for_next_file(self) -> Iterator[None]:
        """Within it, a file is stopped at the cells that are left rather than once it has been read."""
        token = _cells_taken.set(self._cells)
        try:
            yield
        finally:
            _cells_taken.reset(token)
