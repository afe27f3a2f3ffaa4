"""Vetting proposed street names."""
