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


@pytest.mark.parametrize(
    ("written", "is_slip"),
    [
        *((town, False) for town in ("Arden", "Alen", "Charlestown", "Springfold")),
        *((town, True) for town in ("Aldne", "Allden", "Aldwn", "Charlston", "Springfeld")),
    ],
)
def test_a_slip_gives_no_name_that_a_town_could_have(written, is_slip):
    towns = Towns(["ALDEN", "CHARLESTON", "SPRINGFIELD", "SPRINGFORD"], other_names=["SPRINGFOLD RD"])
    assert bool(towns.meant(written).names & towns.names) == is_slip


def test_a_town_and_a_county_cannot_disagree():
    assert not Towns(["HENRY COUNTY"]).meant("Paris").names
    assert not Towns(["PARIS"]).meant("Henry County").names
