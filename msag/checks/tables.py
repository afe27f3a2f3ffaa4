"""The tables that the checks give. They hold codes and values; `msag.reports.findings` puts them into words."""

from geocoder.network.sides import Hand
from msag.checks.codes import Change, Fault, Lack, Severity, Status
from parsing.columnar import schema
from parsing.columnar.schema import DeclaredTable

LIST_SEPARATOR = "\x1f"
"""Stands between the values of a cell that lists several."""


class Facts(DeclaredTable):
    """What is known about a finding. Each `Fault` fills those that its sentence needs."""

    label = schema.text("The street, address or alias concerned.")
    field = schema.text("The header of the field concerned, or a list of headers.")
    value = schema.text("What is there.")
    expected = schema.text("What the standard, the other fields or the boundaries call for; a list for a list.")
    repair = schema.text("The whole new cell for the header in ``field``; blank unless the repair is certain.")
    marks = schema.text("A list of the characters at fault.")
    kinds = schema.text("A list of the kinds of the other layers concerned.")
    number = schema.whole("How many: characters or digits allowed, or lines crossed.")
    measure = schema.decimal("A length in metres, or an area in square metres.")
    hand = schema.code(Hand, "The side concerned.")
    both_hands = schema.flag("Whether the other side has the very same fault.")
    prefix = schema.text("The prefix of the numbers concerned, on both features.")
    start = schema.whole("One end of that side's range.")
    end = schema.whole("Its other end.")
    parity = schema.whole("Its parity.")
    other_id = schema.text("The ID of the other feature concerned, as people know it.")
    other_label = schema.text("The other street, address or file concerned.")
    other_hand = schema.code(Hand, "The other feature's side.")
    other_start = schema.whole("One end of that side's range.")
    other_end = schema.whole("Its other end.")
    other_parity = schema.whole("Its parity.")


class Found(Facts):
    """What a check yields."""

    fault = schema.code(Fault, "The kind of finding.")
    kind = schema.text("The kind of the layer.")
    row = schema.whole("The feature's position in the layer, or -1 if it is about no one feature.")
    feature_id = schema.text("The feature's ID, as people know it.")
    subject = schema.text("What it is about, in terms that last; see `msag.checks.keys`.")
    affected = schema.whole("For a fault of most of a layer, how many features have it; the facts are the first's.")
    among = schema.whole("And how many active features the layer has. Otherwise both are -1.")
    x = schema.decimal("Metres east on the `Ground`. A check leaves it NaN to mean the middle of the feature.")
    y = schema.decimal("Metres north.")
    severity = schema.code(Severity, "A check leaves it blank to mean its own.")


class Findings(Found):
    """What all the checks found, the most severe first."""

    key = schema.text("By which a project remembers an exception. No other finding has it.")
    check = schema.text("The code of the check.")
    title = schema.text("The name of the check.")
    section = schema.text("Where the standard asks for it.")
    longitude = schema.decimal("In WGS84; NaN for a finding without a place.")
    latitude = schema.decimal("Of the same place.")
    marked = schema.flag("Whether the layer's own exception field excepts it.")


class ListedFindings(Findings):
    """Findings under a project's exceptions."""

    reason = schema.text("The user's reason, if the project excepts it.")
    excepted = schema.flag("Whether the layer or the project excepts it.")


class ChecksRun(DeclaredTable):
    """Each check that applies under the profile."""

    check = schema.text("Its code.")
    title = schema.text("Its name.")
    severity = schema.code(Severity, "Under this profile.")
    section = schema.text("Where the standard asks for it.")
    lack = schema.code(Lack, "Why it could not run; blank if it ran.")
    lacking_kinds = schema.text("A list of the kinds of layer that would let it run.")
    blocks = schema.flag("Whether the GIS cannot be called ready until it has run.")


class Outcomes(ChecksRun):
    """The checks under a project's exceptions. The severity of one that failed is that of its worst finding."""

    findings = schema.whole("How many of its findings are not excepted.")
    status = schema.code(Status, "What came of it.")


class DeliveryChanges(DeclaredTable):
    """The features that differ from the last delivery."""

    kind = schema.text("The kind of the layer.")
    row = schema.whole("The feature's position in the layer, or -1 if it was removed.")
    feature_id = schema.text("Its ID.")
    label = schema.text("Its address or name.")
    change = schema.code(Change, "What became of it.")
    fields = schema.text("A list of the headers under which it differs from the feature that had its ID.")
    moved = schema.flag("Whether its geometry differs from that feature's.")
    was = schema.text("The ID that it had, if that changed; the label that its ID had, if that was reused.")
