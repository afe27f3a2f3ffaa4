"""Doubts about the reading, in words. Each says what was noticed, and what to do."""

from collections.abc import Iterable, Mapping

from msag.compare.doubts import Doubt, Sign
from msag.compare.terms import Result, Source
from parsing.errors import Remedy, in_window
from parsing.recognition.roles import role_words

DOUBTS_TITLE = "Check how the files were read"
_ON_THE_PAGE = "on the Files page."
_CHOOSE = Remedy("with --field {source}.{role}=COLUMN.", window=_ON_THE_PAGE)
_CHOOSE_ANY = Remedy("with --field.", window=_ON_THE_PAGE)
_SENTENCES = {
    Sign.NO_NUMBERS: "{affected:,} of the {among:,} points in {name} have no house number. If it is in another "
    "column, choose that " + _CHOOSE,
    Sign.NO_RANGES: "{affected:,} of the {among:,} segments in {name} have no address range. If the ranges are in "
    "other columns, choose those " + _CHOOSE_ANY,
    Sign.MOSTLY_FAILING: "{affected:,} of the {among:,} records in {name} {failing}. No fix is called safe while "
    "that is so. {advice}",
    Sign.ZONE_UNCOMPARED: "The {label} in {other} is not being compared, since no column of {name} was found to "
    "hold it, so the rate may be too high. Add the ESN areas, or choose the column " + _CHOOSE_ANY,
    Sign.ROUNDED_PHONES: "Excel has rounded {affected:,} of the telephone numbers in {name}, as in 7.31555E+09, so no "
    "carrier can find those records by them. Get the file again, and do not save it from Excel.",
    Sign.TWO_DELIVERIES: "{name} and {other} share {affected:,} of {among:,} {subjects}, so they may be two months "
    "of one {extract}, counted twice. Remove the older one.",
    Sign.REPEATED_RECORDS: "{affected:,} of the {among:,} {subjects} in {name} are repeats, so it may hold two "
    "months of one {extract}, counted twice. Keep only the newer one.",
    Sign.UNUSED_COLUMN: "The column {other} of {name} is not used, but looks like the {label}. If it is, choose it "
    + _CHOOSE,
    Sign.RIVAL_LAYER: "{other} could also be the {source}, and was left out: {name} was read. If that is the wrong "
    "one, choose the layer " + Remedy("with --{source}.", window=_ON_THE_PAGE),
}
_NUMBER_ADVICE = "Check the columns chosen for the numbers, and that both files cover the same area."
_FAILING: Mapping[Result | None, tuple[str, str]] = {
    Result.INVALID: ("have no street or number that can be read", "Check the columns chosen for those."),
    Result.NAME: (
        "are on streets that {other} does not have",
        "Check the columns chosen for the name, its type and its direction, and that both files are one county's.",
    ),
    Result.ZONE: ("are in another zone than {other} gives", "Check the columns chosen for the ESN and the community."),
    Result.RANGE: ("have numbers that {other} does not have", _NUMBER_ADVICE),
    Result.PARITY: (
        "are on the wrong side in {other}",
        "Check that the columns for left and right, and for odd and even, are not exchanged.",
    ),
    Result.SUFFIX: ("differ from {other} only in the number's suffix", "Check the columns chosen for the suffix."),
    Result.BLOCK: ("lie on another block of {other}", "Check the coordinate system of each layer."),
}


def doubt_sentences(doubts: Iterable[Doubt]) -> list[str]:
    """Return a sentence for each, without saying anything twice. `in_window` gives the window's wording."""
    return list(dict.fromkeys(map(_sentence, doubts)))


def _sentence(doubt: Doubt) -> str:
    failing, advice = _FAILING.get(doubt.result, ("", ""))
    role = doubt.role or "number"
    blanks = doubt._asdict() | {
        "role": role,
        "label": role_words(role),
        "failing": failing.format(other=doubt.other),
        "advice": advice,
        "extract": doubt.source.upper(),
        "subjects": "telephone numbers" if doubt.source is Source.ALI else "rows",
    }
    sentence = _SENTENCES[doubt.sign]
    return Remedy(sentence.format_map(blanks), window=in_window(sentence).format_map(blanks))
