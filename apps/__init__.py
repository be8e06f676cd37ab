"""KeyComp: metrology comparisons, from protocol to published report."""

__version__ = "0.1.0"
