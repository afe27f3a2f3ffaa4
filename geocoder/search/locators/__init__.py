"""The locators: each finds the places that one kind of text could be (Oklahoma §2.14)."""
