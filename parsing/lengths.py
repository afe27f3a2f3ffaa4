"""Lengths are worked out in meters, and told in feet."""

FOOT = 0.3048  # meters
_FEW_FEET = 10  # under this, tenths are shown
_LEAST_FEET = 0.1  # so that no length is said to be nothing


def feet(meters: float) -> str:
    """Write a length in feet, without the unit.

    >>> [feet(each) for each in (0, 0.001, 1, 800)]
    ['0', '0.1', '3.3', '2,625']
    """
    length = meters / FOOT
    return f"{length:,.0f}" if length >= _FEW_FEET or not length else f"{max(length, _LEAST_FEET):.1f}"
