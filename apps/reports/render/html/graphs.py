"""The released address of `apps.presentation.plotly`."""

from apps.presentation.plotly import plotly_figure, plotly_json

__all__ = ["plotly_figure", "plotly_json"]
