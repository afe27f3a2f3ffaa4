import pytest

from geocoder.search.towns import Towns

TOWNS = Towns(["PARIS", "ROFF", "HARRIE", "HARRIT", "LOGAN", "HOLT TWP", "HOLT CITY", "DALTON", "UNION COUNTY"])


@pytest.mark.parametrize(
    ("community", "names", "reasons"),
    [
        ("", [], []),
        ("Paris", ["PARIS"], []),
        ("Township of Holt", ["HOLT TWP"], []),
        ("Logan City", ["LOGAN"], ["community_wording"]),
        ("Holt", ["HOLT CITY", "HOLT TWP"], ["community_wording"]),
        ("Parsi", ["PARIS"], ["community_typo"]),
    ],
)
def test_a_town_is_known_however_its_government_is_written(community, names, reasons):
    town = TOWNS.meant(community)
    assert (sorted(" ".join(name).strip() for name in town.names), list(town.reasons)) == (names, reasons)


@pytest.mark.parametrize("community", ["Rolf", "Harris", "Parks", "Qalton", "Holt Village", "Logan County", "Union"])
def test_a_short_name_a_real_name_or_another_government_is_another_town(community):
    names = TOWNS.meant(community).names
    assert names and names.isdisjoint(TOWNS.names)


def test_a_town_and_a_county_cannot_disagree():
    assert not Towns(["HENRY COUNTY"]).meant("Paris").names
    assert not Towns(["PARIS"]).meant("Henry County").names
