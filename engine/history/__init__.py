"""Past demand: read from files, joined, grouped by period, cleaned and classed."""
