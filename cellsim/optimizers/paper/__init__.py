"""The searches for the paper's cell. They work on its reduced form."""
