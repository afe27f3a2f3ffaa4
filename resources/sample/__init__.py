"""Larkin County, a fictional county generated from a seed."""
