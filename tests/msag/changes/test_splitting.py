import shapely
from hypothesis import given
from hypothesis import strategies as st

from msag.changes.edits import Field
from msag.changes.splitting import WHOLE_LINE, split_row, split_segment

PARITIES = {"O": {1}, "E": {0}, "B": {0, 1}}
numbers = st.integers(1, 30)


def held(values, first, last, parity):
    ends = sorted(int(values[end]) for end in (first, last))
    parities = PARITIES.get(values[parity], {end % 2 for end in ends})
    return [number for number in range(max(ends[0], 1), ends[1] + 1) if number % 2 in parities]


@given(numbers, numbers, st.sampled_from("OEB"), numbers)
def test_a_split_row_loses_no_number_and_repeats_none(low, width, parity, at):
    fields = Field.LOW, Field.HIGH, Field.PARITY
    row = dict(zip(fields, (str(low), str(low + width), parity), strict=True))
    whole = held(row, *fields)
    expected = [[number for number in whole if number < at], [number for number in whole if number >= at]]
    parts = split_row(row, at)
    assert [held(part.values, *fields) for part in parts] == expected if parts else not all(expected)


@given(numbers, numbers, st.sampled_from(["O", "E", "B", ""]), st.floats(0.01, 0.99))
def test_a_split_side_loses_no_number_and_repeats_none(start, end, parity, at):
    fields = Field.FROM_LEFT, Field.TO_LEFT, Field.PARITY_LEFT
    segment = dict(zip(fields, (str(start), str(end), parity), strict=True)) | {
        Field.FROM_RIGHT: "",
        Field.TO_RIGHT: "",
    }
    first, second = split_segment(segment, WHOLE_LINE, shapely.LineString([(0, 0), (9, 0)]), at)
    assert sorted(held(first.values, *fields) + held(second.values, *fields)) == held(segment, *fields)
