"""The dialog for a submission's standard, format and agency."""

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from app.project.submission import SubmissionChoices
from app.window.dialogs import answered
from app.window.forms import Form
from app.window.widgets import label
from geocoder.gis.profiles import Profile
from parsing.columnar.frames import counted

SUBMISSION_KINDS = {".zip": "Zip with its quality report", ".gdb": "File geodatabase", ".gpkg": "GeoPackage"}
_HOW = "Your layers are copied into the standard's schema, and the copy is checked. Your own files are not changed."
_ABOUT_AGENCY = (
    "New IDs are made with the identifier, so use the same one every time. Leave it blank if your layers have it "
    "already. The metadata takes its contact from Edit > County details."
)
_NOT_IN_IT = (
    "Your files do not show {} to the GIS that you accepted or sent, so the export will not either. "
    "Wait for your GIS editor, or export Corrected copies and add that GIS first."
)


class SubmissionForm(Form):
    def __init__(self, parent: QWidget, profiles: dict[str, Profile], last: SubmissionChoices, pending: int) -> None:
        standard = _choice({name: profile.title for name, profile in profiles.items()}, last.standard)
        kind = _choice(SUBMISSION_KINDS, last.suffix)
        agency = QLineEdit(last.agency)
        layout = QFormLayout()
        layout.addRow("&Standard", standard)
        layout.addRow("&Format", kind)
        layout.addRow("&Agency identifier", agency)
        notices = [label(_NOT_IN_IT.format(counted(pending, "change")), "notice", wrap=True)] if pending else []
        about_agency = label(_ABOUT_AGENCY, "muted", wrap=True)
        super().__init__(parent, "Export a submission", _HOW, *notices, layout, about_agency)
        self.standard, self.kind, self.agency = standard, kind, agency
        self._profiles = profiles
        standard.currentIndexChanged.connect(self._show_example)
        self._show_example()

    def _show_example(self) -> None:
        example = self._profiles[self.standard.currentData()].agency_example
        self.agency.setPlaceholderText(f"As in {example or 'county911.example'}")

    def choices(self) -> SubmissionChoices:
        return SubmissionChoices(self.agency.text().strip(), self.standard.currentData(), self.kind.currentData())


def _choice(titles: dict[str, str], chosen: str) -> QComboBox:
    box = QComboBox()
    for value, title in titles.items():
        box.addItem(title, value)
    box.setCurrentIndex(max(box.findData(chosen), 0))
    return box


def ask_submission(
    parent: QWidget, profiles: dict[str, Profile], last: SubmissionChoices, pending: int
) -> SubmissionChoices | None:
    """``pending`` is how many fixes, changes and requests the GIS has yet to take."""
    dialog = SubmissionForm(parent, profiles, last, pending)
    with answered(dialog) as accepted:
        return dialog.choices() if accepted else None
