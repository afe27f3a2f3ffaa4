"""What lies under the map: the county's imagery, and reference layers such as parcels."""
