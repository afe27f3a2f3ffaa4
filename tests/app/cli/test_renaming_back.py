import csv

from tests.counties import ali_file, road, write_gis

CHANGE = "change --project county.msagsync"
SEND = "sync --project county.msagsync --work-orders orders --send"


def test_a_rename_that_was_sent_is_renamed_back_in_an_order_of_its_own(run, project, tmp_path):
    write_gis(tmp_path, roads=[road("OAK ST")])
    ali_file(tmp_path, "5,OAK ST")
    run(f"{CHANGE} rename", "Oak St", "Veterans Parkway")
    run(SEND)
    assert "Rename VETERANS PKWY to OAK ST" in run(f"{CHANGE} rename", "Veterans Pkwy", "Oak St").out
    assert "requests 3-4" in run(SEND).out
    with (tmp_path / "orders" / "ali_corrections.csv").open(encoding="utf-8-sig") as file:
        [line] = csv.DictReader(file)
    assert "OAK ST" in line.values()
    assert "VETERANS PKWY" not in line.values()
    assert {name[:2] for name in project.inputs.gis.former_names} == {("VETERANS PKWY", "OAK ST")}
