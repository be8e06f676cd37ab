"""KeyComp: metrology comparisons, from protocol to published report."""

__version__ = "0.2.0"
