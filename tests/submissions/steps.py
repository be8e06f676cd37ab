"""Short ways to bring a cast's submissions into a state. `who` is "alpha", "beta" or "pilot"."""

from datetime import timedelta

from apps.comparisons import sealing
from apps.comparisons.stages import Stage
from apps.formats.budgets import unified_fg5_budgets
from apps.planning.due import today
from apps.submissions import instruments, notices, results
from apps.submissions.budgets import submitting
from apps.submissions.entry import Entry

MEASURING = ("pilot", "alpha", "beta")
GRAVIMETERS = {"pilot": "AG-P", "alpha": "AG-A", "beta": "AG-B"}
GRAVIMETER = {
    "manufacturer": "Micro-g LaCoste",
    "model": "FG5X",
    "serial_number": "1",
    "reference_height_m": "1.27",
}
SYSTEM = {"system": "Laser interferometer", "method": "ISO 16063-11"}
BAND_BUDGET = b"Influence parameters,Contribution\nVoltage,1e-3\nMotion,5e-4\n"
_OFFSETS = {"pilot": 0, "alpha": 1, "beta": -1}


def is_network(cast):
    return cast.comparison.design == "network"


def register(cast, who, name=None, reason="", **answers):
    """Submit Annex A (at Registration or Measurement), and return the instrument."""
    viewer = cast.viewer(who)
    if is_network(cast):
        name = name or GRAVIMETERS[who]
        return instruments.register(viewer, name, GRAVIMETER | answers, reason=reason)
    instruments.describe(viewer, instrument(cast, who), SYSTEM | answers, reason=reason)
    return instrument(cast, who)


def instrument(cast, who):
    """The institute's first instrument; a gravimeter is registered if it has none."""
    return cast.institute(who).instruments.first() or register(cast, who)


def rows(cast, who, offset=None):
    """Typed rows. `offset` moves every value: in µGal, or in steps of a quarter of U."""
    offset = _OFFSETS[who] if offset is None else offset
    if is_network(cast):
        return [
            {
                "date": f"2026-03-{10 + (night + MEASURING.index(who)) % 3}",
                "time": "18:00 - 06:00",
                "instrument": instrument(cast, who).name,
                "site": site,
                "g": f"{979622700.5 + 10 * night + offset:.2f}",
                "height_m": "127",
                "vgg": "-308.6",
                "reproducibility": "1.0",
                "u": "2.2",
            }
            for night, site in enumerate("ABC")
        ]
    figures = {"magnitude": (0.125, 0.0001, "0.32"), "phase": (179.5, 0.1, "0.4")}
    return [
        {"series": key, "point": point, "value": f"{x + step * offset:.6f}", "U": U, "k": "2"}
        for key, (x, step, U) in figures.items()
        for point in ("10", "100", "1000")
    ]


def submit(cast, who, offset=None, reason=""):
    """Submit results, at Measurement; later, with a reason, a correction or a proposal."""
    entry = Entry(rows=rows(cast, who, offset))
    return results.submit_results(
        cast.viewer(who), instrument(cast, who), entry, acknowledged=True, reason=reason
    )


def submit_budget(cast, who, reason=""):
    """Submit a complete budget."""
    files = [] if is_network(cast) else [("budget.csv", BAND_BUDGET)]
    budgets = submitting.read_budget_files(files) or unified_fg5_budgets()
    return submitting.submit_budget(
        cast.viewer(who),
        instrument(cast, who),
        budgets,
        files=files,
        acknowledged=True,
        reason=reason,
    )


def submit_all(cast, seal=True):
    """Open submissions; all three register and submit (budgets if required); the pilot seals."""
    cast.jump_to(Stage.MEASUREMENT)
    for who in MEASURING:
        register(cast, who)
        submit(cast, who)
        if cast.comparison.require_budget:
            submit_budget(cast, who)
    if seal:
        sealing.seal(cast.viewer("pilot"))


def send_notice(cast, who, days=14, where=()):
    """At Evaluation."""
    due = today(cast.comparison) + timedelta(days=days)
    return notices.send(cast.viewer("pilot"), instrument(cast, who), due, where)
