"""What a run writes about all studies together: the report, the manual's page, and provenance."""
