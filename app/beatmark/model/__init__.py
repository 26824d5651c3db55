"""What a recording holds. Seconds from its start are the one time base."""
