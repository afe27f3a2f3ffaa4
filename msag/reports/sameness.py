"""The evidence for a rename, and against it, in words."""

from typing import NamedTuple

import pandas as pd

from msag.diagnosis.causes import Cause
from msag.diagnosis.sameness import BEYOND_CHANCE, BEYOND_MIRRORING
from msag.fixes.tables import Fixes, Kind
from parsing.columnar.frames import choose, fill, phrase

_NOTHING_FOR = "Only the names are alike."
_NOTHING_AGAINST = "Nothing was found."


class Weighing(NamedTuple):
    """One rename's evidence, sentence by sentence."""

    speaks_for: list[str]
    against: list[str]
    otherwise: str


def weighing_of(fix: Fixes) -> Weighing:
    """`both_sides` and the `alternative`, for a table of one fix."""

    def said(sentences: list[pd.Series]) -> list[str]:
        return [each.iloc[0] for each in sentences if each.iloc[0]]

    against: list[str] = []
    if fix.cause.iloc[0] == Cause.RENAMED_BY_CHANGE:
        speaks_for = ["It follows a change of your own."]
    elif fix.one_name.iloc[0]:
        speaks_for = ["The two are ways of writing one name."]
    else:
        speaks_for, against = said(_sentences(fix, _for(fix))), said(_sentences(fix, _against(fix)))
    against += said([_standard(fix)])
    return Weighing(speaks_for or [_NOTHING_FOR], against or [_NOTHING_AGAINST], alternative(fix).iloc[0])


def both_sides(fixes: Fixes) -> pd.Series:
    """Say why two names may be one street, why they may be two, and what to do if they are."""
    is_weighed = ~fixes.one_name & (fixes.cause != Cause.RENAMED_BY_CHANGE)
    speaks_for = phrase(*_sentences(fixes, _for(fixes))).replace("", _NOTHING_FOR)
    against = phrase(*_sentences(fixes, _against(fixes))).replace("", _NOTHING_AGAINST)
    weighed = ("For: " + speaks_for + " Against: " + against).where(is_weighed, "")
    return phrase(weighed, _standard(fixes))


def alternative(fixes: Fixes) -> pd.Series:
    missing = fixes.new_street.where(fixes.kind == Kind.RENAME_ROAD, fixes.street)
    advice = "If " + missing + " is a street of its own, add it to the GIS instead."
    advice = advice.mask(fixes.cause == Cause.RENAMED, "If the GIS was renamed by mistake, put its name back instead.")
    return advice.mask(fixes.cause == Cause.RENAMED_BY_CHANGE, "")


def _sentences(fixes: Fixes, cases: dict[str, pd.Series]) -> list[pd.Series]:
    points = fixes.fitting + fixes.astray
    facts = {
        "coinciding": _so_many(fixes.coinciding, fixes.numbers, "house number"),
        "lacking": _so_many(fixes.numbers - fixes.coinciding, fixes.numbers, "house number"),
        "fitting": _so_many(fixes.fitting, points, "address point"),
        "astray": _so_many(fixes.astray, points, "address point"),
    }
    return [fill(sentence, facts).where(applies, "") for sentence, applies in cases.items()]


def _so_many(some: pd.Series, among: pd.Series, noun: str) -> pd.Series:
    several = fill(f"{{some}} of the {{among}} {noun}s", {"some": some, "among": among})
    return several.where(among != 1, f"the only {noun}")


def _for(fixes: Fixes) -> dict[str, pd.Series]:
    return {
        "Features that had the old name in an earlier run have the new one now, with the same IDs, places and "
        "numbers.": fixes.cause == Cause.RENAMED,
        "Address points under the other name have {coinciding} in the ALI.": fixes.coinciding > 0,
        "The road fits the block and the side of {fitting}.": fixes.fitting > 0,
        "The MSAG's range begins and ends where the road's does.": (fixes.ends > 0)
        & (fixes.ends_coinciding == fixes.ends),
        "The carrier has only the one name.": fixes.unknown_to_carrier,
    }


def _against(fixes: Fixes) -> dict[str, pd.Series]:
    has_both = fixes.carrier_has_both | fixes.points_have_both
    is_noticed = fixes.cause == Cause.RENAMED
    return {
        "The carrier has both names, with overlapping numbers, as it would for two streets.": fixes.carrier_has_both,
        "Most of its address points have the road's present name.": fixes.points_keep_name,
        "The address points have the same number under both names.": fixes.points_have_both,
        "No point under either name has {lacking} in the ALI.": fixes.numbers > fixes.coinciding,
        "The road does not fit the block or the side of {astray}.": fixes.astray > 0,
        "The MSAG's range and the road's do not begin and end together.": ~is_noticed
        & (fixes.ends_coinciding < fixes.ends),
        "The GIS has these numbers in another ESN or community.": fixes.in_other_zone,
        "Real streets often differ in just this letter, and may have the same numbers.": fixes.telling_letter,
        "Streets that differ in their direction often have the same numbers.": fixes.mirrored
        & (fixes.odds < BEYOND_MIRRORING),
        "Only one of the GIS's layers has the new name, so it may be a slip.": fixes.half_renamed,
        "The new name has some of these numbers on features that were not renamed.": fixes.beyond_renamed,
        "Two streets could agree this well by chance.": ~has_both & ~is_noticed & (fixes.odds < BEYOND_CHANCE),
    }


def _standard(fixes: Fixes) -> pd.Series:
    leaves_standard = fixes.leaves_standard & (fixes.kind == Kind.RENAME_STREET)
    remarks = {
        "It asks the carrier to drop a type, which may instead be missing from the GIS.": (
            leaves_standard & (fixes.cause == Cause.TYPE_EXTRA)
        ),
        "It asks the carrier to spell out a word that the standard abbreviates.": leaves_standard,
        "It drops the type, or spells out a word that the standard abbreviates.": fixes.leaves_standard & ~fixes.safe,
    }
    return choose(fixes.index, remarks)
