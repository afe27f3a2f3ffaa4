"""What a rehearsal comes to: its headline, its causes, its changes of agency, and what it rests on."""

import numpy as np
import pandas as pd

from msag.rehearsal.rehearse import Rehearsal
from msag.rehearsal.terms import TROUBLES, VERDICT_OF, Basis, Cause, Verdict
from msag.rehearsal.today import NEARLY_ALL
from msag.reports.rehearsal.telephones import concerns
from msag.reports.rehearsal.words import CAUSES, SERVICE_TITLES, SERVICE_WORDS, cause_title, in_a_row
from msag.reports.values import esn_text
from msag.reports.wording import Headline
from parsing.columnar.frames import counted, per_value, phrase, texts

_CLAUSES = {
    Verdict.CHANGED: "{:,} would take another route",
    Verdict.NO_ROUTE: "{:,} would have no route",
    Verdict.INVALID: "{:,} would not validate",
    Verdict.CANNOT_TELL: "{:,} cannot be told for sure",
}


def headline(rehearsal: Rehearsal) -> Headline:
    """Answer "will calls go where they go today?". Only what is sure counts as yes."""
    counts = rehearsal.counts
    total = len(rehearsal.records) - counts[Verdict.SKIPPED]
    telephones = counted(total, "telephone")
    if not total:
        return Headline(False, "There are no telephones to route")
    if not rehearsal.boundaries and not rehearsal.zones:
        return Headline(False, "Cannot tell where calls will go: the GIS has no boundaries")
    if counts[Verdict.SAME] < total:
        return Headline(False, f"{total - counts[Verdict.SAME]:,} of {telephones} may not route as they do today")
    return Headline(True, "Every telephone would route as it does today")


def tally(rehearsal: Rehearsal) -> str:
    """Account for every record, in a sentence or three."""
    counts = rehearsal.counts
    troubles = in_a_row([clause.format(counts[verdict]) for verdict, clause in _CLAUSES.items() if counts[verdict]])
    sentences = [troubles[:1].upper() + troubles[1:]] if troubles else []
    sentences.append(f"{counts[Verdict.SAME]:,} would route as today")
    if counts[Verdict.SKIPPED]:
        sentences.append(f"Skipped: {counted(counts[Verdict.SKIPPED], 'wireless, shell or deleted record')}")
    return " ".join(f"{sentence}." for sentence in sentences)


def cause_list(rehearsal: Rehearsal) -> pd.DataFrame:
    """Count the records of each cause that has any, the gravest first."""
    counts = rehearsal.routes.cause.value_counts()
    rows = [(VERDICT_OF[cause], cause, counts[cause], CAUSES[cause].advice) for cause in Cause if cause in counts]
    table = pd.DataFrame(rows, columns=["verdict", "cause", "telephones", "advice"])
    return table.astype({"verdict": "str", "cause": "str", "telephones": "int64", "advice": "str"})


def trouble_rows(rehearsal: Rehearsal, verdicts: tuple[Verdict, ...] = TROUBLES) -> pd.Index:
    """Return the records with some verdicts: by cause, and then as a street directory has them."""
    routes = rehearsal.routes
    rank = per_value(routes.cause, list(Cause).index, int)
    records = rehearsal.records[["street", "community", "prefix", "number"]].assign(rank=rank)
    return records[routes.verdict.isin(verdicts)].sort_values(["rank", "street", "community", "prefix", "number"]).index


def street_list(rehearsal: Rehearsal) -> pd.DataFrame:
    """Count the telephones to look into by cause and street, since one correction often cures a whole street."""
    routes = rehearsal.routes[rehearsal.routes.verdict.isin(TROUBLES)]
    records = rehearsal.records.loc[routes.index, ["street", "community"]]
    by_street = records.assign(cause=routes.cause, esn=esn_text(routes.esn), located_esn=esn_text(routes.located_esn))
    counts = by_street.value_counts().reset_index(name="telephones")
    counts["verdict"] = per_value(counts["cause"], VERDICT_OF.get)
    order = np.lexsort((-counts["telephones"], per_value(counts["verdict"], TROUBLES.index, int)))
    return counts[["verdict", "cause", "street", "community", "esn", "located_esn", "telephones"]].take(order)


def agency_changes(rehearsal: Rehearsal) -> pd.DataFrame:
    """Count the telephones that would surely go from one agency to another."""
    routes = rehearsal.routes[rehearsal.routes.verdict == Verdict.CHANGED]
    rows = [
        (SERVICE_TITLES[service], today, count, agency)
        for service, each in rehearsal.dispatches.items()
        for today, agency, count in each.loc[routes.index[concerns(routes, service)], ["today", "agency"]]
        .value_counts()
        .reset_index()
        .itertuples(index=False)
    ]
    return pd.DataFrame(rows, columns=["service", "today", "telephones", "after_the_cutover"])


def esn_list(rehearsal: Rehearsal) -> pd.DataFrame:
    """Say what each ESN in the ALI was taken to give today, so that it can be checked against the carrier's table."""
    routes = rehearsal.routes
    counts = routes.esn[(routes.verdict != Verdict.SKIPPED) & (routes.esn != "")].value_counts().rename_axis(None)
    esns = texts(counts.index, counts.index)
    table = pd.DataFrame({"esn": esn_text(esns), "telephones": counts})
    for service, shares in rehearsal.shares.items():
        percent = per_value(shares.share, lambda share: f"({share:.0%})").where(shares.doubt == Cause.ESN_SPANS, "")
        doubt = per_value(shares.doubt, cause_title).where(shares.doubt == Cause.AGENCY_UNMATCHED, "")
        named = phrase(phrase(shares.agency, percent), doubt, separator=": ")
        is_shown = (shares.share > 1 - NEARLY_ALL) | ~shares.esn.duplicated()
        table[service] = named[is_shown].groupby(shares.esn).agg("; ".join).reindex(esns, fill_value="Not on the map")
    return table.sort_values("esn", key=lambda esns: esns.str.zfill(10), ignore_index=True)


def basis_sentences(rehearsal: Rehearsal) -> list[str]:
    """Say which polygons routed the calls, and how today's agencies were known."""
    if not rehearsal.boundaries:
        alone = "The GIS names no agencies, so calls were routed by the ESN areas alone."
        return [alone if rehearsal.zones else "The GIS has no service boundaries and no ESN areas."]

    def services(basis: Basis | None) -> list[str]:
        bases = {name: each.basis for name, each in rehearsal.boundaries.items()}
        return [word for name, word in SERVICE_WORDS.items() if bases.get(name) is basis]

    sentences = []
    if own := services(Basis.BOUNDARIES):
        ground = "its area" if rehearsal.zones else "the points and roads that carry it, since there are no ESN areas"
        sentences.append(
            f"Calls were routed by the {in_a_row(own)} boundaries. Unless an ESN area names its agency, today's is "
            f"taken to be the one with at least {NEARLY_ALL:.0%} of {ground}."
        )
    if stated := services(Basis.ESN_FIELD):
        sentences.append(f"The {in_a_row(stated)} agencies are those that the ESN areas name.")
    if lacking := services(None):
        sentences.append(f"The GIS has no {in_a_row(lacking, 'or')} agencies, so those were not compared.")
    return sentences
