"""Betas, and the loan spreads that pay for extra capital."""
