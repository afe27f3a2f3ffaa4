import pytest

from geocoder.search.scores import Reason
from geocoder.search.towns import Town, Towns


@pytest.mark.parametrize(
    ("community", "town"),
    [
        ("", Town()),
        ("Paris", Town("PARIS")),
        ("Parsi", Town("PARIS", (Reason.COMMUNITY_TYPO,))),
        ("Rolf", Town("ROLF")),
        ("Harris", Town("HARRIS")),
        ("Tulsa", Town("TULSA")),
    ],
)
def test_a_town_is_corrected_only_if_it_is_long_and_one_slip_from_one_other(community, town):
    assert Towns(frozenset({"PARIS", "ROFF", "HARRIE", "HARRIT"})).meant(community) == town


def test_a_county_that_names_no_towns_cannot_disagree_with_one():
    assert Towns(frozenset({"HENRYCOUNTY"})).meant("Paris") == Town()


@pytest.mark.parametrize(
    ("town", "rows", "narrowed"),
    [
        ("ADA", [0, 1, 2], ([0, 2], ())),
        ("", [0, 1], ([0, 1], ())),
        ("TULSA", [0, 1], ([0, 1], (Reason.OTHER_COMMUNITY,))),
    ],
)
def test_a_town_keeps_its_own_features_and_those_of_no_town(town, rows, narrowed):
    assert Town(town).narrow(rows, [{"ADA"}, {"ROFF"}, set()]) == narrowed
