"""A hash of a package's files, so that cached results end when the code that made them changes."""

import hashlib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable

SUFFIXES = (".py", ".csv", ".sql", ".yml", ".md", ".toml")


@cache
def code_fingerprint(*packages: str) -> str:
    digest = hashlib.sha256()
    for package in packages:
        for file in _files(files(package)):
            digest.update(file.name.encode() + file.read_bytes())
    return digest.hexdigest()[:16]


def _files(folder: Traversable) -> Iterator[Traversable]:
    for child in sorted(folder.iterdir(), key=lambda each: each.name):
        if child.is_dir():
            yield from _files(child)
        elif child.name.endswith(SUFFIXES):
            yield child
