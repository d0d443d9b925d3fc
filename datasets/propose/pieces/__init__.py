"""Sheets with a row to each characteristic, and a column to each piece."""
