"""Each record beside what the GIS has, and the failures that no fix cures."""

import numpy as np
import pandas as pd

from msag.compare.terms import Comparison, Source
from msag.diagnosis.causes import Cause, Owner
from msag.outcome import Outcome
from msag.reports.causes import CAUSES
from msag.reports.failures import Explanations, explanations
from msag.reports.values import ali_columns, esn_text, gaps_text, house_number_cells, msag_columns
from msag.reports.wording import COMPARISON_TITLES
from msag.requests.covering import rows_asked_about
from msag.requests.ledger import Ledger
from msag.run import Run
from parsing.columnar import schema
from parsing.columnar.frames import Frame, constant, gather, per_value, pick
from parsing.columnar.schema import DeclaredTable

_FIRST_COLUMNS = ["row", "result", "cause", "suggestion", "owner"]
_GROUPED_BY = ["cause", "street", "community"]


class Leftovers(DeclaredTable):
    """Failures that nothing cures or refers, by street and cause. In each comparison the largest group comes first."""

    comparison = schema.code(Comparison, "The comparison that they fail.")
    records = schema.count("How many there are.")
    street = schema.text("Their street, as written.")
    community = schema.text("Their community.")
    cause = schema.code(Cause, "Their last fault.")
    owner = schema.code(Owner, "Who must mend the first of them.")
    example = schema.text("The explanation of that one.")
    advice = schema.text("What a person should do.")
    candidates = schema.text("What that one might mean.")


def record_table(
    run: Run, comparison: Comparison, rows: pd.Index | None = None, said: Explanations | None = None
) -> pd.DataFrame:
    """Return a comparison's CSV file: every record in input order, or those at ``rows``.

    ``said`` has the failures' explanations, if they have been made already.
    """
    outcome = run.outcomes[comparison]
    rows = outcome.records.index if rows is None else rows
    said = explanations(outcome, outcome.failures[np.isin(outcome.failures.index, rows)]) if said is None else said
    table = _own_columns(outcome, rows).assign(row=rows + 1, result=_at(outcome.results[["result"]], rows).result)
    table = pd.concat([table, pick(said, said.index.get_indexer(rows), rows)], axis=1)
    table = table.assign(**decided_columns(run, comparison, rows))
    return table[list(dict.fromkeys([*_FIRST_COLUMNS, *table.columns]))]


def decided_columns(run: Run, comparison: Comparison, rows: pd.Index) -> dict[str, pd.Series]:
    """Return the only columns of a `record_table` that exceptions change."""
    needs = run.plan.needs[comparison]
    needs = needs[np.isin(needs.record, rows)]
    reasons = run.outcomes[comparison].reasons.to_frame("reason")
    return {
        "fixes": gather(rows.get_indexer(pd.Index(needs.record)), needs.fix, rows, ", "),
        "exception": pick(reasons, reasons.index.get_indexer(rows), rows)["reason"],
    }


def _at(table: Frame, rows: pd.Index) -> Frame:
    """A run of rows is a slice, which copies nothing."""
    is_a_run = isinstance(rows, pd.RangeIndex) and rows.step == 1
    return table.iloc[rows[0] : rows[-1] + 1] if is_a_run and len(rows) else table.loc[rows]


def _own_columns(outcome: Outcome, rows: pd.Index) -> pd.DataFrame:
    snapshot = outcome.snapshot
    source = outcome.comparison.source
    digits = snapshot.gis.hyphen_digits
    if source is Source.POINTS:
        points = _at(snapshot.points, rows)[["id", "prefix", "number", "suffix", "street", "unit", "community", "esn"]]
        shown = points.assign(number=house_number_cells(points, "number", digits), esn=esn_text(points["esn"]))
        return shown.drop(columns="prefix").rename(columns={"id": "feature_id"})
    records = _at(snapshot.extracts[source].records, rows)
    if source is Source.ALI:
        return ali_columns(records, digits)
    unheld = gaps_text(records[records.problem == ""], snapshot.gis.msag_index, digits)
    return msag_columns(records, digits).assign(
        file=records.file,
        line=records.line,
        not_on_roads=unheld.reindex(rows, fill_value=""),
    )


def leftovers(run: Run) -> Leftovers:
    return Leftovers.stacked([_leftovers(run, outcome) for outcome in run.outcomes.values()])


def to_investigate(run: Run) -> pd.DataFrame:
    """Return the `leftovers` as they are listed."""
    groups = leftovers(run)
    return groups.assign(comparison=per_value(groups.comparison, COMPARISON_TITLES.get))


def leftover_records(run: Run, comparison: Comparison, groups: pd.DataFrame) -> np.ndarray:
    """Return the positions of the records in some of one comparison's `leftovers`."""
    members = _uncured(run, run.outcomes[comparison]).merge(groups[_GROUPED_BY].drop_duplicates())
    return np.sort(members["record"].to_numpy())


def leftovers_asked_about(run: Run, ledger: Ledger, groups: Leftovers) -> np.ndarray:
    """Count, in each of the `leftovers`, the records that an own change or a request already names."""
    named = []
    for comparison, outcome in run.outcomes.items():
        members = _uncured(run, outcome)
        members = members[members["record"].isin(rows_asked_about(ledger, comparison.source))]
        named.append(members.assign(comparison=constant(comparison, members.index)))
    by = ["comparison", *_GROUPED_BY]
    return pd.concat(named).value_counts(by).reindex(pd.MultiIndex.from_frame(groups[by]), fill_value=0).to_numpy()


def _uncured(run: Run, outcome: Outcome) -> pd.DataFrame:
    failures = outcome.open_failures
    failures = failures[~failures.index.isin(run.plan.attended(outcome.comparison))]
    last_cause = failures.place_cause.where(failures.place_cause != "", failures.cause)
    return failures[["street", "community"]].assign(cause=last_cause, record=failures.index)


def _leftovers(run: Run, outcome: Outcome) -> Leftovers:
    groups = (
        _uncured(run, outcome)
        .groupby(_GROUPED_BY, as_index=False)
        .agg(records=("record", "size"), first=("record", "first"))
    )
    groups = groups.sort_values("records", ascending=False, kind="stable").set_index("first")
    examples = explanations(outcome, outcome.failures.loc[groups.index])
    listed = groups.assign(
        comparison=constant(outcome.comparison, groups.index),
        owner=examples.owner,
        example=examples.explanation,
        advice=per_value(groups["cause"], lambda cause: CAUSES[cause].advice),
        candidates=examples.candidates,
    )
    return Leftovers.only(listed)
