"""Speed and memory against their targets: `make bench`, or `make bench ARGS=name` for one."""
