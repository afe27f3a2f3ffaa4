"""What ``check`` does about the findings that have a certain repair."""

from argparse import Namespace
from pathlib import Path

from app.cli.options import inputs_of, project_of
from app.cli.terminal import progress_bar, warn, wrote
from app.session import dispatch, jobs
from msag.checks.report import CheckReport
from msag.compare.snapshot import with_extracts
from msag.repairs.certain import may_have_repairs, repairs_of
from msag.reports import repair_files
from msag.reports.repairs import tally


def _outputs(options: Namespace) -> list[Path]:
    orders = repair_files.repair_order_paths(options.work_orders) if options.work_orders else []
    return [*orders, repair_files.repaired_copy_path(options.corrected)] if options.corrected else orders


def write_repairs(options: Namespace, report: CheckReport) -> None:
    if not (options.work_orders or options.corrected):
        if may_have_repairs(report):
            print("For the findings whose repair is certain, add --work-orders DIR or --corrected DIR.")
        return
    with project_of(options) as project, progress_bar() as progress:
        letterhead = dispatch.letterhead_of(project)
        snapshot = with_extracts(report.gis, inputs_of(options, project))
        jobs.guard_outputs(_outputs(options), [*snapshot.paths(), options.previous, *options.neighbour])
        repairs = repairs_of(snapshot, report, progress)
    if options.work_orders:
        repair_files.write_repair_order(options.work_orders, snapshot, repairs, letterhead)
    if options.corrected and (remark := repair_files.write_repaired_copy(options.corrected, snapshot, repairs)):
        warn(remark)
    print(tally(repairs))
    if repairs.certain and not snapshot.extracts:
        warn("No ALI or MSAG was given, so the repairs were not tested against them. Add --ali and --msag.")
    wrote(options.work_orders, options.corrected)
