"""What a run produces: the workbook, CSV files, work orders and corrected copies."""
