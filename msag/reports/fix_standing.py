"""What stands beside a fix, in words: the requests that cover it, and the fixes that it is tied to."""

from collections.abc import Collection, Iterable, Sequence

import pandas as pd

from msag.requests.covering import Covers
from msag.requests.items import Origin
from parsing.columnar.frames import choose, fill, gather

_MOST_NAMED = 5
_MOST_LISTED = 8  # lines that a message box has room for


def fix_numbers(numbers: Sequence[int]) -> str:
    """
    >>> fix_numbers([3]), fix_numbers([1, 2, 3, 4, 5, 6, 7])
    ('fix 3', 'fixes 1, 2, 3, 4, 5 and 2 more')
    """
    named = ", ".join(map(str, numbers[:_MOST_NAMED]))
    more = f" and {len(numbers) - _MOST_NAMED:,} more" if len(numbers) > _MOST_NAMED else ""
    return f"{'fix' if len(numbers) == 1 else 'fixes'} {named}{more}"


def _claimants(covers: Covers) -> pd.Series:
    return fill("Request {number} ({status})", covers).where(
        covers.origin == Origin.REQUEST, fill("Your change {number}", covers)
    )


def cover_cells(covers: Covers, fixes: pd.Index) -> pd.Series:
    """Name, for each fix, the requests and own changes that cover it."""
    brief = fill("{number}: {status}", covers).where(covers.origin == Origin.REQUEST, fill("own {number}", covers))
    return gather(fixes.get_indexer(pd.Index(covers.fix)), brief, fixes, ", ")


def cover_text(covers: Covers) -> str:
    """Say how some requests and own changes cover one fix."""
    how = {
        " already asks for this.": covers.agrees & covers.is_whole,
        " already asks for part of this.": covers.agrees,
        " asks for something else, and takes its place.": covers.is_whole,
    }
    return " ".join(
        _claimants(covers) + choose(covers.index, how, " asks for something else, and takes the place of part of it.")
    )


def still_sent_text(covers: Covers) -> str:
    """Say that deciding against some fixes takes back none of their requests. Blank if there are none."""
    numbers = sorted(set(covers.number[covers.origin == Origin.REQUEST]))
    if not numbers:
        return ""
    more = f" and {len(numbers) - 1:,} more" if len(numbers) > 1 else ""
    return f"What was already sent still stands: request {numbers[0]}{more}."


def _lines(numbers: Sequence[int], lines: Iterable[str]) -> str:
    more = [f"and {len(numbers) - _MOST_LISTED:,} more"] if len(numbers) > _MOST_LISTED else []
    return "\n".join([*lines, *more])


def needs_question(
    actions: pd.Series, chosen: Sequence[int], needed: Sequence[int], unsafe: Collection[int], rejected: Collection[int]
) -> str:
    """Ask whether to accept what the ``chosen`` fixes need. Those that call for thought come first."""

    def line(number: int) -> str:
        cautions = ["needs review" if number in unsafe else "safe", *(["you rejected it"] * (number in rejected))]
        return f"Fix {number} ({', '.join(cautions)}): {actions[number]}"

    ordered = sorted(needed, key=lambda number: (number not in rejected, number not in unsafe))
    subject = f"{fix_numbers(chosen).capitalize()} can be accepted only with:"
    question = f"Accept {'that' if len(needed) == 1 else 'those'} too?"
    return "\n\n".join([subject, _lines(ordered, map(line, ordered[:_MOST_LISTED])), question])


def falling_question(actions: pd.Series, chosen: Sequence[int], falling: Sequence[int]) -> str:
    """Ask whether to go on, though accepted fixes rest on the ``chosen``."""
    lines = (f"Fix {number}: {actions[number]}" for number in falling[:_MOST_LISTED])
    subject = f"Without {fix_numbers(chosen)}, {'this' if len(falling) == 1 else 'these'} can no longer be accepted:"
    return "\n\n".join([subject, _lines(falling, lines), "Go on?"])


def fallen_text(chosen: Sequence[int], fallen: Sequence[int]) -> str:
    """Say what a rejection takes along. Blank if nothing."""
    if not fallen:
        return ""
    return f"Without {fix_numbers(chosen)}, {fix_numbers(fallen)} {'falls' if len(fallen) == 1 else 'fall'} away too."
