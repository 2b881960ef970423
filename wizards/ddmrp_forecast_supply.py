"""The orders that a lead time was measured on."""
