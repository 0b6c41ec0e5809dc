"""Reading scenario files and tables, and writing files safely."""
