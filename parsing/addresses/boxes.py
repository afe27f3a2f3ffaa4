"""Post office and rural route boxes, which are kept but locate nothing."""

import re

from parsing.addresses.line import Line, upper
from parsing.addresses.street import titled

BOX_SIGNS = frozenset({"BOX"})

_BOX = re.compile(r"\b(?:P ?O|POST OFFICE|(?:RR|HC|RURAL ROUTE) \d+) BOX \S+")


def take_box(line: Line) -> None:
    for at, group in enumerate(line.groups):
        text = " ".join(upper(group))
        if found := _BOX.search(text):
            start = len(text[: found.start()].split())
            end = start + len(found[0].split())
            line.add("extra", " ".join(group[start:end]))
            line.groups[at : at + 1] = [group[:start], group[end:]]
            if at == 0 and start == 0:
                _take_lone_community(line)
            return


def _take_lone_community(line: Line) -> None:
    """After a leading box, words with no house number among them are a community and not a street."""
    if not any(group[0][0].isdigit() for group in line.groups if group):
        line.add("community", titled([word for group in line.groups for word in group]))
        line.groups = []
