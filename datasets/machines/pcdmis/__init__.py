"""PC-DMIS reports, in Excel and as text."""
