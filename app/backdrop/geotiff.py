"""Reading a GeoTIFF by windows."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from math import ceil
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from PIL import Image
from pyproj import CRS
from pyproj.exceptions import ProjError

from app.backdrop import side_files
from app.backdrop.sheets import Check, Sheet, Size, Window
from app.backdrop.vetting import open_tiff, require_plain_crs
from geocoder.gis.coordinate_systems import to_degrees
from parsing.errors import InputError

_PIXELS_AT_ONCE = 2**24  # about a tenth of a second's unpacking, after which the work can be called off
_SAMPLE = 512  # pixels across the middle of a sheet, from which its brightness is judged
_USUAL_PERCENTILES = (1, 99)
_NEEDS_NO_PYRAMIDS = 2048  # pixels across


class _Colouring(NamedTuple):
    """How stored values become colours."""

    bands: list[int]
    nodata: float | None
    palette: np.ndarray | None = None
    black_and_white: tuple[float, float] | None = None
    """The values that stand for them, if they are not 0 and 255."""

    def rgba(self, values: np.ndarray, mask: np.ndarray | None) -> np.ndarray:
        pixels = np.empty((*values.shape[1:], 4), np.uint8)
        if self.palette is not None:
            pixels[:] = self.palette.take(values[0], axis=0, mode="clip")
        else:
            pixels[..., :3] = np.moveaxis(self._as_bytes(values), 0, -1)
            pixels[..., 3] = 255
        if self.nodata is not None:
            pixels[((values == self.nodata) | np.isnan(values)).all(axis=0)] = 0
        if mask is not None:
            pixels[mask == 0] = 0  # never half clear: a fourth band that is called alpha is often infrared
        return pixels

    def _as_bytes(self, values: np.ndarray) -> np.ndarray:
        if not self.black_and_white:
            return values
        black, white = self.black_and_white
        stretched = (values.astype(np.float32) - black) * (255 / (white - black))
        return np.nan_to_num(stretched).clip(0, 255).astype(np.uint8)


class _Pyramids(NamedTuple):
    """The smaller copies that ArcGIS keeps in an .ovr file, which is itself a TIFF."""

    path: Path
    shrink: float


@dataclass(frozen=True, eq=False, kw_only=True)
class GeoTiff(Sheet):
    colouring: _Colouring
    outer_pyramids: _Pyramids | None

    def read(self, window: Window, size: Size, check: Check) -> Image.Image:
        outer = self.outer_pyramids
        is_outer = outer is not None and window.size[0] / size[0] >= outer.shrink
        with open_tiff(outer.path if outer and is_outer else self.path) as tiff:
            scaled = np.array(window) * np.tile([tiff.width / self.width, tiff.height / self.height], 2)
            return Image.fromarray(self._read_in_strips(tiff, scaled, size, check))

    def _read_in_strips(self, tiff: Any, window: np.ndarray, size: Size, check: Check) -> np.ndarray:
        from rasterio.enums import MaskFlags, Resampling

        left, top, right, bottom = window
        width, height = size
        shrink = (right - left) / width
        coarsest = max(tiff.overviews(1), default=1)
        unpacked = width * height * max(shrink / coarsest, 1) ** 2
        is_blended = shrink <= 2 * coarsest and self.colouring.palette is None
        has_mask = MaskFlags.per_dataset in tiff.mask_flag_enums[0]
        edges = np.unique(np.linspace(0, height, ceil(unpacked / _PIXELS_AT_ONCE) + 1).round().astype(int))
        strips = []
        for first, last in pairwise(edges):
            check()
            rows = np.interp([first, last], [0, height], [top, bottom])
            part = {"window": (tuple(rows), (left, right)), "out_shape": (last - first, width)}
            how = Resampling.bilinear if is_blended else Resampling.nearest
            values = tiff.read(self.colouring.bands, resampling=how, **part)
            strips.append(self.colouring.rgba(values, tiff.read_masks(1, **part) if has_mask else None))
        return np.concatenate(strips)


def open_geotiff(path: Path) -> GeoTiff:
    with open_tiff(path) as tiff:
        placing = _placing(path, tiff)
        outer = None if tiff.overviews(1) else _outer_pyramids(path, tiff)
        last_pixel = ((tiff.height - 1, tiff.height), (tiff.width - 1, tiff.width))
        if tiff.block_shapes[0][0] > 1 or not tiff.compression:  # one packed strip would have to be read to its end
            tiff.read(tiff.count, window=last_pixel)  # which fails if the file was cut short
        return GeoTiff(
            path=path,
            width=tiff.width,
            height=tiff.height,
            crs=_crs(path, tiff),
            placing=placing,
            has_pyramids=bool(outer or tiff.overviews(1) or max(tiff.shape) <= _NEEDS_NO_PYRAMIDS),
            colouring=_colouring(path, tiff),
            outer_pyramids=outer,
        )


def _placing(path: Path, tiff: Any) -> np.ndarray:
    is_placed = not tiff.transform.is_identity
    placing = np.reshape(tuple(tiff.transform), (3, 3)) if is_placed else side_files.world_placing(path)
    if placing is None and (tiff.gcps[0] or tiff.rpcs or side_files.has_control_points(path)):
        raise InputError(
            f"{path.name} is placed by control points, and must be warped first. "
            "Warp (rectify) it in your GIS, and save it as a GeoTIFF."
        )
    if placing is None or not np.isfinite(placing).all() or not np.linalg.det(placing):
        raise InputError(
            f"{path.name} does not say where on the ground it lies. "
            "Keep its world file (.tfw) beside it, or export it from your GIS as a GeoTIFF."
        )
    return placing


def _crs(path: Path, tiff: Any) -> str:
    for wkt in (tiff.crs.to_wkt() if tiff.crs else "", side_files.side_crs(path)):
        require_plain_crs(path, wkt)
        with suppress(ProjError, InputError):
            crs = CRS.from_wkt(wkt)
            if (crs.is_projected or crs.is_geographic) and to_degrees(wkt):
                return wkt
    raise InputError(
        f"{path.name} does not name its coordinate system. Define its projection in your GIS, and add it again."
    )


def _outer_pyramids(path: Path, tiff: Any) -> _Pyramids | None:
    """Pyramids that are not a smaller TIFF of the same shape are passed over, since the sheet can do without."""
    if beside := side_files.side_file(path, ".ovr"):
        with suppress(InputError), open_tiff(beside) as smaller:
            shrink = tiff.width / smaller.width
            is_alike = smaller.dtypes == tiff.dtypes and abs(smaller.height - tiff.height / shrink) < 2
            return _Pyramids(beside, shrink) if is_alike and shrink > 1 else None
    return None


def _colouring(path: Path, tiff: Any) -> _Colouring:
    if "complex" in tiff.dtypes[0]:
        raise InputError(f"{path.name} holds measurements, and not a picture. Choose a color or gray image.")
    meanings = [each.name for each in tiff.colorinterp]
    if meanings[0] == "palette":
        colours = tiff.colormap(1)
        return _Colouring([1], tiff.nodata, palette=np.array([colours[at] for at in sorted(colours)], np.uint8))
    named = [meanings.index(name) + 1 for name in ("red", "green", "blue") if name in meanings]
    bands = named if len(named) == 3 else [1, 2, 3] if tiff.count >= 3 else [1]
    limits = None if tiff.dtypes[0] == "uint8" else _usual_limits(tiff, bands)
    return _Colouring(bands, tiff.nodata, black_and_white=limits)


def _usual_limits(tiff: Any, bands: list[int]) -> tuple[float, float]:
    middle = [(max(size - _SAMPLE, 0) // 2, min((size + _SAMPLE) // 2, size)) for size in tiff.shape]
    values = np.ma.masked_invalid(tiff.read(bands, window=tuple(middle), masked=True)).compressed()
    black, white = np.percentile(values, _USUAL_PERCENTILES) if len(values) else (0, 0)
    return (black, white) if white > black else (0, max(2 * white, 1))
