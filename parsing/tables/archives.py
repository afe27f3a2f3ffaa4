"""Opening zip files (and Excel workbooks, which are zip files) within the expansion limits."""

import zipfile
from pathlib import Path

from parsing.errors import MAX_ARCHIVE_MEMBERS, MAX_EXPANDED_BYTES, MAX_EXPANSION_RATIO, InputError

_HARMLESS_BYTES = 50 * 2**20


def open_archive(path: Path) -> zipfile.ZipFile:
    """Open a zip file, refusing one that is damaged or that expands past the limits."""
    try:
        archive = zipfile.ZipFile(path)
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError) as error:
        raise InputError(f"{path.name} is damaged or was cut short. Download or save it again.") from error
    members = archive.infolist()
    expanded = sum(member.file_size for member in members)
    allowed = min(MAX_EXPANDED_BYTES, max(_HARMLESS_BYTES, path.stat().st_size * MAX_EXPANSION_RATIO))
    if len(members) > MAX_ARCHIVE_MEMBERS or expanded > allowed:
        archive.close()
        raise InputError(
            f"{path.name} expands to {len(members):,} files and {expanded / 2**20:,.0f} MB, past the limit for an "
            "archive of its size. Unzip it yourself if you trust it, and choose the files inside."
        )
    return archive
