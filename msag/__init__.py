"""Carriers' extracts, the comparisons, their causes and fixes, the quality checks, and the reports."""
