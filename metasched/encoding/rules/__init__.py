"""Mode rules, priority rules and generation schemes, which make genomes without searching."""
