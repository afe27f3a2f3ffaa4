from importlib import import_module
from pathlib import Path

import pytest
from PySide6.QtWidgets import QPushButton

from app.window.actions import MENUS
from tests.app.window.driver import button_name, plain

ACTIONS = [action for actions in MENUS.values() for action in actions if action]


@pytest.fixture(scope="module")
def driven():
    """What the tests say that they drive. The ``driver`` fixture holds each to its word."""
    here = Path(__file__).parent
    names = (".".join(path.relative_to(here).with_suffix("").parts) for path in here.rglob("test_*.py"))
    modules = [import_module(f"tests.app.window.{name}") for name in names]
    tests = [test for module in modules for name, test in vars(module).items() if name.startswith("test_")]
    return {control for test in tests for control in getattr(test, "controls", ())}


def enabled(driver):
    return {plain(item.text()) for item in driver.window.menus.items.values() if item.isEnabled()}


def test_every_action_is_driven_by_some_test(driven):
    assert {plain(action.text) for action in ACTIONS} - driven == set()


def test_every_button_is_driven_by_some_test(driver, driven):
    buttons = {button_name(button) for button in driver.window.findChildren(QPushButton) if button.text()}
    assert buttons - driven == set()


def test_no_two_actions_share_a_shortcut(driver):
    shortcuts = [driver.window.menus.items[action].shortcut().toString() for action in ACTIONS if action.shortcut]
    assert shortcuts == list(dict.fromkeys(action.shortcut for action in ACTIONS if action.shortcut))


def test_an_action_waits_for_what_it_needs(ada):
    with_results = enabled(ada)
    lacking_inputs = {plain(action.text) for action in ACTIONS} - with_results
    assert lacking_inputs == {"MSAG built from the points…", "Insert an MSAG row…", "Rehearsal report…"}
    ada.menu("New project")
    assert with_results - enabled(ada) == {
        "Mark as exception…",
        "Run the comparison",
        "Run the quality checks",
        "Rehearse the cutover",
        "Change what is selected…",
        "Rename a street…",
        "Follow changed boundaries…",
        "Report for the state…",
        "Send the requests…",
        "Reminder…",
        "GIS with all certain repairs…",
        "Geocode a file…",
        "Match report…",
        "Work orders…",
        "Corrected copies…",
        "Results as CSV…",
        "MSAG built from the roads…",
        "Quality findings…",
        "GIS in the standard's schema…",
    }
