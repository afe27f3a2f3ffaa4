import pyogrio.raw

from tests.app.window.driver import cancel, cells, chosen, drives
from tests.counties import area, block, write_gis


@drives("FilesPage: Run the comparison", "Toolbar: Run the comparison", "Run the comparison")
def test_a_run_leaves_the_files_page_but_no_other(driver, out):
    driver.drop(write_gis(out, roads=[block("OAK ST", 0)]))
    driver.click("FilesPage: Run the comparison")
    assert driver.pages.map.isVisible(), "with nothing to compare, there is still a map"
    driver.menu("Lookup")
    write_gis(out, roads=[block("ELM ST", 0)])
    driver.click("Toolbar: Run the comparison")
    assert driver.pages.lookup.isVisible()
    driver.look_up("5 elm st")
    assert driver.pages.lookup.status.text() == "5 ELM ST, ADA"
    write_gis(out, roads=[block("ASH ST", 0)])
    driver.menu("Run the comparison")
    assert driver.pages.lookup.status.text() == "Not found: 5 elm st"


@drives("Run the quality checks", "QualityPage: Run the checks")
def test_the_checks_see_the_gis_as_it_now_is_on_disk(driver, out):
    quality = driver.pages.quality
    driver.run(write_gis(out, roads=[block("OAK ST", 0)]))
    driver.menu("Quality")
    assert quality.heading.text() == "Check the GIS before the state does"
    assert not quality.export_button.isEnabled()
    driver.click("QualityPage: Run the checks")
    assert ("passed", "Ranges overlap") in cells(quality.checks, "outcome", "check")
    write_gis(out, roads=[block("OAK ST", 0), block("OAK ST", 0, y=300)])
    driver.menu("Files")
    driver.menu("Run the quality checks")
    assert quality.isVisible()
    assert ("critical", "Ranges overlap") in cells(quality.checks, "outcome", "check")
    assert not driver.window.notice.isVisible()


def test_one_sitting_reads_the_roads_once(driver, files, monkeypatch):
    layers_read = []

    def noting(read):
        def noted(dataset, layer, **options):
            layers_read.append(layer)
            return read(dataset, layer=layer, **options)

        return noted

    monkeypatch.setattr(pyogrio.raw, "read_arrow", noting(pyogrio.raw.read_arrow))
    monkeypatch.setattr(pyogrio.raw, "read", noting(pyogrio.raw.read))
    driver.drop(files.gis)
    driver.drop(files.ali)
    driver.menu("Run the comparison")
    driver.menu("Run the quality checks")
    driver.look_up("5 oak st")
    assert driver.pages.lookup.status.text() == "5 OAK ST, ADA"
    driver.menu("Map")
    driver.pages.map.grab()
    assert layers_read == ["roads"]


@drives("QualityPage: Last delivery…", "QualityPage: Neighbors…")
def test_the_checks_run_again_with_the_last_delivery_and_the_neighbours(ada, out):
    delivery = write_gis(out, "may.gpkg", roads=[block("OAK ST", 0)])
    neighbour = write_gis(out, "bea.gpkg", psap=[area(500, 0, 900, 400, NAME="BEA")])
    ada.menu("Quality")
    ada.click("QualityPage: Last delivery…", cancel)
    ada.click("QualityPage: Neighbors…", cancel)
    ada.click("QualityPage: Last delivery…", chosen(delivery))
    assert ada.session.report.options.previous == delivery
    ada.click("QualityPage: Neighbors…", chosen(neighbour))
    assert ada.session.report.options.neighbours == (neighbour,)


def test_the_checks_and_the_rehearsal_need_no_run_before_them(driver, files):
    driver.drop(*files)
    driver.menu("Run the quality checks")
    assert driver.pages.current is driver.pages.quality
    assert driver.pages.quality.heading.text().startswith("Not ready to submit")
    driver.session.results = None
    driver.menu("Rehearse the cutover")
    assert len(driver.session.telephones.table) == 5
