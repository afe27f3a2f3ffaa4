"""The window's exports: each asks where, then writes through the same code as the commands."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from app.session import jobs
from app.window import dialogs
from geocoder.gis.profiles import profile_named
from geocoder.search.geocode import Geocoder
from msag.addressing import lists as batch
from msag.reports import built_msag, quality_report, work_orders
from msag.reports.copies import copy_paths, write_corrected_copies
from msag.reports.csv_files import csv_paths, write_csv_files
from msag.reports.match_report import write_match_report
from msag.submission.export import export_to_standard, todo_path
from parsing.columnar.frames import counted
from parsing.columnar.progress import Progress

if TYPE_CHECKING:
    from app.window.main import MainWindow

_EXCEL = "Excel workbook (*.xlsx)"


class Exports:
    def __init__(self, shell: "MainWindow") -> None:
        self.shell = shell

    def _where(self, title: str, name: str, kinds: str = _EXCEL) -> Path | None:
        project = self.shell.session.project.path
        return dialogs.ask_where(self.shell, title, (project.parent if project else Path.home()) / name, kinds)

    def _write(self, result: Path, outputs: list[Path], write: Callable[[Progress], object]) -> None:
        """Run ``write``, then announce the result with any remark that it returns."""
        self.shell.start(
            self.shell.session.writing(outputs, write),
            lambda remark: self.shell.announce_file(result, str(remark or "")),
        )

    def report(self) -> None:
        run = self.shell.session.run
        if run and (path := self._where("Export the match report", f"Match report {date.today()}.xlsx")):
            jobs.require_suffix(path, ".xlsx")
            self._write(path, [path], lambda progress: write_match_report(path, run, progress))

    def csv_files(self) -> None:
        run = self.shell.session.run
        if run and (folder := dialogs.ask_folder(self.shell, "A folder for the CSV files")):
            self._write(folder, csv_paths(folder), lambda progress: write_csv_files(folder, run, progress))

    def _folder_for_accepted(self, what: str) -> Path | None:
        if self.shell.session.accepted():
            return dialogs.ask_folder(self.shell, f"A folder for the {what}")
        dialogs.tell(
            self.shell,
            f"The {what} are made from the fixes that you accept. Accept some on the Fixes page first.",
            trouble=False,
        )
        return None

    def work_orders(self) -> None:
        run, numbers = self.shell.session.run, self.shell.session.accepted()
        if run and (folder := self._folder_for_accepted("work orders")):
            self._write(
                folder,
                [folder / name for name in work_orders.FILES],
                lambda progress: work_orders.write_work_orders(folder, run, numbers, progress),
            )

    def corrected_copies(self) -> None:
        run, numbers = self.shell.session.run, self.shell.session.accepted()
        if run and (folder := self._folder_for_accepted("corrected copies")):
            outputs = [path for paths in copy_paths(folder, run.county).values() for path in paths]
            self._write(folder, outputs, lambda progress: write_corrected_copies(folder, run, numbers, progress))

    def msag(self, source: str) -> None:
        results = self.shell.session.results
        path = results and self._where(
            f"Build an MSAG from the {source}", "MSAG.xlsx", f"{_EXCEL};;CSV (*.csv);;NENA fixed width (*.dat)"
        )
        if results and path:
            county, changes = results.county, built_msag.changes_path(path)
            self._write(
                path,
                [path, changes],
                lambda _: built_msag.build_and_write(
                    path, county.gis, source, county.extracts.get("msag"), changes, results.inputs.layout
                ),
            )

    def geocode_file(self) -> None:
        results = self.shell.session.results
        for source in (
            dialogs.ask_files(self.shell, "A list of addresses", "Tables (*.csv *.xlsx *.xls *.txt *.tsv *.dbf)")[:1]
            if results
            else ()
        ):
            path = self._where(
                "Save the results",
                f"{source.stem} geocoded.xlsx",
                f"{_EXCEL};;CSV (*.csv);;GeoPackage (*.gpkg);;GeoJSON (*.geojson)",
            )
            if results and path:
                self._geocode(results.geocoder, source, path)

    def _geocode(self, geocoder: Geocoder, source: Path, path: Path) -> None:
        def write(progress: Progress) -> str:
            jobs.guard_outputs([path], [source])
            located = batch.geocode_file(geocoder, source, {}, progress)
            batch.write_results(path, located)
            return batch.tally(located)

        self._write(path, [path], write)

    def findings(self) -> None:
        report = self.shell.session.report
        if report and (folder := dialogs.ask_folder(self.shell, "A folder for the quality report and its findings")):
            path = folder / "quality_report.xlsx"

            def write(progress: Progress) -> None:
                quality_report.write_quality_report(path, report, progress)
                quality_report.write_findings(folder, report)

            self._write(path, [path, *quality_report.csv_paths(folder)], write)

    def to_standard(self) -> None:
        results = self.shell.session.results
        if not results:
            return
        gis = results.county.gis
        profile = gis.profile or profile_named("nena")
        agency = dialogs.ask_text(
            self.shell,
            f"Export to the {profile.title} standard",
            "Your agency identifier, for new IDs (as in county911.example):",
            [""],
        )
        if agency and (
            path := self._where(
                "Export the roads and points", f"{profile.title} submission.gpkg", "GeoPackage (*.gpkg)"
            )
        ):
            jobs.require_suffix(path, ".gpkg")
            self._write(
                path,
                [path, todo_path(path)],
                lambda _: (
                    f"{counted(len(export_to_standard(path, gis, profile, agency)), 'item')} in "
                    f"{todo_path(path).name} still need a person."
                ),
            )
