"""The snapshot of the inputs, the four comparisons, their rates and the cross-checks."""
