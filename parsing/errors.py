"""The one error that users see, and the limits that raise it."""

from pathlib import Path

# Each limit is far above a statewide delivery, and low enough to refuse before memory runs out.
MAX_FILE_BYTES = 8 * 2**30
MAX_EXPANDED_BYTES = 16 * 2**30
MAX_EXPANSION_RATIO = 1000  # padded dBase files reach 200; deflate cannot pass 1032
MAX_ARCHIVE_MEMBERS = 20_000
MAX_FIELD_LENGTH = 10_000
MAX_COLUMNS = 1_000
MAX_ADDRESS_LENGTH = 300


class InputError(Exception):
    """Something the user can put right. The message names the file, the cause and the remedy."""


class Remedy(str):
    """Text that is the command line's, and has other words for the window. Join it with ``+``, which keeps both.

    >>> message = "Give it " + Remedy("with --crs", window="on the Files page") + "."
    >>> message, in_window(InputError(message))
    ('Give it with --crs.', 'Give it on the Files page.')
    """

    window: str

    def __new__(cls, command_line: str, window: str = "") -> "Remedy":
        remedy = super().__new__(cls, command_line)
        remedy.window = window
        return remedy

    def __add__(self, after: str) -> "Remedy":
        return Remedy(f"{self}{after}", self.window + in_window(after))

    def __radd__(self, before: str) -> "Remedy":
        return Remedy(f"{before}{self}", in_window(before) + self.window)


def in_window(message: str | Exception) -> str:
    """Return a message or an error as the window words it."""
    text = message.args[0] if isinstance(message, InputError) and message.args else message
    return text.window if isinstance(text, Remedy) else str(text)


def require_file(path: Path) -> None:
    """Raise unless ``path`` is a readable file, with content, within the size limit."""
    if not path.exists():
        raise InputError(f"{path} does not exist. Check the name, or whether the file has moved.")
    if not path.is_file():
        raise InputError(f"{path} is not a file. Choose the file itself.")
    size = path.stat().st_size
    if size == 0:
        raise InputError(f"{path.name} is empty. The export or download probably failed: get the file again.")
    if size > MAX_FILE_BYTES:
        raise InputError(f"{path.name} is over the limit of {MAX_FILE_BYTES // 2**30} GB. Split it by county.")
    try:
        path.open("rb").close()
    except OSError as error:
        raise InputError(
            f"{path.name} cannot be opened ({error.strerror}). Close it in any other program, or copy it to a "
            "folder of your own."
        ) from error
