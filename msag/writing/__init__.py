"""Writing files safely: CSV, workbooks, GIS layers and fixed width."""
