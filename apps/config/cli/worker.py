from argparse import ArgumentParser, Namespace

from apps.config import installation


def add_arguments(parser: ArgumentParser) -> None:
    """The environment says everything."""


def run(arguments: Namespace) -> int:
    installation.join_production()
    from apps.config import workers

    workers.work_in_processes(installation.process_count("KEYCOMP_WORKER_PROCESSES", 3))
    return 0
