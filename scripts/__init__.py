"""Maintainers' scripts that regenerate the project's data files."""
