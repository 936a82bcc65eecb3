"""`View`, which every method takes, and what can be read from one."""
