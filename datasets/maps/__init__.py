"""The map of a sheet, and `apply`: a chunk and its map in, a row to each reading out. It knows no words."""
