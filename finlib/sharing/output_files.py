"""Writing a result to a file that the user names."""

import os
from collections.abc import Iterable
from pathlib import Path

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading import FILE_TYPES


def check_destination(path: Path, inputs: Iterable[Path | None]) -> None:
    """Refuse what can be refused before any work is done. An input may be a folder."""
    try:
        if any(_is_read(path, source) for source in inputs if source):
            raise InputError("bad_output", Text("{file} holds the data. Give the result another name.", file=str(path)))
        if path.is_dir() or not path.parent.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise _unwritable(path)
    except OSError:
        raise _unwritable(path) from None


def _is_read(path: Path, source: Path) -> bool:
    if not (source.exists() and path.exists()):
        return path.resolve() == source.resolve() and not source.is_dir()
    if source.is_dir():
        return path.suffix[1:].lower() in FILE_TYPES and path.resolve().is_relative_to(source.resolve())
    return path.samefile(source)


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError:
        raise _unwritable(path) from None


def _unwritable(path: Path) -> InputError:
    text = Text(
        "{file} could not be written. Check that its folder exists and that it is not open in another program.",
        file=str(path),
    )
    return InputError("unwritable", text)
