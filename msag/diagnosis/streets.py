"""Which street a failed name means. Spelling nominates the candidates, and evidence chooses among them."""

import re

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, ESN, NO_ZONE, RangeIndex, Ranges
from geocoder.network.names import COSTS, StreetNames
from msag.compare.rules import nearest_segments
from msag.compare.terms import Source
from msag.diagnosis.case import Case
from msag.diagnosis.causes import Blame, Cause
from msag.diagnosis.sameness import BESIDE_ROAD, Pair, are_two_streets, is_one_street, weigh_names
from msag.diagnosis.tables import Candidates, Failed, NameFindings, Sameness
from msag.diagnosis.votes import vote
from parsing.columnar import schema
from parsing.columnar.frames import joined, pick

# What each sign that a candidate is the right street is worth.
HELD = 2.0  # it holds the number in the record's zone, which implies the last two
WITNESSED = 1.5  # the other GIS layer has the address on it
HELD_NEARBY = 1.0  # it holds the number in the record's community or ESN
RUNS_IN_ZONE = 1.0  # it has any number in the record's zone

COST_WEIGHT = 2.0  # evidence that one step of spelling distance cancels
CLEAR_LEAD = 1.25  # a witness alone is enough to settle a tie
STRONG_GROUP = 3.0  # mean evidence at which the street's other records vouch for one that has none itself
HOUSES_FOR_ANOTHER_WORD = 3  # N MAIN is not S MAIN, nor ELIOT SQ ELIOT ST, unless several different houses say so
HOUSES_FOR_A_FAR_NAME = 2
WITNESSED_SHARE = 0.8  # of a name's records must be witnessed on a street with another direction
NEAR_COST = 1.0  # one omission or one typo
FAR_COST = 2.0  # two of those, or a wrong direction
MOST_NOMINEES = 20
MOST_CANDIDATES = 5

_SUFFIX = re.compile(r"[A-DF-MO-RT-VX-Z]|1/2")
_ANOTHER_WORD = (Cause.TYPE_WRONG, Cause.TYPE_EXTRA, Cause.DIRECTIONAL_WRONG, Cause.DIRECTIONAL_EXTRA)
_OMISSIONS = (Cause.TYPE_MISSING, Cause.DIRECTIONAL_MISSING, Cause.DIRECTIONAL_MOVED)


class Pairs(Ranges):
    """A failed record as it would be on one nominated ``street``, with the evidence that it is."""

    record = schema.whole("The record's position in its source.")
    number = schema.whole("Its house number.")
    written = schema.text("Its street as written.")
    cause = schema.code(Cause, "The largest difference between the two names.")
    cost = schema.decimal("How far apart the names are; 0 for two spellings of one name.")
    held = schema.flag("Whether the street holds the number in the record's zone.")
    nearby = schema.flag("Whether it does in the record's community or ESN.")
    runs = schema.flag("Whether it has any number in the record's zone.")
    witnessed = schema.flag("Whether the other GIS layer puts the address on it.")
    ruled_out = schema.flag("Whether that layer shows the two names to be two streets.")
    own = schema.decimal("This record's evidence, added up.")
    houses = schema.count("How many different numbers under the written name are both held and witnessed.")
    score = schema.decimal("Its own evidence and its name's mean, less the spelling's cost.")
    enough = schema.flag("Whether the evidence is enough for so large a difference.")


def suggest_streets(case: Case, failed: Failed) -> tuple[NameFindings, Candidates]:
    """Choose a street for each name failure, and list the candidates of those that have no clear winner."""
    if failed.empty:
        return NameFindings.blank(), Candidates.blank()
    pairs = _nominate(case, failed)
    for step in (_ask_the_target, _ask_the_other_layer, _look_at_the_ground):
        pairs = step(case, pairs)
    pairs = _ranked(_weighed(pairs))
    best, is_clear = _winners(pairs, failed.index)
    findings = _findings(case, failed, best, best.street.where(is_clear & best.enough, ""))
    is_open = pairs.record.isin(failed.index[findings.suggested == ""])
    return findings, Candidates.filled(pairs[["record", "street"]][is_open])


def _nominate(case: Case, failed: Failed) -> Pairs:
    names = case.snapshot.names(case.comparison.target)
    rows = [(written, *each) for written in failed.street.unique().tolist() for each in _nominees(names, written)]
    types = {"written": "str", "street": "str", "cause": "str", "cost": "float64"}
    nominees = pd.DataFrame(rows, columns=list(types)).astype(types)
    records = failed[[*Ranges.declared(), "number"]].rename(columns={"street": "written"})
    return Pairs.filled(records.assign(record=failed.index).merge(nominees))


def _nominees(names: StreetNames, written: str) -> list[tuple[str, str, float]]:
    """Return (street, cause, cost). Another spelling of the very name outranks any look-alike."""
    spellings = names.spellings(written)
    first, _, rest = written.partition(" ")
    if not spellings and _SUFFIX.fullmatch(first) and rest in names:
        return [(rest, Cause.SUFFIX_IN_STREET.value, NEAR_COST)]
    nearest = (spellings or names.look_alikes(written))[:MOST_NOMINEES]
    return [(each.street, max(each.differences, key=COSTS.__getitem__).value, each.cost) for each in nearest]


def _ask_the_target(case: Case, pairs: Pairs) -> Pairs:
    index = case.target
    runs = index.runs_in(pairs)
    in_zone = pairs[[*Ranges.declared(), "number"]][runs]
    held = np.zeros(len(pairs), bool)
    held[runs] = index.meets(in_zone) if case.comparison.source is Source.MSAG else index.holder(in_zone) >= 0
    nearby = index.meets(pairs, zone=COMMUNITY) | index.meets(pairs, zone=ESN)
    return pairs.assign(held=held, nearby=nearby, runs=runs)


def _ask_the_other_layer(case: Case, pairs: Pairs) -> Pairs:
    other = Source.POINTS if case.comparison.target is Source.ROADS else Source.ROADS
    if other is case.comparison.source or not case.snapshot.has(other):
        return pairs
    witness = case.snapshot.index(other)
    # Where the other layer has both names, OAK CT and OAK ST are two streets, and this layer lacks one.
    has_both = pairs.cause.isin(_ANOTHER_WORD).to_numpy(copy=True)
    for name in ("written", "street"):
        has_both[has_both] = _has_street(witness, Ranges.only(pairs).assign(street=pairs[name])[has_both])
    return pairs.assign(witnessed=witness.meets(pairs, zone=COMMUNITY), ruled_out=has_both)


def _look_at_the_ground(case: Case, pairs: Pairs) -> Pairs:
    """A record's own address point lies beside the right street, and beside no other that is spelled differently."""
    gis = case.snapshot.gis
    if case.comparison.target is not Source.ROADS or case.comparison.source is Source.MSAG or not gis.points:
        return pairs
    is_point = case.comparison.source is Source.POINTS
    point = pairs.record if is_point else gis.point_index.holder(pairs.assign(street=pairs.written))
    x, y = pick(gis.address_points[["x", "y"]], point).to_numpy().T
    is_beside = nearest_segments(gis, x, y, pairs.street, BESIDE_ROAD)[0] >= 0
    is_elsewhere = np.isfinite(x) & ~is_beside
    return pairs.assign(
        witnessed=pairs.witnessed | is_beside, ruled_out=pairs.ruled_out | (is_elsewhere & (pairs.cost > 0))
    )


def _weighed(pairs: Pairs) -> Pairs:
    own = HELD * pairs.held + WITNESSED * pairs.witnessed + HELD_NEARBY * pairs.nearby + RUNS_IN_ZONE * pairs.runs
    house = pairs.number.where(pairs.held & pairs.witnessed)
    groups = pairs.assign(own=own, house=house).groupby(["written", "community", "street"])
    shared = groups["own"].transform("mean")
    pairs = pairs.assign(own=own, houses=groups["house"].transform("nunique").astype(np.int64))
    enough = _is_enough(pairs, shared >= STRONG_GROUP, groups["witnessed"].transform("mean"))
    return Pairs.of(pairs.assign(score=own + shared - COST_WEIGHT * pairs.cost, enough=enough))


def _is_enough(pairs: Pairs, is_vouched_for: pd.Series, witnessed_share: pd.Series) -> np.ndarray:
    """The further apart the names, the more evidence it takes."""
    many_say_so = (pairs.houses >= HOUSES_FOR_ANOTHER_WORD) & (witnessed_share >= WITNESSED_SHARE)
    is_omission_in_zone = pairs.cause.isin(_OMISSIONS) & pairs.runs
    rules = [
        (pairs.cost == 0, pd.Series(True, pairs.index)),
        (pairs.cause == Cause.DIRECTIONAL_WRONG, pairs.held & many_say_so),
        (pairs.cost <= NEAR_COST, pairs.nearby | is_omission_in_zone | is_vouched_for),
        (pairs.cost <= FAR_COST, pairs.held | (pairs.nearby & pairs.witnessed) | is_vouched_for),
    ]
    for_farther = pairs.held & pairs.witnessed & (pairs.houses >= HOUSES_FOR_A_FAR_NAME)
    return np.select([applies for applies, _ in rules], [suffices for _, suffices in rules], for_farther)


def _ranked(pairs: Pairs) -> Pairs:
    """Return each record's few best pairs, the best first. Equals go by the alphabet."""
    alphabetical = pd.factorize(pairs.street, sort=True)[0]
    order = np.lexsort((alphabetical, -pairs.score.to_numpy(), pairs.record.to_numpy()))
    order = order[~pairs.ruled_out.to_numpy()[order]]
    records = pairs.record.to_numpy()[order]
    place = np.arange(len(order)) - np.searchsorted(records, records)
    return pairs.take(order[place < MOST_CANDIDATES]).reset_index(drop=True)


def _winners(ranked: Pairs, records: pd.Index) -> tuple[Pairs, pd.Series]:
    """Return each record's best pair, or blanks, and whether it clearly beats the next."""
    place = ranked.groupby("record").cumcount()
    best, rival = (Pairs.spread([ranked[place == at].set_axis(ranked.record[place == at])], records) for at in (0, 1))
    leads = (best.score - rival.score >= CLEAR_LEAD) & (best.own >= rival.own)
    return best, (rival.street == "") | leads


def _sameness(case: Case, failed: Failed, best: Pairs, suggested: pd.Series) -> Sameness:
    """Weigh each distinct suggestion once."""
    rows = np.flatnonzero(suggested != "")
    if not len(rows):
        return Sameness.blank(failed.index)
    asked = best[["written", "street", "community", "cause"]].assign(is_respelled=best.cost == 0).take(rows)
    codes, _ = pd.factorize(joined((column for _, column in asked.items()), "|"))
    first = np.unique(codes, return_index=True)[1]
    weighed = weigh_names(case.snapshot, [Pair(*each) for each in asked.take(first).to_numpy().tolist()])
    meant = best.take(rows)
    is_elsewhere = case.target.meets(meant, zone=NO_ZONE) & ~case.target.meets(meant)
    weighed["in_other_zone"] = 2 * np.bincount(codes, is_elsewhere) > np.bincount(codes)
    return Sameness.spread([weighed.take(codes).set_axis(asked.index)], failed.index)


def _findings(case: Case, failed: Failed, best: Pairs, suggested: pd.Series) -> NameFindings:
    weighed = _sameness(case, failed, best, suggested)
    is_another_street = are_two_streets(weighed)
    suggested = suggested.mask(is_another_street, "")
    ballots = vote(case.snapshot, case.comparison, failed, failed.assign(street=suggested), _has_street)
    blame = _blame(case, best, weighed, ballots.blame)
    findings = {
        "name_cause": best.cause.where((best.enough | best.held) & ~is_another_street, Cause.STREET_ABSENT),
        "nearest": best.street,
        "suggested": suggested,
        "name_blame": blame.where((suggested != "") | (blame == Blame.TARGET), ""),
        "name_votes": ballots.votes,
        "sure": (blame != "") & is_one_street(weighed),
    }
    return NameFindings.of(weighed.assign(**findings))


def _blame(case: Case, best: Pairs, weighed: Sameness, by_vote: pd.Series) -> pd.Series:
    """Say whose name is wrong, if they are one street."""
    # With no vote either way, the GIS spelling stands, unless the GIS itself might be the misspelled one.
    gis_stands = (by_vote == "") & (best.cost <= NEAR_COST) & (best.cause != Cause.TYPO)
    blame = by_vote.mask(gis_stands, Blame.RECORD)
    if not case.comparison.source.is_carriers:
        return blame
    carriers = [case.snapshot.index(source) for source in case.snapshot.extracts]
    carrier_has_it = np.any([index.has_street(best.street) for index in carriers], axis=0)
    gis_spells_out = weighed.one_name & weighed.leaves_standard & (best.cause != Cause.ALIAS) & ~carrier_has_it
    may_be_two = (blame == Blame.RECORD) & ~weighed.one_name & (weighed.msag_has_both | (weighed.odds < 0))
    return blame.mask(gis_spells_out, Blame.TARGET).mask(may_be_two, "")


def _has_street(index: RangeIndex[Ranges], records: pd.DataFrame) -> np.ndarray:
    return index.runs_in(records, zone=COMMUNITY)
