"""The pane that describes one thing. It takes plain text, and does the escaping itself."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from PySide6.QtWidgets import QTextBrowser

from app.window import theme

Fact = tuple[str, object]
"""A name and a value. One whose value is blank is left out."""


class Compared(NamedTuple):
    name: str
    ours: str
    theirs: str
    differs: bool = False


class Section(NamedTuple):
    name: str
    points: Sequence[str]


def _section(section: Section) -> str:
    name = f"<b>{escape(section.name)}:</b>"
    if len(section.points) == 1:
        return f"<p style='margin-top:0; margin-bottom:6px'>{name} {escape(section.points[0])}</p>"
    points = "".join(f"<li>{escape(point)}</li>" for point in section.points)
    return f"<p style='margin:0'>{name}</p><ul style='margin:0 0 6px 18px; -qt-list-indent:0'>{points}</ul>"


def _muted() -> str:
    return f'style="color:{theme.current().muted}"'


def _compared_row(line: Compared, is_heading: bool) -> str:
    style = _muted() if is_heading else ""
    if line.differs:
        style = f'style="background:{theme.current().mark}; font-weight:600"'
    values = f"<td {style}>{escape(line.ours)}</td><td {style}>{escape(line.theirs)}</td>"
    return f"<tr><td {_muted()}>{escape(line.name)}</td>{values}</tr>"


def _fact_row(name: str, value: object) -> str:
    unbroken = escape(name).replace(" ", "&nbsp;")
    return f"<tr><td {_muted()} style='white-space:pre'>{unbroken}</td><td colspan='2'>{escape(str(value))}</td></tr>"


class Details(QTextBrowser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setOpenLinks(False)
        self.setTabChangesFocus(True)
        self.document().setDocumentMargin(10)

    def describe(
        self,
        title: str,
        sentence: str = "",
        facts: Iterable[Fact] = (),
        compared: Iterable[Compared] = (),
        sections: Iterable[Section] = (),
    ) -> None:
        """Show a title, a sentence, sections, compared values (the first row heads them), and facts."""
        heading = f"<h3 style='margin:0'>{escape(title)}</h3>"
        paragraph = f"<p style='margin-top:4px'>{escape(sentence)}</p>" if sentence else ""
        paragraph += "".join(map(_section, sections))
        rows = [_compared_row(line, is_heading=at == 0) for at, line in enumerate(compared)]
        rows += [_fact_row(name, value) for name, value in facts if value not in ("", None)]
        self.setHtml(f"{heading}{paragraph}<table cellspacing='0' cellpadding='3'>{''.join(rows)}</table>")
