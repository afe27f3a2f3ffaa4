import sys
from datetime import date

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog, QPrinterInfo
from PySide6.QtWidgets import QDialog

from app.backdrop.references import Reference
from app.project.county import keep_county
from app.window import theme
from app.window.map import printing
from app.window.map.layers import Layer
from app.window.map.printing import sheet_of
from app.window.map.sheet import framed
from app.window.map.underlay import ShownReference
from app.window.map.viewport import Viewport
from msag.orders.county import County
from parsing.dates import day_words
from tests.app.window.driver import cancel, chosen, drives, lines, message, typed
from tests.app.window.map.mouse import click, double_click
from tests.counties import area, write_layer

answers_the_print_dialog = pytest.mark.skipif(sys.platform == "win32", reason="that dialog is Windows' own there")


def only_page(path):
    (page,) = PdfReader(path).pages
    assert (page.mediabox.width, page.mediabox.height) == (792, 612)
    return page


def words(page):
    return " ".join(page.extract_text().split())


def printed_to(path):
    def answer(dialog):
        assert isinstance(dialog, QPrintDialog)
        dialog.printer().setOutputFileName(str(path))
        QDialog.done(dialog, QDialog.DialogCode.Accepted)

    return answer


@pytest.mark.parametrize(
    ("scale", "said"), [(0.05, "20 feet"), (0.5, "200 feet"), (3, "1,500 feet"), (13, "1 mile"), (60, "4 miles")]
)
def test_the_frame_holds_the_screen_at_a_true_round_scale(scale, said):
    screen = Viewport(x=70, y=90, scale=scale, width=900, height=600)
    view, inch = framed(screen)
    assert inch.words() == said
    assert (view.width * view.scale, view.height * view.scale) == pytest.approx((10 * inch.metres, 5.75 * inch.metres))
    assert (np.subtract(view.bounds, screen.bounds) * [-1, -1, 1, 1] >= 0).all()


@answers_the_print_dialog
@drives("MapPage: Save as PDF…", "MapPage: Print…")
def test_the_pdf_and_the_print_have_title_county_date_legend_and_scale(dee, out):
    keep_county(dee.session.project, County(name="Dee County"))
    dee.click("MapPage: Save as PDF…", typed("Oak & <b>Maple</b>"), chosen(out / "é map.pdf"))
    assert dee.status == f"Wrote {out / 'é map.pdf'}."
    dee.click("MapPage: Print…", typed("Oak & <b>Maple</b>"), printed_to(out / "printed.pdf"))
    for name in ("é map.pdf", "printed.pdf"):
        text = words(only_page(out / name))
        assert text.startswith(f"Oak & <b>Maple</b> Dee County {day_words(date.today())}")
        assert "Legend Road Address point Fails on street name 1 inch = 400 feet" in text
        assert "0 400 800 feet" in text
        assert text.endswith(" N")


def test_on_windows_a_computer_without_a_printer_is_told_so(dee, monkeypatch):
    monkeypatch.setattr(printing, "_DIALOG_NEEDS_A_PRINTER", True)
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    dee.click("MapPage: Print…", message("has no printer"))


@answers_the_print_dialog
def test_nothing_is_written_when_canceled_or_misnamed_and_a_failed_print_is_told(dee, out):
    dee.click("MapPage: Save as PDF…", cancel)
    dee.click("MapPage: Save as PDF…", typed("Oak"), chosen(out / "map.png"), message("must end in .pdf"))
    dee.click("MapPage: Print…", typed("Oak"), printed_to(out / "gone" / "map.pdf"), message("did not take the map"))
    assert list(out.iterdir()) == []


def test_the_legend_explains_only_what_is_on_the_paper(dee):
    view = dee.pages.map.map

    def legend():
        return [entry.meaning for entry in sheet_of(view, "Oak", "", date.today()).legend]

    dee.click("MapPage: Measure")
    click(view, 0, 0)
    click(view, 200, 0)
    view.show_layer(Layer.FAILURES, False)
    assert legend() == ["Road", "Address point", "Measured: 656 ft (0.124 mi)"]
    dee.click("MapPage: Pan")
    view.show_layer(Layer.FAILURES, True)
    view.look_at(200, 100, 20)
    assert legend() == ["Road", "Fails on street name"]
    view.look_at(380, 0, 0.1)
    assert legend() == ["Road"]


def test_the_legend_names_a_reference_layer_while_it_is_in_the_frame(dee, tmp_path):
    view = dee.pages.map.map
    parcels = write_layer(tmp_path / "parcels.gpkg", "parcels", [area(20, 20, 90, 80, PIN="12-7")])
    view.underlay.show((), (ShownReference("Parcels", Reference(parcels), "", 0),))
    assert "Parcels" in [entry.meaning for entry in sheet_of(view, "Oak", "", date.today()).legend]
    view.look_at(380, 0, 0.1)
    assert "Parcels" not in [entry.meaning for entry in sheet_of(view, "Oak", "", date.today()).legend]


def test_a_dark_window_prints_on_white_with_each_marker_in_its_place(dee):
    view = dee.pages.map.map
    dee.menu("Theme: dark")
    picture = sheet_of(view, "Oak", "", date.today()).picture
    assert theme.current() is theme.DARK
    assert picture.pixelColor(5, 5).name().upper() == theme.LIGHT.land
    dots_to_metre = picture.width() / 10 / (400 * 0.3048)
    marker = (picture.width() / 2 - 150 * dots_to_metre, picture.height() / 2 + 85 * dots_to_metre)
    assert picture.pixelColor(*map(round, marker)).name().upper() == "#0072B2"
    dee.menu("Theme: light")


def test_a_long_title_is_written_whole(dee, out):
    title = " ".join(f"Road {number}" for number in range(30))
    dee.click("MapPage: Save as PDF…", typed(title), chosen(out / "map.pdf"))
    assert words(only_page(out / "map.pdf")).startswith(title)


def test_saving_leaves_the_clicked_marker_and_its_pane(dee, out):
    page = dee.pages.map
    click(page.map, 50, 15)
    before = (lines(page.details), list(page.map.marked))
    dee.click("MapPage: Save as PDF…", typed("Oak"), chosen(out / "map.pdf"))
    assert (lines(page.details), page.map.marked) == before
    assert page.picked.record_button.isEnabled()


def test_a_finished_line_says_so_and_esc_clears_it_from_any_button(dee, out):
    page = dee.pages.map
    dee.click("MapPage: Measure")
    click(page.map, 0, 0)
    double_click(page.map, 200, 0)
    assert lines(page.details)[1] == "Click to start another line. Esc clears."
    dee.click("MapPage: Save as PDF…", typed("Oak"), chosen(out / "map.pdf"))
    dee.key(dee.button("MapPage: Save as PDF…"), Qt.Key.Key_Escape)
    assert page.map.tape == []
