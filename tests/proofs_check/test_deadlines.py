"""One deadline stops any loop and any call of z3, in any thread, and leaves nothing running."""

import itertools
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil
import pytest

from proofs_check import prove_claim, prove_file
from proofs_check.deadlines import finishes_by

HARD = ["k(n,m;i) < 1000", "Vbar(1,M) >= (1 - exp(-1))*Vbar(1,1)"]


def spin():
    for _ in itertools.count():
        with suppress(Exception):
            sum(range(100))


def test_a_loop_that_never_looks_at_the_clock_is_stopped():
    assert not finishes_by(time.monotonic() + 0.05, spin)


LITTERING = """import gc, threading, time
from proofs_check.deadlines import finishes_by
def litter():
    while True:
        local = threading.local()
        local.cycle = local
gc.set_threshold(1)
for _ in range(100):
    finishes_by(time.monotonic() + 0.002, litter)
assert gc.isenabled()"""


def test_garbage_that_is_collected_at_the_deadline_does_not_deadlock_python():
    assert subprocess.run([sys.executable, "-c", LITTERING], timeout=120).returncode == 0


def test_it_is_not_stopped_while_it_may_hold_a_lock_of_the_standard_library():
    waits = []

    def wait_and_spin():
        waits.append(threading.Event().wait(1))
        spin()

    assert not finishes_by(time.monotonic() + 0.5, wait_and_spin)
    assert waits == [False]


def test_work_that_ends_in_time_is_never_disturbed_afterwards():
    assert finishes_by(time.monotonic() + 0.3, lambda: None)
    time.sleep(0.5)
    assert [x for x in threading.enumerate() if x.name == "seqalloc deadline"] == []


def test_an_error_of_the_work_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        finishes_by(time.monotonic() + 600, lambda: 1 / 0)


def test_each_thread_has_its_own_limit_and_nothing_is_left_running():
    before = set(psutil.Process().children())
    with ThreadPoolExecutor(3) as pool:
        hard = [pool.submit(prove_claim, claim, seconds=0.5) for claim in HARD]
        easy = pool.submit(prove_claim, "Vbar(n,m) >= 0", seconds=600)
    assert [run.result().timed_out for run in hard] == [True, True]
    assert easy.result().verdict == "holds"
    assert set(psutil.Process().children()) <= before


def test_the_limit_is_for_each_lemma():
    lemmas = {"hard": HARD[1], "easy": "m >= 0"}
    text = "".join(f'[[lemmas]]\nid = "{name}"\nclaim = "{x}"\n' for name, x in lemmas.items())
    assert [x.verdict for x in prove_file(text, seconds=3).lemmas] == ["undecided", "holds"]


def test_where_no_size_can_be_ruled_out_it_ends_of_itself_and_claims_none():
    result = prove_claim("lemma1", seconds=600)
    assert (result.verdict, result.timed_out, result.proved_up_to) == ("undecided", False, None)
