import re
from pathlib import Path

import pytest

import metasched

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize("name", metasched.__all__)
def test_each_public_name_exists_and_is_in_the_manual(name):
    assert getattr(metasched, name).__doc__
    assert re.search(rf"`{name}\b", (ROOT / "docs" / "api.md").read_text(encoding="utf-8"))


@pytest.mark.parametrize(("page", "printed"), [("README.md", "optimal: makespan 7"), ("docs/api.md", "14")])
def test_the_python_example_runs(page, printed, capsys):
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    exec(example, {})
    assert capsys.readouterr().out.startswith(printed)
