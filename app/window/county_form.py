"""The dialog for the county's details, which head its orders and reports."""

from collections.abc import Mapping

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QFormLayout, QHeaderView, QLineEdit, QTableWidget, QTableWidgetItem, QWidget

from app.window.dialogs import answered
from app.window.forms import Form
from app.window.widgets import label
from msag.orders.county import Carrier, County

_BLANK_ROWS = 12
_FIELDS = {
    "name": ("&County", "Its name and state"),
    "agency": ("&Agency", "The 911 authority that signs the orders"),
    "contact": ("C&ontact", "Name, title, telephone and email"),
}
_HOW = (
    "Each carrier gets an order with only its own records. A record is known by its company ID, or else by its file. "
    "Separate several with commas; in a file's name, * stands for whatever changes each month."
)
_MOST_LISTED = 12


class CountyForm(Form):
    def __init__(self, parent: QWidget, county: County, found: Mapping[str, int]) -> None:
        fields = {name: QLineEdit(getattr(county, name), placeholderText=hint) for name, (_, hint) in _FIELDS.items()}
        layout = QFormLayout()
        for name, field in fields.items():
            layout.addRow(_FIELDS[name][0], field)
        table = _carrier_table(county.carriers)
        problem = label(role="notice", wrap=True)
        notes = [label(_HOW, wrap=True), label(_found_words(found), "muted", wrap=True)]
        super().__init__(parent, "County details", "These head every order and report.", layout, *notes, table, problem)
        self.fields, self.table, self.problem = fields, table, problem
        problem.hide()
        self.resize(720, 520)

    def _rows(self) -> list[Carrier]:
        def cell(row: int, column: int) -> str:
            item = self.table.item(row, column)
            return item.text().strip() if item else ""

        return [
            Carrier(cell(row, 0), cell(row, 1), tuple(filter(None, map(str.strip, cell(row, 2).split(",")))))
            for row in range(self.table.rowCount())
        ]

    def county(self) -> County:
        details = {name: field.text().strip() for name, field in self.fields.items()}
        return County(**details, carriers=tuple(filter(any, self._rows())))

    def accept(self) -> None:
        self.table.setCurrentIndex(QModelIndex())  # leaving a cell stores what is still being typed in it
        claimed: set[str] = set()
        for row, carrier in enumerate(self._rows()):
            own = {each.casefold(): each for each in (carrier.name, *carrier.sources) if each}
            if any(carrier) and not carrier.name:
                return self._point_out(row, "needs the carrier's name")
            if repeated := sorted(claimed & set(own)):
                return self._point_out(row, f"repeats {own[repeated[0]]}, which can be only one carrier's")
            claimed.update(own)
        return super().accept()

    def _point_out(self, row: int, fault: str) -> None:
        self.problem.setText(f"Row {row + 1} {fault}.")
        self.problem.show()
        self.table.setCurrentCell(row, 0)
        self.table.setFocus()


def _found_words(found: Mapping[str, int]) -> str:
    listed = [f"{source} ({count:,})" for source, count in found.items()][:_MOST_LISTED]
    more = f", and {len(found) - len(listed):,} more" if len(found) > len(listed) else ""
    return f"The records of this run come from: {', '.join(listed)}{more}." if found else ""


def _carrier_table(carriers: tuple[Carrier, ...]) -> QTableWidget:
    table = QTableWidget(len(carriers) + _BLANK_ROWS, 3)
    table.setAccessibleName("Carriers")
    table.setHorizontalHeaderLabels(["Carrier", "Its contact", "Its company IDs or files"])
    table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
    for row, carrier in enumerate(carriers):
        for column, text in enumerate((carrier.name, carrier.contact, ", ".join(carrier.sources))):
            table.setItem(row, column, QTableWidgetItem(text))
    return table


def ask_county(parent: QWidget, county: County, found: Mapping[str, int]) -> County | None:
    """``found`` counts the records of each company ID or file."""
    dialog = CountyForm(parent, county, found)
    with answered(dialog) as accepted:
        return dialog.county() if accepted else None
