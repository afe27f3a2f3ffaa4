"""One layer of a snapshot: as it is stored, and in the one schema."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
import pandas as pd

from geocoder.gis.profiles import Profile
from geocoder.gis.sources import LayerSource
from geocoder.gis.stored import StoredLayer
from geocoder.gis.tables import Features
from geocoder.network.areas import Areas
from geocoder.network.ground import only
from parsing.addresses.street import Street
from parsing.columnar.frames import constant, per_value
from parsing.columnar.keys import Description, lasting_keys
from parsing.house_numbers import NO_HYPHENS, with_whole_numbers
from parsing.recognition.columns import Columns, Reason
from parsing.recognition.ids import is_feature_number
from parsing.tables.fingerprints import Fingerprint
from resources import table

F_co = TypeVar("F_co", bound=Features, covariant=True)

# Projects store what is made from keys, so none of these may change.
_NAMING_ROLES = ("number", "suffix", "street", "name", "alias", "route", "milepost")
_PLACE_STEPS = 100_000  # to a degree: about a metre, which another format's rounding seldom crosses
_OFF_ROUND = 0.31830989  # of a step, so that no coordinate written to a few decimals lies on the edge of one


@dataclass(frozen=True, eq=False, kw_only=True)
class Layer(Generic[F_co]):
    """A layer's features, in file order. Nothing changes one once it is made."""

    kind: str
    source: LayerSource
    fingerprint: Fingerprint
    stored: StoredLayer
    columns: Columns
    schema: Profile | None
    """The standard whose field names it has."""
    crs: str
    features: F_co
    shapes: np.ndarray
    """Lines or polygons, in `Ground` metres. Points have ``x`` and ``y`` instead."""
    division: Callable[[str], Street | None]
    """Returns the parts into which the layer itself divides a legacy name."""
    abbreviated: int = 0
    """How many features have no legacy name, and so had their spelled-out one abbreviated."""
    hyphen_digits: int = NO_HYPHENS
    """Whether its house numbers were read as hyphenated: see `parsing.house_numbers`."""
    unusable: int = 0
    """How many have no usable geometry."""
    from_areas: tuple[str, ...] = ()
    """The zone fields that it lacks, and takes from the ESN areas."""
    datum_error: float | None = None
    """Metres by which its places may be off, if the shift from its datum to WGS84 is coarse."""
    decoded: tuple[str, ...] = ()
    """The headers whose codes were read as their descriptions in a domain."""
    joined_from: tuple["Layer[Features]", ...] = ()
    """The layers of a county in parts. Their geometry as stored, and their own columns, are found only there."""
    _lookups: dict[str, np.ndarray] = field(default_factory=dict, init=False, repr=False)

    @property
    def parts(self) -> tuple["Layer[Features]", ...]:
        """The layers whose features these are, in order: itself, unless it is joined from several."""
        return self.joined_from or (self,)

    @cached_property
    def active(self) -> np.ndarray:
        return (self.features.inactive == "").to_numpy()

    @cached_property
    def access(self) -> np.ndarray:
        """Which points mark the way in, and not the structure."""
        words = re.compile(table("records")["access_placements"])
        return per_value(self.text("placement"), lambda placement: bool(words.search(placement)), bool).to_numpy()

    @cached_property
    def areas(self) -> Areas:
        return Areas(only(self.shapes, self.active))

    @cached_property
    def keys(self) -> pd.Series:
        """Each feature's lasting key: its own ID, or else what and where it is."""
        return lasting_keys(self.features.own_id, *self.descriptions)

    @property
    def descriptions(self) -> tuple[Description, ...]:
        """What tells features apart without their IDs, the most lasting first."""
        return self._name_and_place, self._attributes

    def _name_and_place(self, rows: np.ndarray) -> pd.DataFrame:
        features = self.features.take(rows)
        described = {role: self.text(role).take(rows) for role in _NAMING_ROLES}
        if "number" in features:
            described["number"] = with_whole_numbers(features, ["number"])["number"]
        for axis, degrees in (("east", features.longitude), ("north", features.latitude)):
            described[axis] = np.floor(degrees.fillna(0) * _PLACE_STEPS + _OFF_ROUND).astype(np.int64)
        return pd.DataFrame(described)

    def _attributes(self, rows: np.ndarray) -> pd.DataFrame:
        counter = self.columns.chosen.get("id") if self.columns.reasons.get("id") is Reason.COUNTER else None
        lasting = (header for header in self.source.headers if header != counter and not is_feature_number(header))
        headers = sorted(lasting, key=str.lower)
        few = self.stored._replace(fields=self.stored.fields.take(rows), fids=self.stored.fids.take(rows))
        return few.cells(headers).reindex(columns=headers or [""], fill_value="")

    def lookup(self, role: str) -> np.ndarray:
        """Return a role's values followed by a blank, which position -1 selects."""
        if role not in self._lookups:
            self._lookups[role] = np.array([*self.text(role).tolist(), ""], object)
        return self._lookups[role]

    def text(self, role: str) -> pd.Series:
        """Return a role's values, blank if the layer lacks it."""
        return self.features[role] if role in self.features else constant("", self.features.index)
