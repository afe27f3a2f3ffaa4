"""A rehearsal's telephones, ready to be listed, searched and drawn."""

import re

import numpy as np
import shapely

from msag.rehearsal.rehearse import Rehearsal
from msag.rehearsal.terms import TROUBLES, Verdict
from msag.reports.rehearsal.summary import cause_list, trouble_rows
from msag.reports.rehearsal.telephones import telephone_table
from parsing.columnar.frames import phrase

_SEARCHED = ["phone", "address", "community", "esn", "psap", "law", "fire", "ems"]
_PHONE_PUNCTUATION = re.compile(r"[().-]")


class Telephones:
    """Positions are in ``table``, which has every record, by cause and then by street."""

    def __init__(self, rehearsal: Rehearsal) -> None:
        self.rehearsal = rehearsal
        self.causes = cause_list(rehearsal)
        self.table = telephone_table(rehearsal, trouble_rows(rehearsal, tuple(Verdict)))
        self.places = rehearsal.places.loc[self.table.index, ["x", "y"]].assign(verdict=self.table["verdict"])
        self._text = phrase(*(self.table[name] for name in _SEARCHED)).str.upper()

    def matching(self, cause: str, words: str) -> np.ndarray:
        """Without a cause, return the telephones to look into; but a search then finds any telephone."""
        passes = np.ones(len(self.table), bool)
        if cause:
            passes &= (self.table["cause"] == cause).to_numpy()
        elif not words.strip():
            passes &= self.table["verdict"].isin(TROUBLES).to_numpy()
        for word in words.upper().split():
            has_word = self._text.str.contains(word, regex=False)
            if (digits := _PHONE_PUNCTUATION.sub("", word)).isdecimal():
                has_word |= self.table["phone"].str.contains(digits, regex=False)
            passes &= has_word.to_numpy()
        return np.flatnonzero(passes)

    def nearest(self, positions: np.ndarray, x: float, y: float, reach: float) -> int | None:
        """Return the one of some telephones that is nearest to a place, if any is within ``reach``."""
        places = self.places.take(positions)
        distances = np.nan_to_num(np.hypot(places["x"] - x, places["y"] - y), nan=np.inf)
        return int(positions[distances.argmin()]) if distances.min(initial=np.inf) <= reach else None

    def shapes(self, position: int) -> list[shapely.Geometry | None]:
        """Return a telephone's place, and then that of any rival to the feature that it is found on."""
        gis = self.rehearsal.snapshot.gis
        found = self.rehearsal.found.loc[self.table.index[position]]
        shapes: list[shapely.Geometry | None] = [shapely.Point(*self.places[["x", "y"]].iloc[position])]
        if found["rival"] < 0:
            return shapes
        if found["point"] >= 0:
            return [*shapes, shapely.Point(*gis.address_points[["x", "y"]].iloc[found["rival"]])]
        return [*shapes, *gis.centerlines.shapes[gis.sides.segment.to_numpy()[[found["side"], found["rival"]]]]]
