from app.session.records import Records
from msag.compare.terms import Comparison
from tests.counties import run_files


def test_a_name_that_the_gis_has_wrong_is_not_offered_as_the_right_one(sample):
    records = Records(run_files(sample.gis, sample.ali, sample.msag), Comparison.ALI_ROADS)
    suggested = dict(zip(records.table.street, records.suggestions(), strict=True))
    assert suggested["HONEYFIELD TRL"] == "Rename the GIS's HOEYFIELD TRL"
    assert suggested["ROBINFIELD DR"] == "ROBINFIELD TRL"
