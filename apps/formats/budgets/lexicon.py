"""The words of budgets, in English and in part in eight other languages.

They are hints: the sheet's arithmetic overrules them, and stands in for them in other languages.
Patterns are matched to `words`, which has no capitals or accents.
"""

import re
from functools import lru_cache

from apps.formats.budgets.wording import coverage_in, looks_numeric, tidy, words

_UNCERTAINTY = r"(?:\bunc|unsicherheit|incert|неопредел|不确定度|不確かさ)"
_STANDARD = (
    r"(?:standard|\bstd?\b|\bstand\b|\btype\b(?! [ab]\b)|estandar|tipic|padrao|стандарт|标准|標準)"
)
_EXPANDED = r"(?:expan[ds]|extended|\bexp\b\.? unc|erweitert|elargi|estesa|расширен|扩展|拡張)"
_COMBINED = r"(?:\bcomb|kombiniert|compos|gesamt|суммарн|合成|overall|\btotal|global)"
_FREEDOM = (
    r"degrees? of freedom|\bd\.? ?o\.? ?f\b|^d\.?f\b|\bdeg\w*\.? ?(of )?fr|freiheitsgrad"
    r"|\bde liber|di liberta|^(ddl|g\.?l)\b|свободы|自由度"
)
_COVERAGE = (
    r"coverage (or k )?fact|\bk[ -]factor|erweiterungsfaktor|elargissement|de (cobertura|abrang)"
    r"|di copertura|коэф\w*\.? охвата|包含因子|包含係数"
)
_TYPE = r"(?:\btype?|\btipo|типу?а?)[ -]?"

# What a heading says. The first that matches decides.
_HEADINGS = [
    (key, re.compile(pattern))
    for key, pattern in (
        ("index", r"^(no|nr|n°|#|i|index|pos|ref|id|rank|序号|no п/п)\W*$"),
        (
            "index",
            r"^\(?(c ?i?\W?)?u ?i? ?(\(\w+\))?\)?\^?4",
        ),
        ("count", r"^n$|^(number|no\.?) of|^anzahl|^nombre de"),
        ("remark", r"^(remark|comment|note|bemerk|remarque|observa|примечан|备注|symbol|basis)"),
        ("sensitivity-unit", r"^(units?|einheit)\b.*(coef|sens|\bc ?i?\b)|(coef|sens).* units?$"),
        ("correlated-with", r"correlated (with|to)|korreliert mit|correlee? (avec|a)"),
        ("correlation", r"[ck]orrela|корреляц|相关系数|^r$|^r ?\("),
        ("dof", rf"{_FREEDOM}|^(ν|v|n|nu) ?(i|eff)\b|^(ν|nu|v)$"),
        ("share", r"^(share|percent|weight|proportion|fraction|importance|significance|index)"),
        (
            "share",
            r"^% ?(of|contrib|$)|% of|\bshare\b|anteil"
            r"|^(poids|part\b|peso|porcent|доля)|占比|贡献率",
        ),
        ("input", r"^u ?i? or a ?i?\b"),
        ("distribution", r"distrib|^pdf$|^distr?\b|^probability|verteilung|^loi\b|распредел|分布"),
        (
            "evaluation",
            r"^((evaluation|uncertainty) )?(type?|tipo|тип)( (of|d)\W*\w+)?(\W+a\W.*b\W*)?$",
        ),
        ("evaluation", r"^a ?(/|or) ?b$|^evaluation( type)?$|^类[型别]"),
        ("type-a", rf"{_TYPE}[aа]\b|^[sσ] ?i$|a ?类|\bu ?i?,? ?a\b"),
        ("type-b", rf"{_TYPE}[bв]\b|b ?类|\bu ?i?,? ?b\b"),
        ("divisor", rf"^div|teiler|делитель|除数|{_COVERAGE}|^k ?i?$"),
        (
            "variance-contribution",
            r"contrib.*(varian[cz]|u ?i? ?\^?2)|varian[cz].*(contrib|beitrag)",
        ),
        (
            "variance-contribution",
            r"^u ?i? ?\^?2 ?i? ?\([yg]\)|u ?i? ?\([yg]\)\)? ?\^?2|^[(\[]c.*u.*\^?2",
        ),
        ("variance", r"varian[czs]|^u ?i? ?\^?2|squared?\b|quadrat|дисперси|方差"),
        (
            "contribution",
            r"contrib|beitrag|вклад|分量|贡献|寄与|^equiv\w*\.? (st|unc)|\bu ?i? ?\([yg]\)",
        ),
        ("contribution", r"^\|?c ?i?\|? ?[·*×x]? ?u|\bu ?i? ?(\(x ?i?\))? ?[·*×] ?\|?c"),
        (
            "sensitivity",
            r"sensi[tb]|^sens\b|^c ?i?\b|^coef|empfindl|чувствит|灵敏|感度|^[∂d]\w+ ?/ ?[∂d]",
        ),
        ("correction", r"^[ck]orr(e[ckz]\w+|\b)|^[δd]g\b|^поправк|^修正"),
        ("expanded", rf"{_EXPANDED}|\b9[59](\.\d+)? ?%|^u ?9[59]\b"),
        ("standard-input", r"\bu ?\(x ?i?\)"),
        (
            "limit",
            r"^a ?i?\b|(half|semi)[ -]?(width|range|interval)|^(limit|bound|toleran)|±|\+/-",
        ),
        ("limit", r"halbweite|halbbreite|grenz|demi-|semiampl|границ|半宽|^max\w*\.? (error|dev)"),
        ("name", r"^(sources?|components?|influence|uncertainty (source|component|budget))"),
        ("standard", rf"{_STANDARD}.*({_UNCERTAINTY}|dev|abweich)|{_UNCERTAINTY}.*{_STANDARD}"),
        (
            "standard",
            r"^(rel\w*\.? )?u ?(i|c|r|rel)?($|\W)|^rel\w*\.? ?($|[(\[/%])"
            r"|^σ|^s\.?d\b|^rsd|ecart.type",
        ),
        ("name", r"^(quelle|einfluss|fuente|fonte|composante|componente|источник)|来源|要因"),
        ("uncertainty", _UNCERTAINTY),
        ("unit", r"^(units?\b|einheit|unite|unidad|unita|единиц|ед\.|单位|単位)"),
        (
            "band",
            r"^fre[qc]|^f\b|^band|^range|частот|频率|周波数|^bereich|^plage|^intervalo|^диапазон",
        ),
        ("series", r"^(series|measurand|artefact)$"),
        (
            "value",
            r"^(value|estima|expect|nominal|mean|wert|schatz|valeur|valor|stima|значен|оценк)",
        ),
        ("value", r"^x ?i?$|\bvalue\b|\best[iy]ma|^(\w+ )?(shift|bias|offset)\b|估计值|数值|^值"),
        ("factor", r"^(factor|faktor|facteur|fattore|multipl|коэф|系数)"),
        (
            "name",
            r"^(input |error )?(quantit|param|element|effect|descr|name|item|source|term|origin)",
        ),
        ("name", r"gro(ss|ß)e|grandeur|величин|输入量|komponente|beschreib"),
    )
]

_RELATIVE = r"((standard|std\.?|rel\w*\.?) )*"
_END = r" ?($|[,:=(\[/]|(u ?c?|in)\b)"
# Which total a label announces. The keys are the fields of StatedTotals, where it has one.
_LABELS = [
    (key, re.compile(pattern))
    for key, pattern in (
        (
            "ignored",
            r"(confidence|level of confidence|coverage probability|vertrauens|niveau de conf)",
        ),
        ("ignored", r"(nivel de conf|uberdeckungsw|доверительн|置信|包含概率)"),
        ("dof", rf"(\S+ ){{0,3}}\S*?({_FREEDOM})|(ν|n|v|nu) ?\(?eff"),
        ("k", rf"(facteur d.|factor |fator |fattore )?({_COVERAGE})"),
        ("subtotal", r"sub-? ?total|zwischensumme|teilsumme|sous-total|промежуточн|小计|小計"),
        ("subtotal", rf"(combined|total) (of )?type [ab]\b|{_RELATIVE}unc\w* of type [ab]$"),
        ("U_relative", r"rel\w*\.? expanded|expanded rel|u ?rel\b.*\bk ?="),
        ("U_uncorrected", r"expanded unc\w*\W+(with )?corrections? (are )?not applied"),
        ("U", rf"(\S+ ){{0,3}}{_EXPANDED}.*({_UNCERTAINTY}|(?<=unc))"),
        (
            "U",
            rf".{{0,4}}{_EXPANDED}.*{_UNCERTAINTY}",
        ),
        ("U", rf"(\S+ )?{_UNCERTAINTY}\S* (\S+ ){{0,3}}{_EXPANDED}|expanded{_END}"),
        ("correction", r"((tot(al)?\.?|sum of( the)?) )?corr(ections?|\.)? ?($|[,:=(/]|[-+]?\d)"),
        ("variance", rf"(sum of( the)? |total |combined )?varian[cz]\w*{_END}|sum of squares"),
        ("variance", r"u ?c? ?\^?2 ?(\(\w+\))? ?(=|$)"),
        (
            "variance",
            r"(summe der|somme des|suma de( las)?) varian|сумма дисперс|方差和",
        ),
        (
            "u",
            rf"(the )?(rel\w*\.? )?(combined|total|overall) "
            rf"({_RELATIVE}unc\w*\.?|(standard )?u){_END}",
        ),
        (
            "u",
            rf"(the )?(rel\w*\.? )?comb\w*\.? (\w+\.? ){{0,3}}unc"
            rf"|{_RELATIVE}unc\w*\.?(, u ?c?| in \S+)?$",
        ),
        ("u", rf"(\S+ )?(kombinierte|суммарная|gesamt).*{_UNCERTAINTY}|(相对|相対)?合成"),
        ("u", rf"incert\S* (\S+ ){{0,3}}{_COMBINED}"),
        (
            "sum",
            rf"(grand )?(total|sum|combined|overall|quadratic sum\w*|rss"
            rf"|root[ -]sum[ -](of )?squares?){_END}",
        ),
        ("sum", rf"(summe|gesamt|somme|suma|totale|итого|всего|合计|合計){_END}"),
    )
]
_SYMBOLS = {"u": "u", "uc": "u", "u c": "u", "U": "U", "U95": "U", "U 95": "U", "k": "k"}
_HINT = re.compile(
    rf"{_COMBINED}|{_EXPANDED}|\bsum|\brss\b|quadratur|result|ergebnis|итог|合计|^{_RELATIVE}unc"
)
_ASIDE = re.compile(
    r"\b(stated|quoted|reported|claimed|d[ei]c[lh]i?ar\w*|rounded|cmc"
    r"|angegeben\w*|заявл\w*)\b|声称|声明|报告"
    r"|^(\w+ )?(result|estimate|nominal|value|date|ergebnis|resultat|resultado|mean)\b"
    r"|^(phase shift|magnitude|sensitivity)\W*($|[(\[/])"
)
_INFLUENCE = re.compile(
    r"repeatab|reproducib|resolution|drift|stabilit|temperat|noise|linear|calibrat"
    r"|reference|scatter"
    r"|harmonic|residual|effect|hysteres|align|voltage|pressure|deviation|type [ab]$"
)
_OF_ALL = re.compile(r"\b(all|entries|values|figures|components|contributions|uncertainties)\b")
_DISTRIBUTIONS = [
    (square, re.compile(pattern))
    for square, pattern in (
        (3, r"^(re[ck]t|rett|rech|ret[a]|unif|square|gleich|r\b|равномер|прямоуг|均匀|矩形|一様)"),
        (6, r"^(tri|drei|t$|треуг|三角)"),
        (
            2,
            r"^(u\b(?! ?\()|u-?(shape|form)|ushape|ar[ck]\w*[ -]?s[ie]n|en u\b|форм|арксин|反正弦)",
        ),
        (1, r"^(norm|gau[sß]|student|t[- ]|n\b|нормал|正态|正規)"),
    )
]


@lru_cache(maxsize=1024)
def meaning_of(heading: str) -> str:
    text = words(heading).strip(" ,;:")
    key = next((key for key, pattern in _HEADINGS if pattern.search(text)), "")
    is_capital = re.match(r"U(?![a-z]{2})", tidy(heading)) and not re.search(_STANDARD, text)
    return "expanded" if key == "standard" and is_capital else key


@lru_cache(maxsize=4096)
def label_of(text: str) -> str:
    """Which total a cell announces; "" if none."""
    if not text or looks_numeric(text):
        return ""
    symbol = re.split(r" ?[=:(/\[,]| in ", tidy(text))[0]
    label = words(text)
    key = _SYMBOLS.get(symbol) or next((key for key, form in _LABELS if form.match(label)), "")
    if symbol == "u" and re.match(r"u ?\(", label):
        return ""  # u(x) is as likely an input's symbol
    if key in ("u", "sum") and (
        coverage_in(text) not in ("", "1") or re.search(r"\b95(\.\d+)? ?%", label)
    ):
        return "U"
    return "ignored" if key == "U_relative" and "not applied" in label else key


def hints_at_total(text: str) -> bool:
    return _HINT.search(words(text)) is not None


def is_aside(text: str) -> bool:
    """Whether a line beside the totals holds a result, or an uncertainty rounded for quoting."""
    return _ASIDE.search(words(text)) is not None


def names_an_influence(text: str) -> bool:
    return _INFLUENCE.search(words(text)) is not None


def says_standard(text: str) -> bool:
    return (
        re.search(
            rf"{_STANDARD}|\bu ?i?,? ?b\b|contrib|beitrag|вклад",
            re.sub(_TYPE + "[ab]", "", words(text)),
        )
        is not None
    )


def says_expanded(text: str) -> bool:
    return re.search(_EXPANDED, words(text)) is not None


def speaks_of_all(text: str) -> bool:
    """Whether a title or a note is about the rows, and not only about their total."""
    return _OF_ALL.search(words(text)) is not None


def says_all_expanded(text: str) -> bool:
    is_expanded = re.search(rf"{_EXPANDED}|\bk ?= ?[23]|\b95 ?%|2 ?σ", words(text))
    return bool(is_expanded) and speaks_of_all(text) and not re.search(_STANDARD, words(text))


def says_relative(text: str) -> bool:
    return re.search(r"\bu? ?rel(\b|at)|относит|相对|相対", words(text)) is not None


def squared_divisor(distribution: str) -> int | None:
    """k_a of the distribution that the text names."""
    text = words(re.sub(r"(?i)^(type )?[AB]\W+", "", distribution))
    return next((square for square, name in _DISTRIBUTIONS if name.search(text)), None)
