"""Writing files so that a failure or a crash never leaves half of one."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from parsing.errors import InputError

SENT_MARK = "As sent.txt"
"""The file by which a folder of documents that were sent is known."""


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft path, and move it over ``path`` once the block has finished."""
    # The draft has a folder to itself, for drivers that write side files, and its final name, which some store.
    folder = path.with_name(f"~msagsync-{secrets.token_hex(4)}")
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Give a file name to write to.")
        folder.mkdir(parents=True)
        draft = folder / path.name
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise InputError(_write_failure(path, error)) from error
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def replacing_folder(path: Path) -> Iterator[Path]:
    """Like `replacing`, for a folder that the block makes. The old one is put back if the new cannot take its place."""
    folder = path.with_name(f"~msagsync-{secrets.token_hex(4)}")
    draft, old = folder / path.name, folder / "replaced"
    try:
        _require_unsent(path)
        folder.mkdir(parents=True)
        yield draft
        if path.exists():
            path.rename(old)
        try:
            draft.rename(path)
        finally:
            if old.exists() and not path.exists():
                old.rename(path)
    except OSError as error:
        raise InputError(_write_failure(path, error)) from error
    finally:
        if path.exists() or not old.exists():
            shutil.rmtree(folder, ignore_errors=True)


@dataclass
class NewFolder:
    draft: Path
    path: Path
    """Where it stands once the block has finished."""


@contextmanager
def new_folder(path: Path) -> Iterator[NewFolder]:
    """Yield a draft folder, which then takes the name of ``path``, with a number after it if that is taken."""
    folder = NewFolder(path.with_name(f"~msagsync-{secrets.token_hex(4)}"), path)
    try:
        folder.draft.mkdir(parents=True)
        yield folder
        names = (path.with_name(f"{path.name} ({number})") if number > 1 else path for number in count(1))
        folder.path = next(name for name in names if not name.exists())
        folder.draft.rename(folder.path)
    except OSError as error:
        raise InputError(_write_failure(path, error)) from error
    finally:
        shutil.rmtree(folder.draft, ignore_errors=True)


def require_folder(path: Path) -> None:
    """Make a folder, and prove that a file can be written in it."""
    trial = path / f"~msagsync-{secrets.token_hex(4)}"
    try:
        path.mkdir(parents=True, exist_ok=True)
        trial.write_bytes(b"?")
        trial.unlink()
    except OSError as error:
        raise InputError(_write_failure(path, error)) from error


def remove(paths: Iterable[Path]) -> None:
    """Delete those of some outputs that exist."""
    for path in paths:
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(_write_failure(path, error)) from error


def _write_failure(path: Path, error: OSError) -> str:
    if error.errno == errno.ENOSPC:
        return f"{path} could not be written: the disk is full. Free some space, or choose another drive."
    if isinstance(error, PermissionError) and path.is_file():
        return f"{path} is open in Excel or another program, or is read-only. Close it, or choose another name."
    return f"{path} could not be written ({error.strerror or error}). Choose a folder that you can write to."


def _require_unsent(path: Path) -> None:
    for each in path.resolve().parents:
        if os.path.isfile(each / SENT_MARK):  # noqa: PTH113  Path's own test raises in a forbidden folder
            raise InputError(f"{each} holds documents that were sent, which are never changed. Choose another folder.")


def require_writable(path: Path) -> None:
    """Raise now if ``path`` is locked or was sent, so that a long job does not fail at its end."""
    _require_unsent(path)
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Give a file name to write to.")
        if path.is_file():
            path.open("rb+").close()
    except OSError as error:
        raise InputError(_write_failure(path, error)) from error


def protect_inputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Raise if an output would replace an input, or land inside a geodatabase."""
    sources = [path for path in inputs if path.exists()]
    for output in outputs:
        for source in sources:
            inside = source.suffix.lower() == ".gdb" and source.resolve() in output.resolve().parents
            is_whole = output.is_file() or (output.suffix.lower() == ".gdb" and output.is_dir())
            if inside or (is_whole and output.samefile(source)):
                raise InputError(f"{output} is one of the inputs, which are never changed. Choose another name.")


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 text atomically."""
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="")
