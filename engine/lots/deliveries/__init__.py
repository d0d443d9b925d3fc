"""An audit's table of judged readings in, lots out: which rows are which lot, which part, and which characteristic."""
