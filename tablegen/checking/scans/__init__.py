"""Read a scanned page into cells, for the stages that check a typed table."""
