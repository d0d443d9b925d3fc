"""Sheets with a column to each characteristic, and its limits in labelled rows."""
