"""Turning a failure into a message. The unexpected ones are logged."""

import sqlite3

from app.error_log import describe_fault
from parsing.errors import InputError


def is_expected(error: BaseException) -> bool:
    return isinstance(error, InputError | OSError | MemoryError | sqlite3.OperationalError)


def describe_failure(error: BaseException) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory for these files. Close other programs, or run one county at a time."
    if is_expected(error):
        return f"A file could not be read or written ({error}). Check that its drive is connected and has space."
    return describe_fault(error)
