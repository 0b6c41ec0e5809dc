"""What learning platforms export: class lists, hand-ins and gradebooks."""
