"""CSV files and workbooks, written so that a failure loses nothing."""
