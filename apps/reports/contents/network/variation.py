"""The monitored gravity variation, and the period for which the reference values hold."""

from collections.abc import Sequence
from datetime import datetime
from itertools import cycle

from apps.metrology.network.snapshot import MonitoredSeries, NetworkSnapshot
from apps.metrology.network.variation import Monitoring, period_text
from apps.reports.contents.design import Blocks
from apps.reports.contents.wording import counted, listed, quantity
from apps.reports.document.blocks import paragraph
from apps.reports.document.figure import ACCENT, ALERT, INK, MUTED, Figure, Graph, Trace
from apps.reports.document.text import Text, see, text

_MOST_SAMPLES = 1500
_COLOURS = (ACCENT, ALERT, INK, MUTED)


def reference_period(snapshot: NetworkSnapshot) -> Text:
    """A sentence to follow another; empty where gravity was not monitored."""
    if not ((variation := snapshot.gravity_variation) and variation.times):
        return ()
    whole = "" if variation.has_reference_period else ", the whole of the monitored record"
    period = period_text(*variation.reference_period)
    return text(" The reference values hold for the mean gravity {}{}.", period, whole)


def variation_blocks(snapshot: NetworkSnapshot) -> Blocks:
    if not ((variation := snapshot.gravity_variation) and variation.times):
        return ()
    monitoring = Monitoring(variation)
    origin = min(each.times[0] for each in variation.gravimeters)
    about = "each gravimeter about its own mean" if variation.others else "about its mean"
    centred = monitoring.centred()
    caption = text("The monitored residual gravity, {} over the reference period.", about)
    figures = [_figure("gravity-variation", caption, centred, origin, "Residual gravity / µGal")]
    if differences := monitoring.differences(_MOST_SAMPLES):
        caption = text("The monitoring gravimeters against each other: {}.", _named(differences))
        figures.append(_figure("gravimeters", caption, differences, origin, "Difference / µGal"))
    if pressure := variation.pressure:
        caption = text("The air pressure at the station. It is shown for information only.")
        figures.append(_figure("air-pressure", caption, [pressure], origin, "Air pressure / hPa"))
    by = f" by {_named(variation.gravimeters)}" if variation.name or variation.others else ""
    introduction = paragraph(
        "Gravity was monitored during the comparison{} ({}). From each result, the mean of the "
        "samples during its occupation was subtracted, and their mean over the reference period, "
        "{}, was added.{}{} The standard uncertainty of this correction is taken as {}.",
        by,
        text(", ".join(["{}"] * len(figures)), *(see(each.anchor) for each in figures)),
        period_text(*variation.reference_period),
        " Each gravimeter was taken about its own mean over that period, and those with samples "
        "during an occupation were averaged." * bool(variation.others),
        _mean_times(snapshot, monitoring),
        quantity(variation.u, "µGal"),
    )
    return introduction, *figures


def _named(series: Sequence[MonitoredSeries]) -> str:
    return listed(each.name for each in series)


def _mean_times(snapshot: NetworkSnapshot, monitoring: Monitoring) -> str:
    if not (count := sum(one.start == one.end for one in snapshot.observations)):
        return ""
    hours = monitoring.variation.mean_time_hours
    when = f"over {quantity(hours, 'h')} around that time" if hours else "at that time"
    return (
        f" For {counted(count, 'result')} with a single mean time, the variation was taken {when}."
    )


def _figure(
    key: str, caption: Text, series: Sequence[MonitoredSeries], origin: datetime, y_title: str
) -> Figure:
    graph = Graph(
        traces=tuple(_trace(each, origin, colour) for each, colour in zip(series, cycle(_COLOURS))),
        x_title=f"Days since {origin:%Y-%m-%d %H:%M} UTC",
        y_title=y_title,
        zero_line=key != "air-pressure",
        legend=len(series) > 1,
    )
    return Figure(anchor=f"figure_{key}", caption=caption, content=graph)


def _trace(series: MonitoredSeries, origin: datetime, colour: str) -> Trace:
    values = series.values
    # Each stretch keeps its lowest and highest sample, so that no excursion is drawn away.
    stride = 1 + 2 * len(values) // _MOST_SAMPLES
    stretches = (range(s, min(s + stride, len(values))) for s in range(0, len(values), stride))
    kept = sorted({pick(one, key=values.__getitem__) for one in stretches for pick in (min, max)})
    return Trace(
        name=series.name,
        x=tuple(round((series.times[i] - origin).total_seconds() / 86400, 4) for i in kept),
        y=tuple(round(values[i], 3) for i in kept),
        marker="line",
        colour=colour,
    )
