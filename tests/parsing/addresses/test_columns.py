from parsing.addresses.address import Gazetteer
from parsing.addresses.columns import part_numbers
from parsing.addresses.parser import Parser
from parsing.columnar.frames import texts
from parsing.errors import MAX_ADDRESS_LENGTH

TEXTS = [
    "", " ", "5", "5 ", " 5 Oak St", "05  Oak St", "5A Oak St", "-5 Oak St", "94 120 Kelu St", "٥ Oak St", "5\tOak St",
    "123456789 Oak St", "1234567890 Oak St", "5 " + "é" * (MAX_ADDRESS_LENGTH - 2), "5 " + "e" * MAX_ADDRESS_LENGTH,
]  # fmt: skip


def test_a_column_is_parted_as_each_of_its_texts_is():
    parser = Parser(Gazetteer([], [], prefixes=["94-"]))
    numbers, rests = part_numbers(parser, texts(["left out", *TEXTS])[1:])
    assert list(zip(numbers, rests, strict=True)) == list(map(parser.part_number, TEXTS))
