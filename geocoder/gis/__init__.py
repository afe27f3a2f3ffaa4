"""Reading a county's GIS into one snapshot."""
