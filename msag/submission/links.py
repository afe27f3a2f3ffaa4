"""The links from points and aliases to their roads, which follow the roads' IDs."""

import numpy as np
import pandas as pd

from geocoder.gis.profiles import Profile
from geocoder.gis.snapshot import Gis
from geocoder.network.sides import Hand
from msag.submission.allowed import allowed_words
from msag.submission.written import ByMeaning, Written, first_filled
from parsing.columnar.frames import choose, pick, positions_in, texts

_NO_MATCH = "NO MATCH"  # Oklahoma §3.08(g)


def stack_names(gis: Gis, roads: Written, ids: pd.Series) -> pd.Series:
    """Return Tennessee's SEGID. Stacked segments share one: any that is written, or else an ID of theirs."""
    own = roads.meant("stack")
    rows = pd.DataFrame({"stack": gis.stacks, "is_new": own == "", "name": first_filled(own, ids)})
    shared = rows.sort_values(["is_new", "name"]).groupby("stack")["name"].transform("first")
    return first_filled(own, shared.reindex(own.index))


class Links:
    """``names`` is what the export calls each segment: blank for one that is left out."""

    def __init__(self, gis: Gis, profile: Profile, roads: Written | None, names: pd.Series) -> None:
        self._gis = gis
        self._profile = profile
        self._names = np.array([*names.tolist(), ""], object)
        known_as = [names, roads.meant("stack"), roads.layer.features.id] if roads else [names]
        self._known_as = [each.str.upper() for each in known_as[1:] or known_as]

    def of(self, written: Written) -> ByMeaning:
        link, segments = self._followed(written, "segment")
        values = {"segment": link, "route_segment": self._followed(written, "route_segment")[0]}
        if written.layer.kind != "points":
            return values
        held = self._held(written, link, segments)
        usual_route = held["segment"].mask(written.is_native & (link != ""), "")  # Tennessee §1.1.2
        return held | {"route_segment": first_filled(values["route_segment"], usual_route)}

    def _followed(self, written: Written, meaning: str) -> tuple[pd.Series, np.ndarray]:
        """Return links as the export names their roads. A broken one stays only if the layer is in the standard."""
        own = written.meant(meaning)
        segments = np.full(len(own), -1)
        for known_as in self._known_as:
            segments = np.where((segments < 0) & (own != ""), positions_in(own.str.upper(), known_as), segments)
        renamed = texts(self._names[segments], written.index)
        is_kept = written.is_native & ((renamed == "") | (renamed.str.upper() == own.str.upper()))
        return own.where(is_kept, renamed), segments

    def _held(self, written: Written, link: pd.Series, segments: np.ndarray) -> ByMeaning:
        """Link the points that have no link to the side that holds their number."""
        gis = self._gis
        held = pick(gis.sides[["segment", "hand"]], gis.road_index.holder(gis.point_records), written.index)
        holders = texts(self._names[held["segment"].to_numpy()], written.index)
        sides = choose(written.index, {"L": held["hand"] == Hand.LEFT, "R": held["hand"] == Hand.RIGHT})
        own_side = written.meant("segment_side").where(segments >= 0, "")
        link = first_filled(link, holders)
        side = first_filled(own_side, sides.where(link == holders, ""))
        rule = written.wanted.get("segment_side")
        if len(gis.segments) and rule and _NO_MATCH in allowed_words(self._profile, rule):
            return {"segment": link.replace("", _NO_MATCH), "segment_side": side.mask(link == "", _NO_MATCH)}
        return {"segment": link, "segment_side": side}
