"""What a question typed in the one box is about, and whether its address is MSAG-valid."""
