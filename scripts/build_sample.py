"""Regenerate the bundled sample of fictional banks: python -m scripts.build_sample"""

import argparse
import shutil
from pathlib import Path

from pipelines.sample.files import sample_files

SAMPLE = Path("data/sample")


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    if not SAMPLE.parent.is_dir():
        raise SystemExit("Run this from the root of the checkout.")
    shutil.rmtree(SAMPLE, ignore_errors=True)
    for name, content in sample_files().items():
        (SAMPLE / name).parent.mkdir(parents=True, exist_ok=True)
        (SAMPLE / name).write_bytes(content)


if __name__ == "__main__":
    main()
