from types import SimpleNamespace

import pytest

from geocoder.network.names import Difference
from geocoder.search.hits import Hit, Method
from geocoder.search.scores import Reason
from geocoder.search.verdict import Outcome, Status, Verdict, decide
from parsing.addresses.address import Address

STACKED_SIDES = {7, 8}
ATLAS = SimpleNamespace(are_stacked=lambda side, other: {side, other} == STACKED_SIDES)


def point(row, score=100, street="OAK ST", **more):
    fields = {"method": Method.POINT, "reasons": (), "x": 0, "y": 0, "community": "ADA", "esn": "101"} | more
    return Hit(row=row, score=score, street=street, label=street, **fields)


def side(row, street="OAK ST", **more):
    return point(row, 95, street, method=Method.CENTERLINE, **more)


@pytest.mark.parametrize(
    ("hits", "outcome"),
    [
        ([], Outcome.NO_SUCH_STREET),
        ([point(0, 70)], Outcome.FOUND),
        ([point(0, 69)], Outcome.NO_SUCH_STREET),
        ([point(0, 60, reasons=(Reason.OTHER_COMMUNITY,))], Outcome.OTHER_COMMUNITY),
    ],
)
def test_a_match_needs_70_points(hits, outcome):
    assert decide(ATLAS, Address(), hits, otherwise=Outcome.NO_SUCH_STREET).outcome is outcome


@pytest.mark.parametrize(("rival", "outcome"), [(92, Outcome.FOUND), (93, Outcome.SEVERAL_STREETS)])
def test_a_match_leads_its_rival_by_8_points(rival, outcome):
    verdict = decide(ATLAS, Address(), [point(0, rival, "ELM ST", x=500), point(1)])
    assert verdict.outcome is outcome
    assert [hit.street for hit in verdict.hits] == ["OAK ST", "ELM ST"]


@pytest.mark.parametrize(
    ("hits", "outcome"),
    [
        ([point(0), point(1, x=50)], Outcome.FOUND),
        ([point(0), point(1, x=51)], Outcome.SEVERAL_PLACES),
        ([point(0), point(1, esn="102")], Outcome.SEVERAL_PLACES),
        ([point(0), point(1, community="ROFF")], Outcome.SEVERAL_COMMUNITIES),
        ([side(7), side(8, "ELM ST")], Outcome.FOUND),
        ([side(7), side(9, "ELM ST")], Outcome.SEVERAL_STREETS),
        ([side(7), side(8)], Outcome.SEVERAL_RANGES),
        ([point(0), side(7, "ELM ST", reasons=(Difference.ALIAS,))], Outcome.FOUND),
        ([point(0), side(7, "ELM ST")], Outcome.SEVERAL_STREETS),
    ],
)
def test_two_hits_are_one_answer_only_at_one_place_in_one_zone(hits, outcome):
    assert decide(ATLAS, Address(), hits).outcome is outcome


def test_only_what_is_found_is_matched():
    matched = [outcome for outcome in Outcome if Verdict(outcome, Address()).status is Status.MATCHED]
    assert matched == [Outcome.FOUND, Outcome.FOUND_NEARBY]
