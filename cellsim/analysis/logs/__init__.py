"""From the rows or the events of any log to activities on a route."""
