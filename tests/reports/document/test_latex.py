import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.reports.document.latex import LatexError, parse_latex


def shape(term):
    inner = " ".join(map(shape, term.parts))
    if term.kind == "row":
        return inner if len(term.parts) == 1 else f"<{inner}>"
    if term.kind in ("variable", "number", "operator"):
        return term.text
    return f"{term.kind}:{term.text}" + (f"<{inner}>" if inner else "")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"x_i^2", "scripts:<x i 2>"),
        (r"x^2_i", "scripts:<x i 2>"),
        (r"\frac12", "fraction:<1 2>"),
        (r"-1.5 \pm \mu", "<− 1.5 ± μ>"),
        (r"(a+b)^2", "scripts:<fence:()<<a + b>> <> 2>"),
        (r"|d| \le U", "<fence:||<d> ≤ U>"),
        (r"[0, 1)", "<[ 0 , 1 )>"),
        (r"\sqrt[3]{x}", "root:<x 3>"),
        (r"\bar x", "accent:bar<x>"),
        (r"5\,\%", "<5 space:\u2009 upright:%>"),
        (r"\mathrm{m}\Delta", "<upright:m upright:Δ>"),
        (r"\mathbf{V}\mathbb R", "<upright:𝐕 upright:ℝ>"),
        (r"\left.a\right]", "fence: ]<a>"),
        (r"{}^{60}\text{Co}", "<scripts:<<> <> 60> upright:Co>"),
        (r"\begin{matrix}a&b\\c\\\end{matrix}", "matrix:<<a b> <c <>>>"),
    ],
)
def test_what_an_equation_means(source, expected):
    assert shape(parse_latex(source)) == expected


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (r"5 % of x", "percent sign"),
        (r"\frac{a}", r"\frac lacks an argument"),
        (r"\frac{a}{b", "} is missing"),
        (r"a}", "a } has no {"),
        (r"\input{a}", r"\input is not known"),
        (r"\href{a}{b}", r"\href is not known"),
        (r"a^2^3", "^ twice"),
        (r"10^12", "as ^{12}"),
        (r"10^-9", "as ^{-9}"),
        (r"\left(a", r"\right is missing"),
        (r"\left a\right)", "need a bracket"),
        (r"a & b", "belongs in a matrix"),
        (r"\begin{tikz}", "is unknown"),
        (r"\begin{matrix}a\end{cases}", r"has no \begin"),
        (r"\text{\mu}", "cannot stand inside"),
        ("a\u0301", "not known"),
        (" ", "empty"),
        ("{" * 200, "too deeply"),
        (r"\sqrt" * 200 + " x", "too deeply"),
        ("(" * 200 + ")" * 200, "too deeply"),
        (r"\sum " * 200, "more than 20 sums"),
        ("x" * 2000, "longer than"),
    ],
    ids=lambda value: value[:20],
)
def test_nothing_is_guessed(source, cause):
    with pytest.raises(LatexError) as refusal:
        parse_latex(source)
    assert cause in str(refusal.value)


PIECES = r"\ { } ^ _ ' ( ) [ ] | . 12 x & \\ \left \right \frac \sqrt \mathbf \text{} \bar \sum"


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*PIECES.split(), r"\begin{cases}", r"\end{cases}"]), max_size=8))
def test_any_source_is_read_or_refused(pieces):
    try:
        term = parse_latex(" ".join(pieces))
    except LatexError:
        return
    assert term.kind == "row"
