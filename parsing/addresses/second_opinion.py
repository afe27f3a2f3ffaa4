"""usaddress, asked only about text that the parser's rules cannot account for."""

from parsing.addresses import vocabulary as v


def community_start(words: list[str], state: str) -> int:
    """Find where the community begins in a street that has no common type: ``BROADWAY CAMBRIDGE``.

    Returns the number of words if there is no community.
    """
    import usaddress  # loading its model costs more than parsing a whole list without it

    try:
        labels = [label for _, label in usaddress.parse(" ".join(["100", *words, state]))][1:-1]
    except UnicodeError:
        return len(words)
    if len(labels) == len(words) and "PlaceName" in labels[1:]:
        return labels.index("PlaceName", 1)
    types = [at for at in range(1, len(words)) if words[at] in v.TYPES or words[at] in v.RARE_TYPES]
    return types[-1] + 1 if types else len(words)
