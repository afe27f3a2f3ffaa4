"""Repairs: the fixes for those quality findings whose remedy is certain."""
