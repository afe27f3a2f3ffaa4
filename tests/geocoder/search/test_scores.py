import pytest

from geocoder.network.names import Difference
from geocoder.search.scores import MATCH_SCORE, PENALTIES, Reason, score


def test_every_reason_has_a_penalty():
    assert set(PENALTIES) == {*Difference, *Reason}


def test_a_score_stops_at_zero():
    assert score((Reason.OTHER_STREET, Reason.NEAREST_RANGE)) == 0


@pytest.mark.parametrize(
    "reason",
    [
        Difference.TYPE_WRONG,
        Difference.DIRECTIONAL_EXTRA,
        Difference.DIRECTIONAL_WRONG,
        Reason.OTHER_COMMUNITY,
        Reason.OTHER_STREET,
        Reason.NEAREST_RANGE,
        Reason.NEAREST_MARKER,
    ],
)
def test_a_sign_of_another_place_alone_prevents_a_match(reason):
    assert score((reason,)) < MATCH_SCORE
