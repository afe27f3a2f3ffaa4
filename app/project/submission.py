"""How the county last exported its submission, as a project keeps it."""

import json
from typing import NamedTuple

from app.project.store import Project

_DOCUMENT = "submission"


class SubmissionChoices(NamedTuple):
    agency: str = ""
    """The identifier that IDs are made with."""
    standard: str = ""
    suffix: str = ""


def submission_choices(project: Project) -> SubmissionChoices:
    try:
        stored = json.loads(project.document(_DOCUMENT) or "{}")
        return SubmissionChoices(*(str(stored.get(name, "")) for name in SubmissionChoices._fields))
    except (ValueError, AttributeError) as error:
        raise project.database.damaged("its choices for the submission cannot be read") from error


def keep_submission_choices(project: Project, choices: SubmissionChoices) -> None:
    """A read-only project can still be exported from."""
    if choices != submission_choices(project):
        project.keep_document(_DOCUMENT, json.dumps(choices._asdict()).encode(), must_last=False)
