"""The terms of a rehearsal. Their values are the codes in ``routing.csv``."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Any

import pandas as pd

from parsing.columnar.frames import Label, choose, phrase

SEPARATOR = "; "


class Validation(StrEnum):
    VALID = "valid"
    INVALID = "invalid"
    SKIPPED = "skipped"


class Route(StrEnum):
    """The likeliest reading. The `Verdict` says whether it can be relied on."""

    SAME = "same"
    CHANGED = "changed"
    NONE = "none"


class Part(StrEnum):
    """A part of an address."""

    NUMBER = "number"
    SUFFIX = "suffix"
    STREET = "street"
    STREET_TYPE = "street type"
    STREET_DIRECTION = "street direction"
    UNIT = "unit"
    COMMUNITY = "community"
    STATE = "state"


class Verdict(StrEnum):
    """What becomes of a telephone, in the order in which they are listed."""

    CHANGED = "changed"
    NO_ROUTE = "no_route"
    INVALID = "invalid"
    CANNOT_TELL = "cannot_tell"
    SAME = "same"
    SKIPPED = "skipped"


class Cause(StrEnum):
    """Why a telephone has its verdict, in the order in which they are listed."""

    OTHER_PSAP = "other_psap"
    OTHER_RESPONDERS = "other_responders"
    OTHER_LAW = "other_law"
    OTHER_FIRE = "other_fire"
    OTHER_EMS = "other_ems"
    OTHER_ESN_AREA = "other_esn_area"
    OUTSIDE = "outside"
    NO_RESPONDER = "no_responder"
    NO_PLACE = "no_place"
    UNREADABLE = "unreadable"
    OTHER_STATE = "other_state"
    UNKNOWN_STREET = "unknown_street"
    OTHER_COMMUNITY = "other_community"
    UNKNOWN_NUMBER = "unknown_number"
    UNKNOWN_SUFFIX = "unknown_suffix"
    NEEDS_POINT = "needs_point"
    SEVERAL_ADDRESSES = "several_addresses"
    SEVERAL_POINTS = "several_points"
    SEVERAL_SIDES = "several_sides"
    NO_BOUNDARIES = "no_boundaries"
    OVERLAP = "overlap"
    NEAR_BOUNDARY = "near_boundary"
    DIVIDED_SITE = "divided_site"
    NO_ESN = "no_esn"
    ESN_UNMAPPED = "esn_unmapped"
    ESN_SPANS = "esn_spans"
    AGENCY_UNMATCHED = "agency_unmatched"
    AGENCIES_UNKNOWN = "agencies_unknown"
    HARMLESS_ESN = "harmless_esn"
    AS_TODAY = "as_today"
    WIRELESS = "wireless"
    PLACEHOLDER = "placeholder"
    DELETE = "delete"


def _from(first: Cause, last: Cause) -> list[Cause]:
    causes = list(Cause)
    return causes[causes.index(first) : causes.index(last) + 1]


CAUSES_OF: Mapping[Verdict, list[Cause]] = {
    Verdict.CHANGED: _from(Cause.OTHER_PSAP, Cause.OTHER_ESN_AREA),
    Verdict.NO_ROUTE: _from(Cause.OUTSIDE, Cause.NO_PLACE),
    Verdict.INVALID: _from(Cause.UNREADABLE, Cause.SEVERAL_SIDES),
    Verdict.CANNOT_TELL: _from(Cause.NO_BOUNDARIES, Cause.AGENCIES_UNKNOWN),
    Verdict.SAME: _from(Cause.HARMLESS_ESN, Cause.AS_TODAY),
    Verdict.SKIPPED: _from(Cause.WIRELESS, Cause.DELETE),
}
VERDICT_OF: Mapping[str, Verdict] = {cause: verdict for verdict, causes in CAUSES_OF.items() for cause in causes}
TROUBLES = (Verdict.CHANGED, Verdict.NO_ROUTE, Verdict.INVALID, Verdict.CANNOT_TELL)
"""The verdicts that someone must look into."""


class Basis(StrEnum):
    """Where a service's agencies come from."""

    BOUNDARIES = "boundaries"
    ESN_FIELD = "esn_field"


def listed(index: pd.Index, cases: Mapping[Label, Any]) -> pd.Series:
    """Give each row every key whose condition holds.

    >>> listed(pd.RangeIndex(2), {"law": [True, False], "fire": [True, False]}).tolist()
    ['law; fire', '']
    """
    return phrase(*(choose(index, {name: holds}) for name, holds in cases.items()), separator=SEPARATOR)
