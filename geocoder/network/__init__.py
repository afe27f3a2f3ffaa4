"""The road network: sides, the index of ranges, the ground, and street names."""
