"""The failing records that the diagnosis ties to a street, though they name it otherwise."""

from collections.abc import Iterable

import pandas as pd

from msag.compare.terms import Source
from msag.inquiry.readings import Street
from msag.outcome import Outcome
from parsing.addresses.street import standard_key
from parsing.columnar.frames import per_value


def meaning(outcomes: Iterable[Outcome], source: Source, street: Street) -> pd.Index:
    """Return the positions of one source's failures that are taken to mean a street."""
    keys = list(map(standard_key, street.spellings))
    rows: set[int] = set()
    for outcome in (each for each in outcomes if each.comparison.source is source):
        failures = outcome.open_failures
        failures = failures[failures.community.isin([street.community, ""])] if street.community else failures
        rows.update(failures.index[per_value(failures.meant, standard_key).isin(keys)])
    return pd.Index(sorted(rows), dtype=int)
