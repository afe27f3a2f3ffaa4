import pandas as pd

from tests.counties import ali_file, road, write_gis

CHANGE = "change --project county.msagsync"
SYNC = "sync --project county.msagsync"


def test_a_closed_request_is_kept_and_is_neither_reminded_nor_sent_again(run, project, tmp_path):
    write_gis(tmp_path, roads=[road("OAK ST")])
    ali_file(tmp_path, "5,OAK STREET")
    run(f"{SYNC} --work-orders orders --send")
    assert "no request 2" in run(f"{CHANGE} close 2 --reason Refused", status=2).err
    assert "blank" in run(f"{CHANGE} close 1 --reason", " ", status=2).err
    run(f"{CHANGE} close 1 --reason Refused")
    said = run(f"{SYNC} --work-orders orders --send --remind orders --csv csv").out
    assert all(words in said for words in ("so no reminder", "Nothing new to send", "chosen: ALI to roads 0.00%"))
    listed = pd.read_csv(tmp_path / "csv" / "requests.csv")
    assert listed[["request", "status", "closed_because"]].values.tolist() == [[1, "closed", "Refused"]]

    run(f"{CHANGE} reopen 1")
    assert "is not closed" in run(f"{CHANGE} reopen 1", status=2).err
    assert ([each.closed for each in project.requests.sent()], project.decided("rejected")) == ([""], [])
