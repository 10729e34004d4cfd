"""Tests of the installed package. See CONTRIBUTING.md for how to run them."""

import math
import os
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy
import pytest

import cycledb
from cycledb import _java

CHECKOUT = Path(__file__).resolve().parents[3]
pytestmark = pytest.mark.filterwarnings("ignore::cycledb.Note")


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    database = cycledb.open(tmp_path_factory.mktemp("données") / "cycles")
    database.harvest(system="logistic", param={"a": 4}, max_period=8)
    database.harvest(alpha=0.5, max_stability=1e4)
    return database


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run_outside_the_checkout(page, tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (CHECKOUT / page).read_text("utf-8"), re.DOTALL)
    assert blocks
    script = "\n".join([*blocks, "print(cycledb.__file__)"])
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    assert str(CHECKOUT) not in done.stdout.decode()
    assert (tmp_path / "db/cycles.mv.db").exists()


def test_numbers_keep_their_type_and_words_their_zeros(db):
    rows = db.sql(
        "SELECT symbols AS word, period, ABS(stability) AS size, alpha,"
        " CAST('Infinity' AS DOUBLE) i FROM cycles"
        " WHERE dataset = 'logistic(a=4)' AND period = 3 ORDER BY 1"
    )
    assert list(rows.word) == ["001", "011"]
    assert [dtype.kind for dtype in rows.dtypes[1:]] == ["i", "f", "f", "f"]
    assert list(rows["size"]) == pytest.approx([8, 8], rel=1e-12)
    assert rows.alpha.isna().all() and (rows.i == math.inf).all()
    assert list(db.sql("SELECT period FROM cycles WHERE FALSE").columns) == ["period"]


def test_lists_dicts_and_flags_become_options(db):
    rows = db.expand(
        alpha=0.5,
        max_stability=numpy.array([1e3, 1e4]),
        max_period=range(9, 10),
        average={"one": 1, "low": "min(x, 2) - x"},
        conserved=False,
        smooth=False,
    )
    assert list(rows.max_stability) == [1e3, 1e4]
    assert list(rows.mean_one) == pytest.approx([1, 1])
    assert list(rows.mean_low) == [0, 0]
    assert "escape_rate" in rows
    assert list(db.show("-0+", alpha=0.5).symbol) == ["-", "0", "+"]
    assert db.query("counts-by-period", {"alpha": 0.5, "max_period": 1}).shape[0] == 1


def test_every_command_is_a_method_with_its_help(db, tmp_path):
    manual = (CHECKOUT / "docs/commands.md").read_text("utf-8")
    names = re.findall(r"^Usage: cycledb (\w+)", manual, re.MULTILINE)
    assert len(names) > 20
    for name in names:
        assert f"cycledb {name}" in getattr(db, "import_" if name == "import" else name).__doc__
    db.export(alpha=0.5, output=tmp_path / "a b.csv")
    assert cycledb.open(tmp_path / "other").import_(tmp_path / "a b.csv").added[0] > 1000
    assert not hasattr(db, "harvst")


def test_notes_warn_and_errors_raise(db):
    with pytest.warns(cycledb.Note, match="marginal fixed point"):
        db.expand(alpha=0.5, max_stability=1e3)
    with pytest.raises(cycledb.Error, match="^alpha is -2"):
        db.harvest(alpha=-2, max_period=2)
    with pytest.raises(cycledb.Error, match="--max-stability"):
        db.expand(alpha=0.5, max_stabilty=10)
    with pytest.raises(cycledb.Error, match="True or False"):
        db.expand(alpha=0.5, max_stability=10, harvest="no")


def test_one_process_serves_all_calls_and_holds_no_lock(db):
    db.datasets()
    child = _java._process.child
    launcher = Path(cycledb.__file__).parent / "bin/cycledb"
    other = ["sh", launcher, "harvest", "--alpha", "1", "--max-period", "3", "--db", db.path]
    subprocess.run(other, check=True, capture_output=True, timeout=60)
    assert "intermittent(alpha=1)" in list(db.datasets().dataset)
    assert _java._process.child is child


def test_an_interrupt_stops_a_harvest_and_keeps_what_it_stored(tmp_path):
    db = cycledb.open(tmp_path / "cycles")
    file = tmp_path / "cycles.mv.db"

    def interrupt():
        while not file.exists() or file.stat().st_size < 3e6:
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)

    # A shell starts a background job with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        db.harvest(alpha=0.5, max_stability=1e8)
    assert 0 < db.datasets().cycles[0] < 5_760_888
    assert "damaged" not in list(db.check().status)


def test_paths_follow_the_working_folder(db, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    db.export(alpha=0.5, max_stability=10, output="here.csv")
    assert (tmp_path / "here.csv").exists()


def test_a_list_of_whole_numbers_is_no_decimal_comma(db):
    assert list(db.expand(harvest=True, alpha=[0, 1], max_period=2).alpha) == [0, 1]
    swept = db.harvest(system="intermittent", param={"alpha": [0, 2]}, max_period=[1, 2])
    assert len(swept) == 4


def test_a_tilde_is_the_home_folder(db, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    db.export(alpha=0.5, max_stability=10, output="~/some.csv")
    cycledb.open("~/mine").import_("~/some.csv")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["mine.mv.db", "some.csv"]


def test_what_java_itself_prints_is_kept_out_of_the_answers(db, monkeypatch):
    monkeypatch.setenv("CYCLEDB_JAVA_OPTS", "-verbose:gc -Xmn2m")
    assert db.sql("SELECT 7 x").x[0] == 7
    monkeypatch.setenv("CYCLEDB_JAVA_OPTS", "-Xmx1k")
    with pytest.raises(cycledb.Error, match="Too small maximum heap"):
        db.datasets()
