"""The sentences about a geocoded list under review."""

from geocoder.search.scores import MOST_CANDIDATES
from parsing.columnar.frames import counted

CHOSEN = "A person chose this candidate."
CORRECTED = "A person corrected the address."
PLACED = "A person placed this on the map."
PLACED_IN_NO_ZONE = f"{PLACED} No ESN area is there, so its ESN is not known."
LEFT = "A person left this unmatched."
NO_CANDIDATES = "No candidates. Correct the address, or place it on the map."


def choice_is_gone(address: str) -> str:
    return f"{address} was chosen, but is no longer a candidate in the GIS. Decide again."


def summary(rows: int, attention: int, decided: int) -> str:
    """The three counts add up to the rows.

    >>> summary(1200, 1, 4)
    '1,200 rows: 1 to review, 4 decided by you, 1,195 matched automatically.'
    """
    automatic = f"{rows - attention - decided:,} matched automatically"
    return f"{counted(rows, 'row')}: {attention:,} to review, {decided:,} decided by you, {automatic}."


def candidates(count: int) -> str:
    """
    >>> candidates(1), candidates(MOST_CANDIDATES)
    ('1 candidate', 'The best 10 candidates')
    """
    return f"The best {count} candidates" if count >= MOST_CANDIDATES else counted(count, "candidate")


def set_aside(count: int) -> str:
    return (
        f"The address now reads differently in {counted(count, 'row')} that you had decided. "
        "What you decided there is set aside, and returns with the earlier columns or text."
    )


def unwritten(name: str, count: int) -> str:
    return (
        f"Your review of {name} has not been written: you changed {counted(count, 'row')}. "
        "The project does not keep a review. Write the results, and you can open them later to go on."
    )


def alias_question(written: str, street: str) -> str:
    return (
        f"Remember {written} as another name for {street}?\n\n"
        f"From the next run on, this project's look-ups and lists take every address on {written} to be on {street}. "
        "Do this only if no street of that name exists, even one that the GIS lacks."
    )


def name_is_taken(written: str, street: str) -> str:
    meaning = "is a street in the GIS" if written == street else f"already means {street}"
    return f"{written} {meaning}, so it cannot become an alias."


def name_is_the_carriers(written: str) -> str:
    return (
        f"The MSAG or ALI has {written}. It may be a real street that the GIS lacks, "
        "and an alias would send its addresses elsewhere."
    )


def name_fits_another(written: str, other: str) -> str:
    return f"{written} could also mean {other}, whose addresses an alias would send elsewhere."
