"""Table files to text cells, and which column plays which role."""
