"""The searches behind auto. They work on the reduced form, in small steps that can be stopped."""
