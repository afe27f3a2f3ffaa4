"""Refresh the texts in installer/licenses, which neither the wheels nor conda-forge's packages carry.

Unpack these Debian packages into one folder with ``dpkg -x``, and give that folder as the argument: base-files,
libpcre2-8-0, librust-cfb-dev, libsqlite3-0, nsis-common, python3.11-doc, qt6-base-doc-html and qt6-svg-doc-html.
"""

import html
import re
import sys
from pathlib import Path

TEXTS = Path(__file__).resolve().parent / "licenses"
COPIES = {
    "Apache-2.0.txt": "common-licenses/Apache-2.0",
    "GPL-3.txt": "common-licenses/GPL-3",
    "LGPL-3.txt": "common-licenses/LGPL-3",
    "MPL-2.0.txt": "common-licenses/MPL-2.0",
    "cfb.txt": "cargo/registry/cfb-*/LICENSE",
    "NSIS.txt": "doc/nsis-common/copyright",
    "PCRE2.txt": "doc/libpcre2-8-0/copyright",
    "Python-third-party.txt": "doc/python3.11/html/_sources/license.rst.txt",
    "SQLite.txt": "doc/libsqlite3-0/copyright",
}
QT_MODULES = ("qtcore", "qtgui", "qtwidgets", "qtprintsupport", "qtsvg")
NOT_IN_QT_FOR_WINDOWS = re.compile("android|cocoa|xcb|xserver|forkfd|dispatcher-cf|cmake|kwin")


def qt_notice(page: Path) -> str:
    """Return the words of one of the pages on which Qt credits other people's code."""
    markup = page.read_text(encoding="utf-8")
    body = markup[markup.index("<h1") : markup.index("<!-- @@@")]
    words = html.unescape(re.sub(r"<[^>]*>", "", body))
    return re.sub(r"\n{3,}", "\n\n", words).strip()


def qt_notices(share: Path) -> str:
    pages = [page for module in QT_MODULES for page in sorted(share.rglob(f"{module}-attribution-*.html"))]
    notices = [qt_notice(page) for page in pages if not NOT_IN_QT_FOR_WINDOWS.search(page.name)]
    if not notices:
        sys.exit("Qt's documentation is not in that folder.")
    return f"\n\n{'=' * 78}\n".join(["Third-party code in Qt, from Qt's documentation.", *notices]) + "\n"


def main(unpacked: Path) -> None:
    share = unpacked / "usr" / "share"
    for name, pattern in COPIES.items():
        (original,) = share.glob(pattern)
        (TEXTS / name).write_bytes(original.read_bytes())
    (TEXTS / "Qt-third-party.txt").write_text(qt_notices(share), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
