"""Buffer usability, after Leitner et al., "How usable are capital buffers?" (2023)."""
