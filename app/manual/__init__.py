"""The manual and the licenses, as Help shows them. Nothing here needs Qt."""
