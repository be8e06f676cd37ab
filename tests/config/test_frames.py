import resource

from apps.config.frames import with_room


def loop_at(depth):
    return loop_at(depth - 1) if depth else [(lambda: None)() for _ in range(100)]


def page_faults():
    whose = getattr(resource, "RUSAGE_THREAD", resource.RUSAGE_SELF)
    before = resource.getrusage(whose).ru_minflt
    for depth in range(600):
        loop_at(depth)
    return resource.getrusage(whose).ru_minflt - before


def test_a_loop_takes_no_new_memory_at_any_depth():
    """Without room there are thousands: each loop at a block's end touches a new page 100 times."""
    assert with_room(page_faults) < 200
