import pytest

import metasched
from tests.support.plugins import install

POINTS = {name: f"tests.study.rivals:{name.title()}" for name in ("row", "faulty", "narrow")}


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """The current folder, with the rivals installed and six projects. In a row, `pN.json` takes 10 × N periods."""
    monkeypatch.syspath_prepend(install(tmp_path / "site", "rivals", POINTS))
    monkeypatch.chdir(tmp_path)
    for number in range(1, 7):
        builder = metasched.Builder()
        builder.add_resource("crew", 3)
        for id, share in (("a", 4), ("b", 6)):
            builder.add_activity(id, share * number, {"crew": 2}, cost=5)
            builder.add_mode(id, 2 * share * number, {"crew": 2}, cost=1)
        metasched.write(builder.build(), f"p{number}.json")
    return tmp_path
