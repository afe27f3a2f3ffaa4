"""The Files page's choice of which layer, or layers, to read."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from app.session.previews import Preview
from app.window.widgets import combo, offer
from geocoder.gis.kinds import IN_PARTS
from geocoder.gis.sources import LayerSource


class _Option(NamedTuple):
    text: str
    layers: list[LayerSource]


def _options(preview: Preview) -> list[_Option]:
    """Return what is read now, and then the other ways."""
    parts = preview.parts
    read = {part.identity for part in parts}
    others = [layer for layer in preview.layers if layer.identity not in read]
    names = _names([*parts, *others])

    def option(layers: list[LayerSource]) -> _Option:
        text = " and ".join(names[layer.path] for layer in layers)
        return _Option(f"Together: {text}" if len(layers) > 1 else text or "Choose…", layers)

    ways = [parts, *([layer] for layer in [*parts, *others] if [layer] != parts)]
    if preview.kind in IN_PARTS:
        ways += [[*parts, layer] for layer in others] if parts else [others]
    return list(map(option, ways))


def _names(layers: list[LayerSource]) -> dict[Path, str]:
    """Name the layers as briefly as still tells them apart."""
    for name_of in (lambda layer: layer.name, str):
        names = {layer.path: name_of(layer) for layer in layers}
        if len(set(names.values())) == len(names):
            return names
    return {layer.path: str(layer.path) for layer in layers}


class LayerChoice:
    def __init__(self, choose: Callable[[str, list[Path]], object]) -> None:
        self.box = combo("Layer", self._pass_on, letters=28)
        self._choose = choose
        self._kind = ""
        self._options: list[_Option] = []

    def present(self, preview: Preview) -> None:
        self._kind = preview.kind
        self._options = _options(preview)
        offer(self.box, [(option.text, None) for option in self._options])
        self.box.view().setMinimumWidth(self.box.view().sizeHintForColumn(0))
        self.box.setVisible(len(self._options) > 1)

    def _pass_on(self) -> None:
        if layers := self._options[self.box.currentIndex()].layers:
            self._choose(self._kind, [layer.path for layer in layers])
