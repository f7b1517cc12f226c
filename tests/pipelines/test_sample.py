from pipelines.sample.files import sample_files
from tests.support import ROOT


def test_the_bundled_files_are_what_the_generator_makes():
    folder = ROOT / "data" / "sample"
    bundled = {p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*.*")}
    assert bundled == sample_files(), "run python -m scripts.build_sample"


def test_another_seed_gives_other_figures():
    assert sample_files(1)["stress_test.csv"] != sample_files(2)["stress_test.csv"]
