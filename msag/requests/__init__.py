"""Changes from the day that they are chosen to the day that the data shows them done."""
