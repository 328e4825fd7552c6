import doctest
from pathlib import Path

ROOT = Path(__file__).parents[3]


def test_the_manual_shows_what_python_prints(monkeypatch):
    monkeypatch.chdir(ROOT)
    result = doctest.testfile("docs/python.md", module_relative=False, encoding="utf-8")
    assert result.attempted > 0 and result.failed == 0
