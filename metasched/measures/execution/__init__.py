"""What becomes of a schedule when durations change: its resource flows, slack, buffers and simulated finish."""
