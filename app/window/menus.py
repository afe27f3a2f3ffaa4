"""The menu bar, built from the actions."""

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from app.window.actions import MENUS, Action, Targets


class MenuBar(QMenuBar):
    def __init__(self, targets: Targets) -> None:
        super().__init__()
        self._targets = targets
        self.items: dict[Action, QAction] = {}
        for title, actions in MENUS.items():
            self._fill(self.addMenu(title), actions)

    def _fill(self, menu: QMenu, actions: list[Action | None]) -> None:
        alternatives = QActionGroup(menu)
        for action in actions:
            if action is None:
                menu.addSeparator()
            else:
                self.items[action] = self._add(menu, action, alternatives)

    def _add(self, menu: QMenu, action: Action, alternatives: QActionGroup) -> QAction:
        item = menu.addAction(action.text)
        item.setShortcut(QKeySequence(action.shortcut))
        item.triggered.connect(lambda: action.handler(self._targets))
        if action.chosen:
            item.setCheckable(True)
            item.setChecked(action.chosen(self._targets))
            alternatives.addAction(item)
        return item

    def enable(self, idle: bool) -> None:
        for action, item in self.items.items():
            item.setEnabled(action.is_enabled(self._targets.workspace.session, idle))
