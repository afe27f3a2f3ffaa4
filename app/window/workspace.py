"""The open session, which New and Open exchange for another."""

from PySide6.QtCore import QObject, Signal

from app.session.session import Session


class Workspace(QObject):
    changed = Signal()
    """Something in the session has changed, other than through a job."""
    replaced = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.session = Session()

    def adopt(self, session: Session) -> None:
        self.session.project.close()
        self.session = session
        self.replaced.emit()
        self.changed.emit()

    @property
    def title(self) -> str:
        path = self.session.project.path
        return path.stem if path else "Unsaved project"

    @property
    def settings_changed(self) -> bool:
        """The part of ``Session.is_stale`` that does not wait on the inputs' drive."""
        results = self.session.results
        return results is not None and results.inputs != self.session.inputs
