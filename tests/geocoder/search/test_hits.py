from geocoder.search.hits import Hit, Method, as_suggestions, ranked
from geocoder.search.scores import Reason


def hit(row, score, reasons=()):
    return Hit(method=Method.POINT, row=row, label="5 OAK ST", street="OAK ST", reasons=reasons, score=score)


def test_ranking_keeps_each_features_best_and_breaks_ties_by_row():
    hits = ranked([hit(3, 80), hit(2, 90), hit(1, 70), hit(1, 90), hit(4, 95)])
    assert [(each.row, each.score) for each in hits] == [(4, 95), (1, 90), (2, 90), (3, 80)]


def test_a_suggestion_loses_50_points_and_says_why():
    [suggestion] = as_suggestions([hit(1, 98, (Reason.UNIT,))])
    assert (suggestion.score, suggestion.reasons) == (48, (Reason.UNIT, Reason.OTHER_STREET))
