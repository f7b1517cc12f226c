"""Checks each filing's capital figures, and repairs only what evidence settles."""
