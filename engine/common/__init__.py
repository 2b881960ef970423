"""What every other part of the engine uses: errors, checks, calendars and arrays."""
