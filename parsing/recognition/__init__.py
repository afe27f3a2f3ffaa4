"""Recognizing which column plays which role. `steps.py` lists the steps."""
