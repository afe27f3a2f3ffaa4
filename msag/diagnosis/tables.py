"""A diagnosis, in codes and values. These tables keep the index of the records that they are about."""

from typing import NamedTuple

from msag.compare.tables import Records, Results
from msag.compare.terms import Result
from msag.diagnosis.causes import Blame, Cause, Owner
from parsing.columnar import schema
from parsing.columnar.schema import DeclaredTable


class Failed(Records, Results):
    """Records that are not matches, each with its result."""

    x = schema.decimal("Where a point is; NaN for a carrier's record.")
    y = schema.decimal("Likewise.")


class Ballots(DeclaredTable):
    """The other sources' vote on each disagreement."""

    blame = schema.code(Blame, "Whom the vote went against.")
    votes = schema.count("How each source voted, as the flags in `votes.py`.")


class Sameness(DeclaredTable):
    """The signs that two names are one street, and that they are two."""

    one_name = schema.flag("Whether they are one name by construction: two spellings, or a recorded alias.")
    numbers = schema.count(
        "How many house numbers the ALI has under one name, with no point, where the other has points."
    )
    coinciding = schema.count("How many of those are points under the other name.")
    fitting = schema.count("How many points under a name that no road has lie rightly along the other name's road.")
    astray = schema.count("How many do not.")
    ends = schema.count("How many ends of the MSAG's street could be compared with the road's.")
    ends_coinciding = schema.count("How many of them coincide.")
    unknown_to_carrier = schema.flag("Whether the MSAG has the written name, and the carrier never the other.")
    carrier_has_both = schema.flag("Whether the ALI and the MSAG between them have both, with overlapping numbers.")
    msag_has_both = schema.flag("Whether the MSAG alone does.")
    points_have_both = schema.flag("Whether the points have one number under both.")
    half_renamed = schema.flag("Whether one GIS layer was seen to be renamed, and the other still has the old name.")
    beyond_renamed = schema.flag("Whether the new name has this number, but on no feature that was renamed.")
    mirrored = schema.flag("Whether they differ in which way, or where, a direction stands.")
    telling_letter = schema.flag("Whether they differ in a lone letter or a first one, as two real names do.")
    in_other_zone = schema.flag("Whether the GIS has most of the numbers under the other name in another zone.")
    odds = schema.decimal("How much likelier the coincidences are for one street than for two, as a power of ten.")
    leaves_standard = schema.flag(
        "Whether the GIS's name spells out a word that the other abbreviates, or lacks its type."
    )


class NameFindings(Sameness):
    """Which street a name that failed means."""

    name_cause = schema.code(Cause, "How the name differs from the nearest, or that the street is absent.")
    nearest = schema.text("The likeliest street in the GIS, even without the evidence to suggest it.")
    suggested = schema.text("The street that the evidence clearly points to, if it does.")
    name_blame = schema.code(Blame, "Whose spelling is wrong.")
    name_votes = schema.count("How the other sources voted on the spelling.")
    sure = schema.flag("Whether the two names are surely one street, and it is clear whose is wrong.")


class PlaceFindings(DeclaredTable):
    """Why a record on a known street still fails."""

    place_cause = schema.code(Cause, "What is wrong with its zone, its number or its place.")
    place_blame = schema.code(Blame, "Whose value is wrong.")
    place_votes = schema.count("How the other sources voted on that.")
    target = schema.whole("The position of the side or point to compare it with, or -1.")
    below = schema.whole("The position of the nearest range or point under its number, or -1.")
    above = schema.whole("That of the nearest over it.")
    several = schema.flag("Whether the GIS has its number in more than one other zone.")
    blank_in_target = schema.flag("Whether a blank ESN or community is the GIS's.")
    across = schema.count("Of the points that its segment holds, how many are across the street from their side.")
    on_segment = schema.count("How many points that segment holds.")


class Failures(Failed, NameFindings, PlaceFindings):
    """Every record that is not a match. ``street`` and ``result`` are as written; the rest is on the street meant."""

    meant = schema.text("The suggested street, or else the one written.")
    then = schema.code(Result, "Its result on that street, since a wrong name can hide a second fault.")
    cause = schema.code(Cause, "Its first fault: its problem, its name's cause or its place's.")
    owner = schema.code(Owner, "Who must mend that; blank for a skipped record.")


class Candidates(DeclaredTable):
    """What a record might mean, where no one answer is clear. Each row fills only the columns in doubt."""

    record = schema.whole("The record's position in its source.")
    street = schema.text("A street that its name could be.")
    community = schema.text("With ``esn``, a zone in which the GIS has its number.")
    esn = schema.text("See ``community``.")
    suffix = schema.text("A suffix that the points have for its number.")


class Diagnosis(NamedTuple):
    failures: Failures
    street_candidates: Candidates
    place_candidates: Candidates
