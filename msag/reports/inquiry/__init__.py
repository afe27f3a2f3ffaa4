"""The answers to the one box's questions, in words."""
