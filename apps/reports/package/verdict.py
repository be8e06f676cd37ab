"""What the check of a data package found."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Verdict:
    identifier: str
    edition: str
    method: str
    files: int
    figures: int  # how many numbers were compared
    discrepancies: tuple[str, ...]

    @property
    def confirmed(self) -> bool:
        return not self.discrepancies

    def __bool__(self) -> bool:
        """So that `assert verify(…)` fails for a package that is refuted."""
        return self.confirmed
