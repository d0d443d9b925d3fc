"""A sheet by its shape: the runs of numbers, the requirements over and beside them, and the foot under them."""
