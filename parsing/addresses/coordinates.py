"""Coordinates as callers and dispatchers give them: decimal degrees, degrees-minutes-seconds, or USNG."""

import re
from enum import Enum, auto
from typing import NamedTuple

from pyproj import Transformer

from parsing.errors import MAX_ADDRESS_LENGTH, InputError

_NUMBER = r"\d{1,3}(?:\.\d{1,20})?"
_ANGLE = re.compile(rf"([NSEW]?) ?([-+]?)({_NUMBER})(?: ({_NUMBER}))?(?: ({_NUMBER}))? ?([NSEW]?)", re.ASCII)
_MARKS = re.compile(r"""[°º˚'′’"″”:()]|(?<=\d)-(?=\d)|DEG""")
_USNG = re.compile(r"(\d\d?) ?([C-HJ-NP-X]) ?([A-HJ-NP-Z])([A-HJ-NP-V]) ?(\d{1,10})(?: (\d{1,5}))?", re.ASCII)
_WORD = re.compile(r"(?!DEG)[A-Z]{4}", re.IGNORECASE)  # no position has one, and most addresses do
_COARSE = re.compile(
    r"\d+ ?[NSEW],? \d+ ?[NSEW]|\d+ [NS] (?:US|SR|SH|CR|FM|RT|RD)[ -]?\d{1,4}", re.ASCII | re.IGNORECASE
)
_BANDS = "CDEFGHJKLMNPQRSTUVWX"
_COLUMNS = ("STUVWXYZ", "ABCDEFGH", "JKLMNPQR")
_ROWS = "ABCDEFGHJKLMNPQRSTUV"
_SQUARE = 100_000  # metres on the side of a lettered square
_ROW_CYCLE = len(_ROWS) * _SQUARE  # metres after which the row letters repeat


class _Axis(Enum):
    LATITUDE = auto()
    LONGITUDE = auto()


_AXES = {"N": _Axis.LATITUDE, "S": _Axis.LATITUDE, "E": _Axis.LONGITUDE, "W": _Axis.LONGITUDE}


class _Angle(NamedTuple):
    degrees: float
    axis: _Axis | None
    """None unless a letter says."""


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
    if len(text) > MAX_ADDRESS_LENGTH or not may_be_position(text):
        return None
    text = " ".join(text.upper().replace("−", "-").split())
    if grid := _USNG.fullmatch(text):
        return _from_usng(grid)
    if re.fullmatch(r"\d+ \d+", text):
        return None
    return _from_angles(" ".join(_MARKS.sub(" ", text).split()))


def may_be_position(text: str) -> bool:
    """Say whether text could be a position, or a part of one."""
    return not _WORD.search(text)


def is_also_an_address(text: str) -> bool:
    """Say whether a position is too coarse to find a house by, and reads as an address.

    >>> [is_also_an_address(text) for text in ("120 W 40 N", "12 S US 31", "36.3 N 88.2 W", "16S CF 8095 1828")]
    [True, True, False, False]
    """
    return bool(_COARSE.fullmatch(text.strip()))


def _from_angles(text: str) -> tuple[float, float] | None:
    """Try every place where the first angle could end."""
    separators = ",;" if "," in text or ";" in text else " "
    cuts = [at for at, letter in enumerate(text) if letter in separators]
    positions = {_position(text[:at].strip(), text[at + 1 :].strip()) for at in cuts} - {None}
    if len(positions) > 1:  # without letters or a comma, only equal halves are certain
        words = text.split()
        half, odd = divmod(len(words), 2)
        return None if odd else _position(" ".join(words[:half]), " ".join(words[half:]))
    return positions.pop() if positions else None


def _position(first_text: str, second_text: str) -> tuple[float, float] | None:
    first = _angle(first_text)
    second = _angle(second_text)
    if not first or not second or (first.axis and first.axis is second.axis):
        return None
    longitude, latitude = (first, second) if _longitude_is_first(first, second) else (second, first)
    if abs(latitude.degrees) > 90 or abs(longitude.degrees) > 180:
        return None
    return longitude.degrees, latitude.degrees


def _longitude_is_first(first: _Angle, second: _Angle) -> bool:
    if first.axis or second.axis:
        return first.axis is _Axis.LONGITUDE or second.axis is _Axis.LATITUDE
    return abs(first.degrees) > 90


def _angle(text: str) -> _Angle | None:
    found = _ANGLE.fullmatch(text)
    if not found:
        return None
    letter_before, sign, *numbers, letter_after = found.groups()
    degrees = _degrees([number for number in numbers if number])
    if degrees is None or (letter_before and letter_after):
        return None
    letter = letter_before or letter_after
    is_negative = sign == "-" or letter in ("S", "W")
    return _Angle(-degrees if is_negative else degrees, _AXES.get(letter))


def _degrees(numbers: list[str]) -> float | None:
    """Add up degrees, minutes and seconds. Only the last may have decimals."""
    if any("." in number for number in numbers[:-1]) or any(float(number) >= 60 for number in numbers[1:]):
        return None
    return sum(float(number) / 60**place for place, number in enumerate(numbers))


def _from_usng(grid: re.Match[str]) -> tuple[float, float] | None:
    """Return the middle of a USNG square."""
    zone_digits, band, column, row, first_digits, second_digits = grid.groups("")
    zone = int(zone_digits)
    offsets = _offsets_in_square(first_digits, second_digits)
    if not offsets or not 1 <= zone <= 60 or column not in _COLUMNS[zone % 3]:
        return None
    first_row = 0 if zone % 2 else 5  # even zones start at F
    easting = (_COLUMNS[zone % 3].index(column) + 1) * _SQUARE + offsets[0]
    northing = (_ROWS.index(row) - first_row) % len(_ROWS) * _SQUARE + offsets[1]
    return _in_band(zone, band, easting, northing)


def _offsets_in_square(first: str, second: str) -> tuple[float, float] | None:
    """Return the metres east and north that one run of digits, or two of equal length, stand for."""
    digits = first + second
    half, odd = divmod(len(digits), 2)
    if odd or half > 5 or (second and len(second) != half):
        return None
    metres = 10 ** (5 - half)
    return (int(digits[:half]) + 0.5) * metres, (int(digits[half:]) + 0.5) * metres


def _in_band(zone: int, band: str, easting: float, northing: float) -> tuple[float, float] | None:
    """The row letters repeat, and the band of latitude says which cycle is meant."""
    south = -80 + 8 * _BANDS.index(band)
    north = south + (12 if band == "X" else 8)
    to_degrees = Transformer.from_crs((32600 if south >= 0 else 32700) + zone, 4326, always_xy=True)
    for cycle in range(5):
        longitude, latitude = to_degrees.transform(easting, northing + cycle * _ROW_CYCLE)
        if south - 0.5 <= latitude <= north + 0.5:
            return longitude, latitude
    return None
