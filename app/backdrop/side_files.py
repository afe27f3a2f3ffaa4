"""The files beside a TIFF that say where it lies. They are read here, as plain text, and never by GDAL."""

import html
import re
from contextlib import suppress
from pathlib import Path

import numpy as np

_LONGEST = 2**20  # bytes
_WKT = re.compile(r"(?:PROJCS|GEOGCS|PROJCRS|GEOGCRS|COMPD_CS)\[[^<]*\]")


def side_file(tiff: Path, ending: str) -> Path | None:
    """Return the file that has a TIFF's name, with or without its ending, and then this one."""
    names = (f"{stem}{each}" for stem in (tiff.stem, tiff.name) for each in (ending, ending.upper()))
    return next((path for path in map(tiff.with_name, names) if path.is_file() and not path.is_symlink()), None)


def _text(tiff: Path, ending: str) -> str:
    if path := side_file(tiff, ending):
        with suppress(OSError), path.open("rb") as file:
            return file.read(_LONGEST).decode("utf-8-sig", errors="replace")
    return ""


def world_placing(tiff: Path) -> np.ndarray | None:
    """Return what a world file says. It places the middle of the first pixel, and a placing places its corner."""
    words = (_text(tiff, ".tfw") or _text(tiff, ".tifw") or _text(tiff, ".wld")).split()
    try:
        linear = np.array(words, float).reshape(3, 2).T
    except ValueError:
        return None
    linear[:, 2] -= (linear[:, 0] + linear[:, 1]) / 2
    return np.vstack([linear, [0, 0, 1]])


def has_control_points(tiff: Path) -> bool:
    """Say whether the .aux.xml lists any, in GDAL's way or in ArcGIS's."""
    return bool(re.search("<(GCPList|SourceGCPs)", _text(tiff, ".aux.xml")))


def side_crs(tiff: Path) -> str:
    """Return the coordinate system in ArcGIS's .aux.xml or in a .prj, if one spells it out."""
    found = _WKT.search(_text(tiff, ".aux.xml")) or _WKT.search(_text(tiff, ".prj"))
    return html.unescape(found[0]) if found else ""
