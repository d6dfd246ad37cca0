import errno

import pytest

numba = pytest.importorskip("numba")
keeping = pytest.importorskip("abc_core.compiled.keeping")


def doubled(x):
    return 2 * x


def loads(x=21):
    """Whether a new program would find the compiled code."""
    function = keeping.kept_on_disk(numba.njit(doubled))
    assert function(x) == 2 * x
    return bool(function.stats.cache_hits)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))


DAMAGE = {
    "empty": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "a hole": lambda content: content[:200] + bytes(100) + content[300:],
    "other bytes": lambda content: content[::-1],
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_a_damaged_file_is_compiled_again_once(tmp_path, ending, damage):
    assert [loads(), loads()] == [False, True]
    (file,) = tmp_path.rglob(f"*.{ending}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [loads(), loads()] == [False, True]


def test_another_signatures_code_is_not_run(tmp_path):
    assert [loads(21), loads(0.25)] == [False, False]
    first, second = sorted(tmp_path.rglob("*.nbc"))
    first.write_bytes(second.read_bytes())
    assert [loads(21), loads(21), loads(0.25)] == [False, True, True]


def test_a_full_disk_only_costs_the_next_compile(monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.replace", full)
    assert [loads(), loads()] == [False, False]
