"""Simulated comparisons, stored through the site's own rules.

Each step is one transaction that does the worker's part and drops its own mail, so that the
launched worker has nothing left to do while pages are timed.
"""

import random
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from apps.accounts.models import User
from apps.comparisons import transitions
from apps.comparisons.models import Role
from apps.comparisons.stages import Stage
from apps.evaluations import decisions, staleness
from apps.examples import BUDGETS, CASES, steps
from apps.examples.company import Company
from apps.formats.budgets import read_budgets
from apps.formats.folder import open_folder, open_folder_files, read_folder, write_folder
from apps.imports import folders
from apps.mail.models import Letter
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Exclusion, Result, Visit
from apps.metrology.snapshot import Participant, SubmittedBudgets
from apps.reports import answers, citation_index, comments
from apps.reports.models import Kind
from apps.submissions import instruments, notices, results
from apps.submissions.entry import Entry

PARTICIPANT = "Laboratory 2"


@contextmanager
def _step() -> Iterator[None]:
    with transaction.atomic():
        yield
        Letter.objects.all().delete()


def simulated(identifier: str, laboratories: int, points: int) -> ArtefactSnapshot:
    """CCAUV.V-K5's four series. Every laboratory has every result, and budgets in three bands."""
    k5, noise = read_folder(CASES / "ccauv-v-k5"), random.Random(1)
    assert isinstance(k5, ArtefactSnapshot)
    names = [f"Laboratory {number}" for number in range(1, laboratories + 1)]
    frequencies = tuple(Decimal(10 + 8 * step) for step in range(points))
    budgets = read_budgets((BUDGETS / "vibration-by-band.csv").read_bytes(), "budget.csv")
    budgets += tuple(replace(each, name=f"Phase, {each.name}", unit="°") for each in budgets)
    days = [date(2020, 1, 6) + timedelta(weeks=2 * turn) for turn in range(laboratories)]
    return replace(
        k5,
        identifier=identifier,
        title="Simulated for a benchmark",
        pilot=names[0],
        simulated=True,
        notes=(),
        require_budget=True,
        participants=tuple(Participant(name=name, nmi_or_di=True) for name in names),
        points=frequencies,
        results=tuple(
            Result(
                participant=name,
                series=series.key,
                point=point,
                value=Decimal(f"{noise.gauss(127, 0.25):.2f}"),
                U=Decimal("0.40" if series.relative else "0.50"),
            )
            for name in names
            for series in k5.series
            for point in frequencies
        ),
        budgets=tuple(SubmittedBudgets(owner=name, budgets=budgets) for name in names),
        circulation=tuple(
            Visit(participant=name, measure_from=day, measure_to=day + timedelta(days=6))
            for name, day in zip(names, days, strict=True)
        ),
    )


def store_others(count: int, pilot: User) -> None:
    """Copies of COOMET.M.G-S1. One in twenty is published; `pilot` is the pilot of the rest."""
    folder = open_folder(CASES / "coomet-m-g-s1")
    for number in range(count):
        with _step():
            identifier = f"STORED-{number}"
            if number % 20:
                folders.import_folder(pilot, folder, identifier)
            else:
                company = Company(identifier)
                folders.import_folder(company.staff[Role.PILOT], folder, identifier)
                company.gather()
                steps.publish(company, folder.snapshot.method)


@_step()
def evaluated(snapshot: ArtefactSnapshot) -> Company:
    """With two runs, which a decision parts, and a correction that has made both stale."""
    company = Company(snapshot.identifier)
    folders.import_folder(company.staff[Role.PILOT], open_folder_files(write_folder(snapshot)))
    company.gather()
    pilot, participant = company.viewer(Role.PILOT), company.viewer(PARTICIPANT)
    steps.evaluate(company, [snapshot.method])
    decisions.exclude(pilot, Exclusion(participant="Laboratory 3", reason="Simulated."))
    steps.evaluate(company, [snapshot.method])
    [instrument] = instruments.own_instruments(participant)
    notices.send(pilot, instrument, timezone.now().date() + timedelta(days=14))
    first, *rest = (each for each in snapshot.results if each.participant == PARTICIPANT)
    corrected = results_file([replace(first, value=first.value + Decimal("0.01")), *rest])
    entry = Entry(files=[("results.csv", corrected)])
    results.submit_results(participant, instrument, entry, acknowledged=True, reason="Simulated.")
    staleness.look_ahead()
    citation_index.store(company.viewer(Role.PILOT))
    return company


@_step()
def release_draft_a(company: Company) -> None:
    """Every institute comments and votes."""
    run = steps.evaluate(company, [])[-1]
    draft = steps.release(company, Kind.DRAFT_A, [run], formats=())
    for institute in company.institutes:
        viewer = company.viewer(institute)
        comments.comment(viewer, draft, "", "A simulated comment.")
        answers.vote(viewer, draft, run.method)
    citation_index.store(company.viewer(Role.PILOT))


@_step()
def open_for_results(snapshot: ArtefactSnapshot) -> Company:
    company = Company(snapshot.identifier)
    pilot = folders.set_up(company.staff[Role.PILOT], snapshot)
    company.gather()
    steps.agree_on_protocol(company)
    for stage in (Stage.REGISTRATION, Stage.MEASUREMENT):
        transitions.change_stage(pilot, stage)
    return company


def results_file(rows: list[Result]) -> bytes:
    lines = [f"{row.series},{row.point},{row.value},{row.U},{row.k}\n" for row in rows]
    return "".join(["series,point,value,U,k\n", *lines]).encode()
