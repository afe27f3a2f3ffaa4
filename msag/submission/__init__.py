"""What is derived from the GIS for others: an MSAG, and a copy in a standard's schema."""
