"""From diagnosed failures to a ranked list of fixes: the path to 98%."""
