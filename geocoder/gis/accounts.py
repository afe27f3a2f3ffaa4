"""Accounting for every file and layer that was given and not used."""

from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path

from geocoder.gis.datasets import LayerSource


class Why(StrEnum):
    RIVAL = "rival"
    """It could be a layer of `LeftOut.kind`, and another was more clearly the current one."""
    NOT_CHOSEN = "not_chosen"
    """It could be a layer of `LeftOut.kind`, and the user named another."""
    UNUSED_LAYER = "unused_layer"
    """A layer of no kind that is compared or checked, such as hydrants."""
    NOT_GIS = "not_gis"
    """A file that holds no layers. It may be in use as an ALI or an MSAG."""
    TOO_DEEP = "too_deep"
    """A folder too far down to be searched, or a zip inside a zip."""


@dataclass(frozen=True, kw_only=True)
class LeftOut:
    name: str
    """As people know it: ``county.gdb/Hydrants``, or a file's path below the folder or zip that was given."""
    path: Path
    """What names it on a command line. Inside a zip, this is the zip's path and then the layer's or member's."""
    why: Why
    kind: str = ""
    """What a rival could be: a key of `TITLES`."""
    count: int = 0
    """A layer's features."""
    layer: LayerSource | None = field(default=None, repr=False, compare=False)
    """Where a corrected copy finds it."""

    @classmethod
    def of(cls, layer: LayerSource, why: Why, kind: str = "") -> "LeftOut":
        return cls(name=layer.full_name, path=layer.path, why=why, kind=kind, count=layer.count, layer=layer)
