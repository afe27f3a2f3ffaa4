"""Tiny tables for recognition. A column is its values, joined by bars."""

import pandas as pd

from parsing.recognition.steps import recognize
from parsing.recognition.testimony import testimony_of as heard_from
from parsing.recognition.witnesses import Witness, Witnesses


def table(**columns):
    return pd.DataFrame({name: values.split("|") for name, values in columns.items()}, dtype="str")


def chosen(kind, overrides=None, witnesses=None, **columns):
    return recognize(kind, table(**columns), overrides, witnesses=witnesses)


def seen(*addresses):
    """Another input, with records of "number,street[,community,esn[,suffix]]"."""
    rows = [[*address.split(","), "", "", ""][:5] for address in addresses]
    cells = pd.DataFrame(rows, columns=["HOUSE_NUM", "STREET_NAME", "COMMUNITY", "ESN", "HOUSE_SUF"], dtype="str")
    return Witnesses(Witness("other", lambda _: heard_from(recognize("ali", cells), cells)))
