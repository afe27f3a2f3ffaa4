"""Which street a failed name means. Spelling nominates the candidates, and evidence chooses among them."""

import re

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, ESN
from geocoder.network.names import COSTS, Likeness, StreetNames
from msag.compare.snapshot import County
from msag.diagnosis.votes import RECORD, TARGET, vote
from parsing.columnar.frames import best_of, gather, pick

# What each sign that a candidate is the right street is worth. The first implies the last two.
HELD, WITNESSED, HELD_NEARBY, RUNS_IN_ZONE = 2.0, 1.5, 1.0, 1.0
COST_WEIGHT = 2.0  # evidence that one step of spelling distance cancels
CLEAR_LEAD = 1.25  # a witness alone is enough to settle a tie
STRONG_GROUP = 3.0  # mean evidence at which the street's other records vouch for one that has none itself
WITNESSES_FOR_ANOTHER_WORD = 3  # N MAIN is not S MAIN, nor ELIOT SQ ELIOT ST, unless several different houses say so
BESIDE_ROAD = 150.0  # metres; a point farther than this from a candidate is not on it
MOST_CANDIDATES = 5
_RECORD = ["street", "number", "low", "high", "parity", "esn", "community", "zone_fields"]
_SUFFIX = re.compile(r"[A-DF-MO-RT-VX-Z]|1/2")
_OTHER_STREET = ("type_wrong", "type_extra", "directional_wrong", "directional_extra")


def _nominees(names: StreetNames, written: str) -> list[Likeness]:
    """Another spelling of the very name outranks any look-alike."""
    first, _, rest = written.partition(" ")
    if _SUFFIX.fullmatch(first) and rest in names and not names.spellings(written):
        return [Likeness(rest, ("suffix_in_street",))]
    return (names.spellings(written) or names.look_alikes(written))[:20]


def suggest_streets(county: County, comparison: str, failed: pd.DataFrame) -> pd.DataFrame:
    """For name failures, return the columns cause, suggestion, nearest, candidates, blame, evidence and sure."""
    names = county.names(comparison.split("_")[1])
    nominees = pd.DataFrame(
        [
            (
                written,
                each.street,
                max(each.differences, key=lambda kind: COSTS.get(kind, 0)),
                sum(COSTS.get(kind, 1.0) for kind in each.differences),
            )
            for written in failed.street.unique().tolist()
            for each in _nominees(names, written)
        ],
        columns=["written", "street", "cause", "cost"],
    ).astype({"written": "str", "street": "str", "cause": "str", "cost": float})
    records = failed[_RECORD].rename(columns={"street": "written"}).assign(at=np.arange(len(failed)))
    pairs = _weigh(county, comparison, records.merge(nominees), failed)
    pairs = pairs.sort_values(["at", "score", "street"], ascending=[True, False, True], ignore_index=True)
    at, score = pairs["at"].to_numpy(), pairs.score.to_numpy()
    first = best_of(at, -score)
    rival = np.minimum(first + 1, len(pairs) - 1)
    alone = (rival == first) | (at[rival] != at[first])
    clear = alone | (
        (score[first] - score[rival] >= CLEAR_LEAD) & (pairs.own.to_numpy()[first] >= pairs.own.to_numpy()[rival])
    )
    positions = np.full(len(failed), -1)
    positions[at[first]] = np.arange(len(first))
    best = pick(pairs.iloc[first].assign(clear=clear), positions, failed.index)

    suggestion = best.street.where(best.clear & best.enough, "")
    plausible = best.enough | best.held
    listed = pairs[pairs.groupby("at").cumcount() < MOST_CANDIDATES]
    votes = vote(
        county,
        comparison,
        failed,
        failed.assign(street=suggestion),
        lambda index, rows: index.runs_in(rows, zone=COMMUNITY),
    )
    # With no vote either way, the GIS spelling stands, unless the GIS itself might be the misspelled one.
    by_default = (votes.blame == "") & (suggestion != "") & (best.cost <= 1) & (best.cause != "typo")
    blame = votes.blame.where(~by_default, RECORD)
    return pd.DataFrame(
        {
            "cause": best.cause.where(plausible, "street_absent"),
            "suggestion": suggestion,
            "nearest": best.street,
            "candidates": gather(listed["at"].to_numpy(), listed.street, failed.index).where(suggestion == "", ""),
            "blame": blame.where((suggestion != "") | (blame == TARGET), ""),
            "evidence": votes.evidence,
            "sure": (blame != "")
            & (
                (best.cost == 0)
                | (best.held & ((best.cost <= 1) | ((best.houses >= WITNESSES_FOR_ANOTHER_WORD) & (best.cost < 2))))
            ),
        }
    )


def _weigh(county: County, comparison: str, pairs: pd.DataFrame, failed: pd.DataFrame) -> pd.DataFrame:
    """Add the evidence for each (record, candidate street), dropping candidates that the evidence rules out."""
    source, target = comparison.split("_")
    index, other = county.index(target), "points" if target == "roads" else "roads"
    pairs["held"] = index.meets(pairs) if source == "msag" else index.holder(pairs) >= 0
    nearby = index.meets(pairs, zone=COMMUNITY) | index.meets(pairs, zone=ESN)
    runs = index.runs_in(pairs)
    witnessed, ruled_out = np.zeros((2, len(pairs)), bool)
    if county.has(other) and source != other:
        witness = county.index(other)
        witnessed = witness.meets(pairs, zone=COMMUNITY)
        # Where the other layer has both names, OAK CT and OAK ST are two streets, and this layer lacks one.
        both = witness.runs_in(pairs, zone=COMMUNITY) & witness.runs_in(
            pairs.assign(street=pairs.written), zone=COMMUNITY
        )
        ruled_out = both & pairs.cause.isin(_OTHER_STREET).to_numpy()
    if target == "roads" and county.has("points") and source != "msag":
        points = county.records("points")[["x", "y"]]
        own = (
            failed.index.to_numpy()[pairs["at"]]
            if source == "points"
            else county.index("points").holder(pairs.assign(street=pairs.written))
        )
        x, y = pick(points, own).to_numpy().T
        sides = county.gis.sides.iloc[::2]
        beside = (
            county.gis.centerlines.nearest(
                x,
                y,
                BESIDE_ROAD,
                index.street_codes(pairs.street),
                sides.segment.to_numpy(),
                index.street_codes(sides.street),
            )[0]
            >= 0
        )
        witnessed = witnessed | beside
        ruled_out = ruled_out | (np.isfinite(x) & ~beside & (pairs.cost > 0).to_numpy())
    pairs["witnessed"] = witnessed
    pairs["own"] = HELD * pairs.held + WITNESSED * witnessed + HELD_NEARBY * nearby + RUNS_IN_ZONE * runs
    pairs["house"] = pairs.number.where(pairs.held & pairs.witnessed)
    groups = pairs.groupby(["written", "community", "street"])
    shared, houses = groups.own.transform("mean"), groups.house.transform("nunique")
    pairs["houses"] = houses
    pairs["score"] = pairs.own + shared - COST_WEIGHT * pairs.cost
    omission = pairs.cause.isin(["type_missing", "directional_missing", "directional_moved"])
    pairs["enough"] = np.select(
        [pairs.cost == 0, pairs.cause == "directional_wrong", pairs.cost <= 1, pairs.cost <= 2],
        [
            True,
            (houses >= WITNESSES_FOR_ANOTHER_WORD) & (groups.witnessed.transform("mean") >= 0.8) & pairs.held,
            nearby | (omission & runs) | (shared >= STRONG_GROUP),
            pairs.held | (nearby & witnessed) | (shared >= STRONG_GROUP),
        ],
        pairs.held & pairs.witnessed & (houses >= 2),
    )
    return pairs[~ruled_out]
