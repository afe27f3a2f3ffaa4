import pytest

from geocoder.network.names import COSTS, Difference, Likeness, StreetNames


def differences(written, street):
    return [" ".join(likeness.differences) for likeness in StreetNames([street]).candidates(written)]


@pytest.mark.parametrize(
    ("written", "street", "difference"),
    [
        ("OAK ST", "OAK ST", "exact"),
        ("MC DONALD RD", "MCDONALD RD", "punctuation"),
        ("OAK STREET", "OAK ST", "type_spelled_out"),
        ("NORTH OAK ST", "N OAK ST", "directional_spelled_out"),
        ("FIRST AVE", "1ST AVE", "ordinal"),
        ("10 ST", "10TH ST", "ordinal"),
        ("SAINT JOHN RD", "ST JOHN RD", "abbreviation"),
        ("OAK ST N", "N OAK ST", "directional_moved"),
        ("OAK ST", "N OAK ST", "directional_missing"),
        ("N OAK ST", "OAK ST", "directional_extra"),
        ("S OAK ST", "N OAK ST", "directional_wrong"),
        ("OAK", "OAK ST", "type_missing"),
        ("OAK GROVE", "OAK GROVE RD", "type_missing"),
        ("BROADWAY ST", "BROADWAY", "type_extra"),
        ("OAK CT", "OAK ST", "type_wrong"),
        ("MAPEL ST", "MAPLE ST", "typo"),
        ("MAPLE SY", "MAPLE ST", "typo"),
        ("FRIST ST", "FIRST ST", "typo"),
        ("MAP1E ST", "MAPLE ST", "typo"),
        ("WASHINGTNO", "WASHINGTON ST", "typo type_missing"),
        ("WASHINTGN ST", "WASHINGTON ST", "typo typo"),
    ],
)
def test_each_difference_is_named(written, street, difference):
    assert differences(written, street) == [difference]


@pytest.mark.parametrize(
    ("written", "street"),
    [
        ("1ST ST", "21ST ST"),
        ("HWY 45", "HWY 54"),
        ("COUNTY RD 1554", "COUNTY RD 1545"),
        ("HWY AB", "HWY AA"),
        ("AVE N", "AVE S"),
        ("MAPLE 2 RD", "MAPLE RD"),
        ("NORTHFIELD RD", "SOUTHFIELD RD"),
        ("MOPEL ST", "MAPLE ST"),
    ],
)
def test_another_number_letter_or_opposite_is_no_typo_nor_are_two_slips_in_a_short_name(written, street):
    assert differences(written, street) == []


def test_spellings_and_aliases_come_first_then_look_alikes_by_cost():
    names = StreetNames(["MAPLE CT", "N MAPLE ST", "MAPLE ST", "HWY 54", "ELM ST"], [("MAPLE STREET", "HWY 54")])
    assert [each.street for each in names.spellings("MAPLE ST")] == ["MAPLE ST", "HWY 54"]
    assert [(each.street, each.cost) for each in names.look_alikes("MAPLE ST")] == [
        ("N MAPLE ST", 1.0),
        ("MAPLE CT", 1.5),
    ]
    assert names.candidates("MAPLE ST") == names.spellings("MAPLE ST") + names.look_alikes("MAPLE ST")


def test_an_alias_of_an_unknown_street_is_ignored():
    assert StreetNames(["OAK ST"], [("THE STRIP", "HWY 54")]).candidates("THE STRIP") == []


def test_only_the_very_name_is_in_the_county():
    names = StreetNames(["OAK ST"], [("THE STRIP", "OAK ST")])
    assert [name for name in ("OAK ST", "OAK STREET", "THE STRIP") if name in names] == ["OAK ST"]


def test_a_blank_name_is_like_nothing():
    assert differences("", "OAK ST") == []


def test_every_difference_has_a_cost_and_costs_add_up():
    assert set(COSTS) == set(Difference)
    assert Likeness("OAK ST", (Difference.TYPO, Difference.TYPE_WRONG)).cost == 2.5


@pytest.mark.parametrize("name", ["MASSACHUSETTS", "PENNSYLVANIA", "CONNECTICUT", "MISSISSIPPI", "CALIFORNIA"])
def test_a_missing_direction_is_not_taken_for_a_second_typo(name):
    assert differences(f"{name[:-2]}{name[-1]} AVE", f"{name} AVE N") == ["typo directional_missing"]


@pytest.mark.parametrize("few", [0, 1000], ids=["all at once", "one by one"])
def test_typos_are_found_however_the_spellings_are_compared(monkeypatch, few):
    monkeypatch.setattr("geocoder.network.names._FEW_SPELLINGS", few)
    names = StreetNames(["MAPLE ST", "MARLE ST", "MAPLE CT", "MAIN ST", "MABEL AVE"])
    assert [each.street for each in names.candidates("MAOLE ST")] == ["MAPLE ST", "MARLE ST", "MAPLE CT"]
