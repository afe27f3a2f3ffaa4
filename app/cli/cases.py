"""The ``case`` command."""

import re
from argparse import Namespace

from app.cli.options import project_of
from app.project.store import Marks
from parsing.errors import InputError

_KEY = re.compile("[0-9a-f]{16}")


def case(options: Namespace) -> None:
    key = options.case.strip().lower()
    if not _KEY.fullmatch(key):
        raise InputError(f"'{options.case}' is not a case. Copy one from the 'case' column of cases.csv.")
    if not options.reopen and not options.close.strip():
        raise InputError("A case is closed with a note. Say after --close what was done.")
    with project_of(options) as project:
        if options.reopen and key not in project.marks(Marks.CLOSED_CASES):
            raise InputError(f"Case {key} is not closed in this project.")
        project.set_marks(Marks.CLOSED_CASES, {key: "" if options.reopen else options.close.strip()})
    print(f"Case {key} is {'open' if options.reopen else 'closed'}.")
