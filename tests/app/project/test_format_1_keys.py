import hashlib

from app.project.format_1_keys import record_keys
from msag.compare.terms import Comparison
from tests.counties import road, run_files, write_gis, write_lines

AS_THE_RELEASE_READ_THEM = ["5550000001|-1||OAK ST", "5550000002|95|120|OAK ST", "7315550000|5||ELM ST"]


def test_a_record_that_is_now_read_otherwise_is_still_known_by_its_released_key(tmp_path):
    gis = write_gis(tmp_path, roads=[road("OAK ST", ("94-101", "94-199"), ("94-100", "94-198"))])
    rows = ["5550000001,N4120,OAK ST", "5550000002,95-120,OAK ST", "7.31555E+09,5,ELM ST"]
    outcome = run_files(gis, write_lines(tmp_path / "ali.csv", "TN,NUMBER,STREET", *rows)).outcomes[
        Comparison.ALI_ROADS
    ]
    new_of = dict(record_keys(outcome).to_numpy().tolist())
    old = [
        hashlib.blake2b(f"ali_roads|{each}||".encode(), digest_size=8).hexdigest() for each in AS_THE_RELEASE_READ_THEM
    ]
    assert [new_of[key] for key in old] == outcome.keys.tolist()
