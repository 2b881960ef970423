"""A product's launch date and end date."""
