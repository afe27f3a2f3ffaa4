"""The coordinator's work between the monthly rounds."""
