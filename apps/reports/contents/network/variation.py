"""The monitored gravity variation, and the period for which the reference values hold."""

from collections.abc import Sequence

from apps.metrology.network.snapshot import MonitoredSeries, NetworkSnapshot
from apps.metrology.network.variation import Monitoring, period_text
from apps.presentation.graphs.variation import gravimeters_graph, pressure_graph, variation_graph
from apps.reports.contents.design import Blocks
from apps.reports.contents.wording import counted, listed, quantity
from apps.reports.document.blocks import paragraph
from apps.reports.document.figure import Figure
from apps.reports.document.text import Text, see, text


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
    about = "each gravimeter about its own mean" if variation.others else "about its mean"
    caption = text("The monitored residual gravity, {} over the reference period.", about)
    graph = variation_graph(variation, snapshot.observations)
    figures = [Figure(anchor="figure_gravity-variation", caption=caption, content=graph)]
    if differences := gravimeters_graph(variation):
        names = listed(trace.name for trace in differences.traces)
        caption = text("The monitoring gravimeters against each other: {}.", names)
        figures.append(Figure(anchor="figure_gravimeters", caption=caption, content=differences))
    if variation.pressure:
        caption = text("The air pressure at the station. It is shown for information only.")
        graph = pressure_graph(variation.pressure)
        figures.append(Figure(anchor="figure_air-pressure", caption=caption, content=graph))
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
