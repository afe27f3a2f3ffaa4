"""From the values that edits set to the codes that a layer's domains have for them."""

from geocoder.gis.stored import StoredLayer
from msag.changes.cells import Cells, Stored
from parsing import text


class Coder:
    """Codes the new cells of one layer. A value that its domain lacks is added to it, so that it reads back."""

    def __init__(self, stored: StoredLayer) -> None:
        self._filed = stored.as_filed
        self.domains = dict(stored.domains)

    def coded(self, cells: Cells, stored: Stored) -> Cells:
        return {header: self._code(header, value, stored) for header, value in cells.items()}

    def _code(self, header: str, value: str, stored: Stored) -> str:
        domain = self.domains.get(header)
        if domain is None or not domain.is_decoded:
            return value
        present = stored(header)
        if text.clean(domain.meanings().get(present, present)) == text.clean(value):
            return present
        if value and domain.code_for(value) is None:
            domain = domain.extended(value, self._filed[header])
            self.domains[header] = domain
        return domain.code_for(value) or ""
