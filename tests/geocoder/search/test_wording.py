import pytest

from geocoder.network.names import Difference
from geocoder.search.scores import Reason
from geocoder.search.verdict import Outcome, Verdict
from geocoder.search.wording import MESSAGES, REASONS, explain, message
from parsing.addresses.address import Address


def test_every_code_has_its_words():
    assert set(MESSAGES) == set(Outcome)
    assert set(REASONS) == {*Difference, *Reason}


@pytest.mark.parametrize(
    ("outcome", "sentence"),
    [
        (Outcome.FOUND, ""),
        (Outcome.FOUND_NEARBY, "41 ft from the position given."),
        (Outcome.SEVERAL_STREETS, "It could be on N OAK ST or on S OAK ST."),
        (Outcome.DIRECTION_MISSING, "The direction is missing: N OAK ST and S OAK ST both exist."),
        (Outcome.NO_SUCH_NUMBER, "N OAK ST has no number W5."),
        (Outcome.NO_SUCH_STREET, "No street is named {OAK} ST."),
        (Outcome.OTHER_COMMUNITY, "It was found, but not in Roff."),
    ],
)
def test_a_message_holds_the_verdicts_values(outcome, sentence):
    parsed = Address(prefix="W", number=5, written="{OAK} ST", community="Roff")
    assert message(Verdict(outcome, parsed, streets=["N OAK ST", "S OAK ST"], distance=12.6)) == sentence


def test_a_reason_shows_its_cost_if_it_has_one():
    assert explain((Difference.TYPO, Reason.NEAREST)) == (
        "typo: the name differs by a letter (-14)",
        "the nearest to the position; the score falls with distance",
    )
