"""The functions behind the commands, each beside its result; and the workers."""
