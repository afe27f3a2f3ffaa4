from PySide6.QtWidgets import QLabel

from tests.app.window.driver import Button, cancel, cells, drives, message, press, retype
from tests.counties import area, write_layer


def renaming(old, new, numbers=""):
    def answer(dialog):
        for field, text in ((dialog.old.lineEdit(), old), (dialog.new, new), (dialog.numbers, numbers)):
            retype(field, text)
        press(dialog, Button.Ok)

    return answer


@drives("Rename a street…")
def test_a_rename_is_previewed_accepted_and_undone_with_its_alias(bea):
    def accept(dialog):
        assert sorted(record for (record,) in cells(dialog.records, "record")) == [
            "ALI record",
            "MSAG row",
            "point",
            "point",
            "segment",
        ]
        assert not dialog.remarks.isVisible()
        press(dialog, Button.Ok)

    bea.menu("Rename a street…", renaming("oak st", "new st"), accept)
    assert [item.action for item in bea.session.unsent()] == ["Rename OAK ST to NEW ST"]
    assert bea.session.inputs.gis.former_names
    assert not bea.session.is_stale
    bea.menu("Undo")
    assert (bea.session.unsent(), bea.session.inputs.gis.former_names) == ([], ())


def test_a_bad_run_of_numbers_keeps_the_dialog_open_and_a_clash_is_refused(bea):
    def mistype(dialog):
        renaming("OAK ST", "NEW ST", "99")(dialog)
        assert "not a run of house numbers" in dialog.problem.text()
        cancel(dialog)

    bea.menu("Rename a street…", mistype)

    def find_it_as_left(dialog):
        assert (dialog.old.currentText(), dialog.new.text()) == ("OAK ST", "ELM ST")
        press(dialog, Button.Cancel)

    refusal = message("two places would have one address")
    bea.menu("Rename a street…", renaming("OAK ST", "ELM ST"), refusal, find_it_as_left)


@drives("Follow changed boundaries…")
def test_newer_boundaries_are_previewed_with_what_was_left_to_check(bea, tmp_path):
    areas = [area(-50, -90, 99, 90, ESN="101"), area(99, -90, 250, 90, ESN="202"), area(140, 10, 160, 20, ESN="303")]
    path = write_layer(tmp_path / "newer.gpkg", "esn", areas)

    def choose(dialog):
        retype(dialog.newer, f'"{path}"')
        press(dialog, Button.Ok)

    def accept(dialog):
        assert dialog.remarks.isVisible()
        assert "501 OAK ST" in dialog.remarks.text()
        press(dialog, Button.Ok)

    bea.menu("Follow changed boundaries…", choose, accept)
    assert [item.action for item in bea.session.unsent()] == ["Follow the boundaries into ESN 202"]


def test_a_rename_starts_at_its_street_and_is_named_as_missing_from_a_submission(bea):
    def type_at_once(dialog):
        assert dialog.focusWidget() is dialog.old
        renaming("oak st", "new st")(dialog)

    def notices(count):
        def answer(form):
            assert sum("do not show 1 change to the GIS" in each.text() for each in form.findChildren(QLabel)) == count
            cancel(form)

        return answer

    bea.menu("Rename a street…", type_at_once, lambda preview: press(preview, Button.Ok))
    bea.menu("GIS in the standard's schema…", notices(1))
    bea.menu("Undo")
    assert bea.status.startswith("Undone: ")
    bea.menu("GIS in the standard's schema…", notices(0))
