import os
import subprocess
import sys

CALLER = """
from callee import step
from metasched.compiled.jit import entry
from metasched.compiled.timing import start_up

@entry
def walk(start):
    return start + step()

compiled = []
start_up.on_compile = lambda: compiled.append(1)
print(walk(1), bool(compiled))
"""
CALLEE = "from metasched.compiled.jit import kernel\n\n@kernel\ndef step():\n    return {}\n"


def run(folder, step, cache, **variables):
    (folder / "caller.py").write_text(CALLER)
    (folder / "callee.py").write_text(CALLEE.format(step))
    environment = os.environ | {"METASCHED_CACHE": str(cache)} | variables
    return subprocess.check_output([sys.executable, "-B", folder / "caller.py"], env=environment, text=True).strip()


def test_the_cache_is_used_and_sees_a_change_in_another_file(tmp_path):
    assert [run(tmp_path, step, tmp_path / "cache") for step in (1, 1, 5)] == ["2 True", "2 False", "6 True"]


def test_one_processor_never_gets_the_code_of_another(tmp_path, monkeypatch):
    for name in ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES"):
        monkeypatch.delenv(name, raising=False)
    processors = [{}, {"NUMBA_CPU_NAME": "generic"}] * 2
    compiled = [run(tmp_path, 1, tmp_path / "cache", **each) for each in processors]
    assert compiled == ["2 True", "2 True", "2 False", "2 False"]


def test_kernels_run_when_the_cache_cannot_be_written(tmp_path):
    (tmp_path / "file").touch()
    assert run(tmp_path, 1, tmp_path / "file" / "cache") == "2 True"
