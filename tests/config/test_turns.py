import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from apps.config.turns import Turns


def enter(turns, entered):
    with turns.taken():
        entered.set()


def test_one_more_waits_until_a_turn_is_given_back():
    turns, entered = Turns(at_once=1, seconds=600), threading.Event()
    with ThreadPoolExecutor(1) as pool:
        with turns.taken():
            pool.submit(enter, turns, entered)
            assert not entered.wait(0.1)
        assert entered.wait(60)


def test_so_many_go_ahead_together():
    turns, together = Turns(at_once=3, seconds=600), threading.Barrier(3, timeout=60)

    def meet(_):
        with turns.taken():
            return together.wait()

    with ThreadPoolExecutor(6) as pool:
        assert sorted(pool.map(meet, range(6))) == [0, 0, 1, 1, 2, 2]


def test_a_slow_request_holds_nobody_up():
    turns, entered = Turns(at_once=1, seconds=0.01), threading.Event()
    with ThreadPoolExecutor(1) as pool, turns.taken():
        pool.submit(enter, turns, entered)
        assert entered.wait(60)


def test_a_failure_gives_its_turn_back():
    turns, entered = Turns(at_once=1, seconds=600), threading.Event()
    with pytest.raises(ZeroDivisionError), turns.taken():
        raise ZeroDivisionError
    threading.Thread(target=enter, args=[turns, entered], daemon=True).start()
    assert entered.wait(60)
