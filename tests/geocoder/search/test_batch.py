import gc

import pytest

from tests.counties import block, point
from tests.geocoder.search.asking import geocoder_of


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), roads=[block("MAPLE ST", 0)], points=[point(5, "MAPLE ST")])


def test_plain_matches_and_other_texts_keep_their_order(geocoder):
    table = geocoder.locate_all(["7 Maple St", "5 Maple St", "", "5 Maple St", "5"])
    assert table.method.tolist() == ["centerline", "point", "", "point", ""]


@pytest.mark.parametrize("texts", [[], [""], ["5 Maple St"]])
def test_the_columns_do_not_depend_on_what_was_found(geocoder, texts):
    assert geocoder.locate_all(texts).dtypes.to_dict() == geocoder.locate_all(["7 Maple St"]).dtypes.to_dict()


def test_progress_only_advances(geocoder):
    reports = []
    geocoder.locate_all([f"{number} Ash St" for number in range(2100)], lambda _, done: reports.append(done))
    assert len(reports) > 2 and reports == sorted(reports) and reports[-1] < 1


def test_garbage_is_collected_again_after_a_list_is_canceled(geocoder):
    def cancel(*_):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        geocoder.locate_all(["5 Maple St"], cancel)
    assert gc.isenabled()
