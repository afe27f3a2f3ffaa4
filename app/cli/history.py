"""The ``history`` command."""

from argparse import Namespace

from app.cli.options import project_of
from app.session.past import run_table
from msag.reports.wording import heading
from parsing.errors import InputError


def history(options: Namespace) -> None:
    with project_of(options) as project:
        if options.name:
            number, name = options.name
            project.runs.rename(_number(number), name)
        if options.baseline:
            project.runs.choose_baseline(None if options.baseline == "auto" else _number(options.baseline))
        if options.delete:
            project.runs.delete(_number(options.delete))
        runs = run_table(project.history())
    print(runs.rename(columns=heading).to_string(index=False) if len(runs) else "The project has no runs yet.")


def _number(written: str) -> int:
    if not written.isdecimal():
        raise InputError(f"'{written}' is not a run's number. To list them, give history only --project.")
    return int(written)
