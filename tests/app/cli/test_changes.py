from tests.counties import ali_file, area, road, write_gis, write_layer

CHANGE = "change --project county.msagsync"


def test_a_rename_is_added_listed_and_withdrawn(run, project, tmp_path):
    write_gis(tmp_path, roads=[road("OAK ST")])
    ali_file(tmp_path, "5,OAK ST", "7,ELM ST")
    done = run(f"{CHANGE} rename", "Oak St", "Elm St")
    assert "Your change 1, accepted: Rename OAK ST to ELM ST\nIt changes 1 segment, 1 ALI record." in done.out
    assert ["1", "0", "50.00%", "100.00%"] in [line.split()[-4:] for line in done.out.splitlines()]
    assert "The name ELM ST is already in use in ADA." in done.err
    assert "count as made" in run(f"{CHANGE} rename", "Oak St", "Elm St", status=2).err
    assert run("change list --project county.msagsync").out.startswith("1. Rename OAK ST to ELM ST (")
    assert {name[:2] for name in project.inputs.gis.former_names} == {("OAK ST", "ELM ST")}

    run(f"{CHANGE} withdraw 1")
    assert (project.requests.changes(), project.inputs.gis.former_names) == ([], ())
    assert "No change 1 is waiting" in run(f"{CHANGE} withdraw 1", status=2).err


def test_newer_polygons_are_followed(run, project, tmp_path):
    write_gis(tmp_path, roads=[road("OAK ST")])
    ali_file(tmp_path, "5,OAK ST", "95,OAK ST")
    write_layer(tmp_path / "newer.gpkg", "esn", [area(99, -100, 400, 100, ESN="202")])
    done = run(f"{CHANGE} rezone --zones newer.gpkg --to 202")
    assert "It changes 1 segment (1 split), 1 ALI record." in done.out
    assert "It breaks nothing" in done.out
    assert "Nothing has to move" in run(f"{CHANGE} rezone --zones newer.gpkg", status=2).err
    [change] = project.requests.changes()
    assert [(entry.key, entry.after[0]["esn"]) for entry in change.entries if entry.source == "ali"] == [
        ("5550000002", "202")
    ]


def test_a_change_needs_a_project_that_exists(run):
    assert "--project" in run("change list", status=2).err
    assert "none.msagsync" in run("change --project none.msagsync list", status=2).err
