"""Coordinates as callers and dispatchers give them: decimal degrees, degrees-minutes-seconds, or USNG."""

import re

from pyproj import Transformer

from parsing.errors import MAX_ADDRESS_LENGTH, InputError

_NUMBER = r"\d{1,3}(?:\.\d{1,20})?"
_ANGLE = re.compile(rf"([NSEW]?) ?([-+]?)({_NUMBER})(?: ({_NUMBER}))?(?: ({_NUMBER}))? ?([NSEW]?)", re.ASCII)
_MARKS = re.compile(r"""[°º˚'′’"″”:()]|(?<=\d)-(?=\d)|DEG""")
_USNG = re.compile(r"(\d\d?) ?([C-HJ-NP-X]) ?([A-HJ-NP-Z])([A-HJ-NP-V]) ?(\d{1,10})(?: (\d{1,5}))?", re.ASCII)
_BANDS = "CDEFGHJKLMNPQRSTUVWX"
_COLUMNS = ("STUVWXYZ", "ABCDEFGH", "JKLMNPQR")
_ROWS = "ABCDEFGHJKLMNPQRSTUV"


def parse_coordinates(text: str) -> tuple[float, float]:
    """Return (longitude, latitude) in WGS84. Latitude comes first in the text unless letters say otherwise.

    >>> parse_coordinates("36.3, -88.25"), parse_coordinates("88°15'0\\"W 36°18'N")
    ((-88.25, 36.3), (-88.25, 36.3))
    """
    if position := find_coordinates(text):
        return position
    raise InputError(
        f"'{text[:60]}' is not a position. Write it as 36.302,-88.326 or 36°18'07\"N 88°19'34\"W, "
        "or in USNG as 16S CF 8095 1828."
    )


def find_coordinates(text: str) -> tuple[float, float] | None:
    """Like `parse_coordinates`, but return None for text that is not a position."""
    if len(text) > MAX_ADDRESS_LENGTH:
        return None
    text = " ".join(text.upper().replace("−", "-").split())
    if grid := _USNG.fullmatch(text):
        return _from_usng(grid)
    if re.fullmatch(r"\d+ \d+", text):
        return None
    text = " ".join(_MARKS.sub(" ", text).split())
    cuts = [at for at, letter in enumerate(text) if letter in (",;" if "," in text or ";" in text else " ")]
    pairs = {_pair(text[:at].strip(), text[at + 1 :].strip()) for at in cuts} - {None}
    if len(pairs) > 1:  # without letters or a comma, only equal halves are certain
        words = text.split()
        return (
            _pair(" ".join(words[: len(words) // 2]), " ".join(words[len(words) // 2 :]))
            if len(words) % 2 == 0
            else None
        )
    return pairs.pop() if pairs else None


def _pair(first: str, second: str) -> tuple[float, float] | None:
    one, two = _angle(first), _angle(second)
    if not one or not two or (one[1] and one[1] == two[1]):
        return None
    swapped = one[1] == "x" or two[1] == "y" or (not one[1] and not two[1] and abs(one[0]) > 90)
    longitude, latitude = (one[0], two[0]) if swapped else (two[0], one[0])
    return (longitude, latitude) if abs(latitude) <= 90 and abs(longitude) <= 180 else None


def _angle(text: str) -> tuple[float, str] | None:
    found = _ANGLE.fullmatch(text)
    if not found or (found[1] and found[6]):
        return None
    parts = [part for part in found.group(3, 4, 5) if part]
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        return None
    letter = found[1] or found[6]
    value = sum(float(part) / 60**place for place, part in enumerate(parts))
    return -value if found[2] == "-" or letter in ("S", "W") else value, letter and ("y" if letter in "NS" else "x")


def _from_usng(grid: re.Match[str]) -> tuple[float, float] | None:
    """Return the middle of a USNG square."""
    zone, band, digits = int(grid[1]), _BANDS.index(grid[2]), grid[5] + (grid[6] or "")
    half = len(digits) // 2
    if not 1 <= zone <= 60 or len(digits) % 2 or half > 5 or (grid[6] and len(grid[6]) != half):
        return None
    if grid[3] not in _COLUMNS[zone % 3]:
        return None
    metres = 10 ** (5 - half)
    easting = (_COLUMNS[zone % 3].index(grid[3]) + 1) * 100_000 + (int(digits[:half]) + 0.5) * metres
    northing = (_ROWS.index(grid[4]) - (0 if zone % 2 else 5)) % 20 * 100_000 + (int(digits[half:]) + 0.5) * metres
    south = -80 + 8 * band
    to_degrees = Transformer.from_crs((32600 if south >= 0 else 32700) + zone, 4326, always_xy=True)
    for cycle in range(5):  # the row letters repeat every 2,000 km; the band says which cycle is meant
        longitude, latitude = to_degrees.transform(easting, northing + cycle * 2_000_000)
        if south - 0.5 <= latitude <= south + (12.5 if grid[2] == "X" else 8.5):
            return longitude, latitude
    return None
