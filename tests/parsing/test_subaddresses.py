import pytest

from parsing.subaddresses import label_key, subaddress


@pytest.mark.parametrize(
    ("fields", "parts"),
    [
        (["Bldg 1 Apt 12"], ("1", "", "APT", "12", "")),
        (["BLDG11 APT2"], ("11", "", "APT", "2", "")),
        (["Apartment 4", "Building C", "Floor 2", "Rm 9"], ("C", "2", "APT", "4", "9")),
        (["BLDG C STE 4", "C"], ("C", "", "STE", "4", "")),
        (["3rd Floor, Room 12"], ("", "3", "", "", "12")),
        (["Lot No. 7"], ("", "", "LOT", "7", "")),
        (["# 4"], ("", "", "", "4", "")),
        (["Bldg 2, 4"], ("2", "", "", "4", "")),
        (["Lot 4 Apt 2"], ("", "", "LOT", "4 APT 2", "")),
        (["Rear"], ("", "", "", "REAR", "")),
        (["Trailer"], ("", "", "", "TRLR", "")),
        (["APT", "Key Building"], ("KEY", "", "", "", "")),
        (["<Null>", "N/A"], ("", "", "", "", "")),
    ],
)
def test_each_part_is_found_in_its_own_field_or_in_the_units(fields, parts):
    assert subaddress(*fields) == parts


def test_labels_agree_whatever_their_zeros_and_punctuation_but_numbers_never_run_together():
    assert {label_key(label) for label in ("4B", "04-b", "4 B")} == {"4B"}
    assert len({label_key(label) for label in ("1-12", "11-2", "112", "1/12")}) == 4
