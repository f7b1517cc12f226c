"""Readers and methods in plain Python: frames in, frames out."""
