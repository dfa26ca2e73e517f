"""From one protein to its family, by a search of a local database."""
