from dataclasses import replace
from types import SimpleNamespace

from apps.evaluations.display.observations import residuals_by_date
from apps.examples import CASES
from apps.formats.folder import open_folder
from apps.metrology.evaluation import evaluate


def test_a_residual_is_drawn_but_the_round_off_of_an_exact_fit_is_not():
    first, second = evaluate(open_folder(CASES / "coomet-m-g-s1").snapshot).observations
    observations = [replace(first, residual=-5e-14), replace(second, residual=0.004)]
    graph = residuals_by_date(observations, SimpleNamespace(page=lambda name, **choices: "/"))
    assert [list(trace["y"]) for trace in graph["data"]] == [[0], [0.004]]
