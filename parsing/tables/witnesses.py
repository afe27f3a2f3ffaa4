"""What the other inputs say, as evidence of which column is which."""

from parsing.columnar import schema
from parsing.columnar.schema import DeclaredTable


class Witnesses(DeclaredTable):
    """A sample of the addresses in other files, as they are compared."""

    street = schema.text("The legacy street name.")
    number = schema.whole("A house number on it, or -1.")
    community = schema.text("Its community, if that file has one.")
    esn = schema.text("Its ESN, likewise.")
