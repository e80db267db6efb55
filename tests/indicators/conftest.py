import pytest

import metasched
from tests.support.projects import random_project


@pytest.fixture
def folder(tmp_path):
    """Eleven small projects, `p1` to `p11`."""
    (tmp_path / "projects").mkdir()
    for seed in range(1, 12):
        project = random_project(seed, 4 + seed % 5).replace(name=f"p{seed}")
        metasched.write(project, tmp_path / "projects" / f"p{seed}.json")
    return tmp_path / "projects"
