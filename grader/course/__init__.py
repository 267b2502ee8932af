"""Many answers at once: downloads, rosters, gradebooks, class statistics, variants and scaffolds."""
