import os
import random
import subprocess

import pytest


@pytest.fixture
def cli(tmp_path):
    """Runs the binary that SUFFLEX_BIN names in the test's folder, and returns its output."""

    def run(arguments):
        command = [os.environ.get("SUFFLEX_BIN", "sufflex"), *arguments.split()]
        return subprocess.run(command, cwd=tmp_path, check=True, stdout=subprocess.PIPE).stdout

    return run


@pytest.fixture
def genome(tmp_path):
    """Twelve records of shared stretches, reversed stretches, tandem arrays and N."""
    rng = random.Random(1)
    blocks = ["".join(rng.choices("ACGT", k=rng.randrange(5, 40))) for _ in range(25)]
    blocks += [block[::-1].translate(str.maketrans("ACGT", "TGCA")) for block in blocks[:8]]
    blocks += ["N", "CAG" * 6]
    path = tmp_path / "g.fa"
    path.write_text("".join(f">r{n}\n{''.join(rng.choices(blocks, k=n))}\n" for n in range(12)))
    return path
