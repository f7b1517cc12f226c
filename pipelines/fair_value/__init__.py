"""Fair-value effects, after Krauß, "Regulatory Capital Management" (2019)."""
