"""A map and its rows in; an account of what was not used out, with a doubt where it could change a verdict."""
