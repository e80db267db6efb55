"""Projects, schedules and results as plain, immutable data, with their validation and the verifier."""
