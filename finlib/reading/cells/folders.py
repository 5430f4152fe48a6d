"""Files and folders on disk to documents."""

from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading import limits
from finlib.reading.cells.opening import FILE_TYPES, Opened, Opener, is_litter, none_loaded


def open_paths(paths: Iterable[Path]) -> Opened:
    try:
        listed = list(islice(_files_under(paths), limits.current().files + 1))
        limits.check_together([_size(path) for _name, path in listed])
    except InputError as error:
        return Opened((), (none_loaded(error),))
    opener = Opener()
    for name, path in listed:
        try:
            opener.open_upload(name, _content(path))
        except InputError as error:
            opener.refuse(name if error.notice.kind == "limit" else str(path), error)
    return opener.result()


def _files_under(paths: Iterable[Path]) -> Iterator[tuple[str, Path]]:
    for path in paths:
        inside = ((file.relative_to(path).as_posix(), file) for file in path.rglob("*")) if path.is_dir() else ()
        wanted = (
            (name, file)
            for name, file in inside
            if file.suffix[1:].lower() in FILE_TYPES and not is_litter(name) and file.is_file()
        )
        yield from sorted(islice(wanted, limits.current().files + 1)) or [(path.name, path)]


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except OSError:
        return 0


def _content(path: Path) -> bytes:
    if path.is_dir():
        raise InputError("empty", Text("The folder has no tables or filings in it."))
    limits.check_upload(size := _size(path))
    try:
        with path.open("rb") as stream:
            return stream.read(size or limits.current().file_mb * limits.MEGABYTE + 1)  # a pipe has no size
    except FileNotFoundError:
        raise InputError("missing_file", Text("There is no such file.")) from None
    except OSError:
        raise InputError("unreadable", Text("It could not be opened.")) from None
