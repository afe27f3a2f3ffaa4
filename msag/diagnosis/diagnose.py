"""Why each record fails, what it should say, and who must fix it."""

import numpy as np
import pandas as pd

from msag.compare.ranges import range_text
from msag.compare.snapshot import County
from msag.diagnosis import places
from msag.diagnosis.causes import explain
from msag.diagnosis.streets import suggest_streets
from msag.diagnosis.votes import CARRIER, GIS, owners
from msag.reports.ids import short_ids
from parsing.columnar.frames import choose, constant, number_text, phrase, pick, texts

SHOWN = [
    "cause",
    "explanation",
    "suggestion",
    "candidates",
    "owner",
    "evidence",
    "gis_id",
    "gis_street",
    "gis_range",
    "gis_community",
    "gis_esn",
]
_TEXTS = ["cause", "suggestion", "candidates", "blame", "evidence", "gis_range", "blank_in"]


def diagnose(county: County, comparison: str, results: pd.DataFrame) -> pd.DataFrame:
    """Return a row for every record that is not a match, on the records' own index.

    Beside the `SHOWN` columns it has what the fixes need. A wrong name can hide a second fault, so each record is
    compared again on the street it is taken to mean: ``meant`` is that street, and ``then`` that result.
    """
    source, layer = comparison.split("_")
    failing = (results.result != "match").to_numpy()
    records = county.records(source)[failing].assign(**dict(results[failing].items()))
    index = records.index

    misnamed = records[records.result == "name"]
    name = suggest_streets(county, comparison, misnamed).reindex(index)
    name = name.assign(
        **{column: texts(name[column]) for column in name.columns if column != "sure"}, sure=name.sure.eq(True)
    )
    renamed = name.suggestion != ""
    meant = records.assign(street=name.suggestion.where(renamed, records.street))
    again = county.compare(comparison, meant[renamed])
    meant = meant.assign(
        **{column: pd.concat([meant.loc[~renamed, column], values]).reindex(index) for column, values in again.items()}
    )

    grounded = meant.distance.notna() if source == "points" else pd.Series(False, index)
    found = [pd.DataFrame({"target": meant.target.iloc[:0]})]
    for cases, step in (
        (meant.result == "zone", places.zones),
        (
            meant.result.isin(["range", "parity"]) & ~grounded,
            places.ranges if layer == "roads" else places.missing_points,
        ),
        (meant.result == "suffix", places.suffixes),
    ):
        if cases.any():
            found.append(step(county, comparison, meant[cases]))
    if (cases := grounded & (meant.result != "match")).any():
        found.append(places.on_the_ground(county, meant[cases], results))
    place = pd.concat(found).reindex(index=index, columns=[*_TEXTS, "target"])
    target = place.target.fillna(meant.target).to_numpy(np.int64)
    place = pd.DataFrame({column: texts(place[column].astype("str")) for column in _TEXTS})

    theirs = pick(
        county.index(layer).ranges[["id", "street", "low", "high", "parity", "esn", "community"]], target, index
    )
    shown = pd.DataFrame(
        {
            "gis_id": theirs.id,
            "gis_street": theirs.street.where(
                target >= 0, meant.street.where(meant.result.isin(["range", "parity"]), "")
            ),
            "gis_range": place.gis_range.where(place.gis_range != "", range_text(theirs)),
            "gis_community": theirs.community,
            "gis_esn": places.esn_text(theirs.esn),
        }
    )
    facts = meant.assign(
        **dict(shown.items(), gis_id=short_ids(shown.gis_id)),
        written=records.street,
        nearest=name.nearest,
        blank_in=place.blank_in,
        own_esn=places.esn_text(records.esn),
        own_number=phrase(number_text(records.number), records.get("suffix", constant("", index))),
        metres=meant.distance.fillna(0).round().astype(int) if source == "points" else 0,
        source=constant("point" if source == "points" else source.upper(), index),
        target=constant(layer, index),
    )
    first = phrase(records.problem, name.cause)
    named, owner = records.result == "name", GIS if source == "points" else CARRIER
    return shown.assign(
        result=records.result,
        cause=first.where(first != "", place.cause),
        explanation=phrase(explain(first, facts), explain(place.cause, facts), separator=" Also: "),
        suggestion=name.suggestion.where(named, short_ids(place.suggestion)),
        candidates=name.candidates.where(named, place.candidates),
        owner=choose(index, {"": records.result == "skipped", owner: records.result == "invalid"}, "?").mask(
            records.problem == "", owners(comparison, name.blame.where(named, place.blame))
        ),
        evidence=name.evidence.where(named, place.evidence),
        meant=meant.street,
        then=meant.result,
        number=meant.number,
        target=target,
        name_blame=name.blame,
        name_sure=name.sure,
        name_evidence=name.evidence,
        place_cause=place.cause,
        place_blame=place.blame,
        place_evidence=place.evidence,
        place_candidates=place.candidates,
        distance=meant.get("distance", np.nan),
    )
