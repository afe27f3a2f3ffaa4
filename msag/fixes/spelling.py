"""Fixes to names and zones, in whichever source the vote went against."""

from collections.abc import Iterator, Mapping

import pandas as pd

from geocoder.network.index import COMMUNITY
from msag.compare.rules import ends
from msag.compare.snapshot import County
from msag.diagnosis.places import compared_zone, esn_text, zone_text
from msag.diagnosis.votes import RECORD, TARGET
from msag.fixes.edits import propose
from parsing.columnar.frames import choose, fill, phrase, pick

Failures = Mapping[str, pd.DataFrame]
"""Each comparison's failed records, with their diagnosis."""


def _leading(failures: Failures) -> Iterator[tuple[str, str, pd.DataFrame]]:
    """Yield one comparison per source. The roads lead, so that no record is told to take two spellings."""
    for comparison, rows in failures.items():
        source, layer = comparison.split("_")
        if layer == "roads" or "ali_roads" not in failures:
            yield source, layer, rows


def _where(source: str) -> str:
    """The ALI and the MSAG share an action, so that one fix changes both."""
    return " in the address points" if source == "points" else ""


def rename_records(county: County, failures: Failures) -> Iterator[pd.DataFrame]:
    for source, _, rows in _leading(failures):
        rows = rows[(rows.meant != rows.street) & (rows.name_blame != TARGET)]
        slid = rows.cause == "suffix_in_street"
        rows = rows[~slid | (source == "ali" and rows.suffix == "")]
        slid = rows.cause == "suffix_in_street"
        about = rows.assign(
            old=rows.street,
            new=rows.meant,
            safe=rows.name_sure,
            evidence=phrase(rows.explanation.str.replace(" Also: .*", "", regex=True), rows.name_evidence),
        )
        about["suffix"] = rows.street.str.replace(" .*", "", regex=True)
        about["action"] = fill(f"Rename {{old}} to {{new}}{_where(source)}", about).mask(
            slid, fill("Move the {suffix} of {old} to the house number's suffix", about)
        )
        yield propose("rename_street", source, "suffix", rows.index[slid], about.suffix[slid], about[slid])
        yield propose(
            "rename_points" if source == "points" else "rename_street",
            source,
            "street",
            rows.index,
            rows.meant,
            about,
        )


def rename_roads(county: County, failures: Failures) -> Iterator[pd.DataFrame]:
    blamed = [
        rows[(rows.meant != rows.street) & (rows.name_blame == TARGET)]
        for _, layer, rows in _leading(failures)
        if layer == "roads"
    ]
    if not blamed:
        return
    sides = county.gis.sides
    votes = pd.concat([rows[["street", "meant", "community", "name_sure", "name_evidence"]] for rows in blamed])
    if not county.gis.road_index.zone_fields & COMMUNITY:
        votes["community"] = ""
    wanted = votes.groupby(["meant", "community", "street"]).agg(
        votes=("name_sure", "size"), safe=("name_sure", "any"), evidence=("name_evidence", "first")
    )
    wanted = (
        wanted.reset_index()
        .sort_values("votes", ascending=False, kind="stable")
        .drop_duplicates(["meant", "community"])
    )
    wanted = wanted.rename(columns={"meant": "old", "street": "new", "community": "town"})
    about = sides[["street", "community"]].reset_index(names="row").merge(wanted, left_on="street", right_on="old")
    about = about[(about.town == "") | (about.town == about.community)]
    about = about.assign(row=about.row // 2 * 2).drop_duplicates("row")
    about["action"] = phrase(fill("Rename the road {old} to {new}", about), about.town, separator=" in ")
    for side in (0, 1):
        yield propose("rename_road", "roads", "street", about.row + side, about.new, about)


def _zone_edits(
    kind: str, table: str, rows: pd.Series, old: pd.DataFrame, new: pd.DataFrame, about: pd.DataFrame
) -> Iterator[pd.DataFrame]:
    for field in ("esn", "community"):
        differs = (old[field] != new[field]).to_numpy()
        yield propose(kind, table, field, rows[differs], new[field][differs], about[differs])


def _zone_change(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """Write only the fields that change."""

    def changed(zones: pd.DataFrame) -> pd.Series:
        text = zone_text(
            zones.assign(
                esn=zones.esn.where(old.esn != new.esn, ""),
                community=zones.community.where(old.community != new.community, ""),
            )
        )
        return text.where(text != "", "blank")

    return pd.DataFrame({"old": changed(old), "new": changed(new)})


def rezone_records(county: County, failures: Failures) -> Iterator[pd.DataFrame]:
    for source, layer, rows in _leading(failures):
        rows = rows[
            (rows.then == "zone")
            & (rows.place_blame != TARGET)
            & (rows.place_candidates == "")
            & (rows.place_cause != "zone_differs")
        ]
        new = compared_zone(county.index(layer), rows, rows.target.to_numpy())
        usable = (
            ((new.esn != "") | (rows.esn == ""))
            & ((new.community != "") | (rows.community == ""))
            & ((new.esn != rows.esn) | (new.community != rows.community))
        )
        if source == "msag":  # a row that spans two zones must be split, not moved
            moved = rows.assign(street=rows.meant, esn=new.esn, community=new.community)
            for end in ends(moved):
                usable &= county.index("roads").holder(moved.assign(number=end)) >= 0
        if source == "points":
            columns = county.gis.layers["points"].columns
            usable &= ((new.esn == rows.esn) | ("esn" in columns)) & (
                (new.community == rows.community) | ("community" in columns)
            )
        rows, new = rows[usable], new[usable]
        about = _zone_change(rows, new).assign(street=rows.meant, safe=rows.place_blame == RECORD)
        about["evidence"] = phrase(fill(f"The {layer} put these numbers in {{new}}.", about), rows.place_evidence)
        about["action"] = fill(f"Change {{street}} from {{old}} to {{new}}{_where(source)}", about)
        yield from _zone_edits(
            "rezone_points" if source == "points" else "rezone_records",
            source,
            rows.index.to_series(),
            rows,
            new,
            about,
        )


def rezone_sides(county: County, failures: Failures) -> Iterator[pd.DataFrame]:
    blamed = [
        rows[(rows.then == "zone") & (rows.place_blame == TARGET)]
        for source, layer, rows in _leading(failures)
        if layer == "roads" and source != "msag"
    ]
    if not blamed:
        return
    rows = pd.concat(
        [rows[["target", "esn", "community", "zone_fields", "place_evidence"]] for rows in blamed],
        ignore_index=True,
    )
    rows["votes"] = rows.groupby(["target", "esn", "community"]).target.transform("size")
    rows["voters"] = rows.groupby("target").target.transform("size")
    rows = rows.sort_values("votes", ascending=False, kind="stable").drop_duplicates("target")
    old, columns = (
        compared_zone(county.index("roads"), rows, rows.target.to_numpy()),
        county.gis.layers["roads"].columns,
    )
    editable = ((old.esn == rows.esn) | ("esn_left" in columns and "esn_right" in columns)) & (
        (old.community == rows.community) | ("community_left" in columns and "community_right" in columns)
    )
    rows, old = rows[editable], old[editable]
    side = pick(county.gis.sides[["id", "street", "left"]], rows.target.to_numpy(), rows.index)
    about = _zone_change(old, rows).assign(
        id=side.id, street=side.street, side=choose(rows.index, {"left": side.left}, "right")
    )
    about = about.assign(
        safe=(rows.votes == rows.voters) & (rows.place_evidence != ""),
        evidence=rows.place_evidence.where(
            rows.place_evidence != "", "The side is blank, and its records have ESN " + esn_text(rows.esn) + "."
        ),
    )
    about["action"] = fill("Change the {side} side of {street} ({id}) from {old} to {new}", about)
    yield from _zone_edits("rezone_side", "roads", rows.target, old, rows, about)
