"""One vocabulary: a header, a label or a verdict in, its meaning out. The words themselves are in rules/."""
