"""Measures speed and memory. The machine may be noisy, so speeds are ratios of runs made back to back."""
