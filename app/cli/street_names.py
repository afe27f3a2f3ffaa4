"""The ``vet-name`` command."""

import json
from argparse import Namespace
from dataclasses import replace
from datetime import date

from app.cli.options import inputs_of, project_of, read_gis_aloud
from app.cli.terminal import warn, wrote
from app.project import reserved_names
from app.project.county import county_of
from app.project.store import Project
from app.session import jobs
from app.session.street_names import Vetting
from msag.compare.snapshot import with_extracts
from msag.naming import lists
from msag.naming.conflicts import Reservation, Verdict, Vetted
from msag.reports import street_names as words
from parsing.columnar.frames import counted
from parsing.errors import InputError
from parsing.tables.reader import table_file


def vet_name(options: Namespace) -> None:
    if bool(options.names) == bool(options.input):
        raise InputError("Give names in quotes, or --input FILE: one of these only.")
    if (options.reserve is not None or options.release) and not options.project:
        raise InputError("Reserved names are kept in a project. Give it with --project.")
    if options.out:
        words.require_format(options.out)
    names = lists.names_filed(options.input) if options.input else lists.checked(options.names)
    with project_of(options) as project:
        if options.release:
            _release(project, names)
        else:
            _vet(options, project, names)


def _vet(options: Namespace, project: Project, names: list[str]) -> None:
    inputs = replace(inputs_of(options, project), ali=(), cases=())
    others = [table_file(path) for path in (options.input, *inputs.msag) if path]
    snapshot = with_extracts(read_gis_aloud(inputs.gis, others), inputs)
    jobs.guard_outputs([options.out], [*snapshot.paths(), options.input, options.project])
    vetting = Vetting(project, snapshot, names)
    vetted = vetting.in_project(project)
    if options.out:
        words.write_verdicts(options.out, vetted, vetting.basis, county_of(project).name)
    for each in vetted:
        print(json.dumps(words.as_json(each)) if options.json else _lines(each))
    warn(vetting.basis)
    if options.reserve is not None:
        clear = [each.name for each in vetted if each.verdict is Verdict.CLEAR]
        reserved_names.reserve(project, [Reservation(name, options.reserve.strip(), date.today()) for name in clear])
        warn(f"Reserved {counted(len(clear), 'clear name')} of {len(vetted):,}.")
    wrote(options.out)


def _lines(vetted: Vetted) -> str:
    return "\n  ".join([f"{vetted.name}: {vetted.verdict}", *words.reasons(vetted)])


def _release(project: Project, names: list[str]) -> None:
    found = {name: reserved_names.reservations_of(project, name) for name in names}
    if unknown := [name for name, reservations in found.items() if not reservations]:
        raise InputError(f"{unknown[0]} is not reserved, so nothing was released. Check its spelling.")
    reserved_names.release(project, [each for reservations in found.values() for each in reservations])
    print(f"Released {counted(len(found), 'name')}.")
