"""What an order asks for: of which records, of which carrier, and in what sequence. Its words are in `msag.reports`."""
