"""The two tables of Annex B: the results, and the corrections already applied to them."""

from apps.formats.columns import INSTRUMENT, SITE, Column, Layout
from apps.formats.units import GRADIENT, GRAVITY, LENGTH

_HEIGHT = "(the)?(measurement|measuring|meas|instrument(al)?|transfer|reference)?height"
_UTC = "(utc?|gmt)?"
MEAN = "mean|average|mid(dle)?|central"

_DATE = Column(
    "date",
    "Date",
    f"(start|measurement)?dates?(ofmeasurements?|fromto)?{_UTC}|night|day",
    True,
    "start",
)
_TIME = Column(
    "time",
    "Time (from÷to)",
    f"({MEAN})?times?{_UTC}(fromto|startend|range|{MEAN})?{_UTC}",
    True,
    "start",
)
_START = Column("start", "Start", f"(time)?(start|from|begin)(time)?{_UTC}", usual=False)
_END = Column("end", "End", f"(time)?(end|to|stop)(time)?{_UTC}", usual=False)
_END_DATE = Column("end_date", "End date", f"(enddate|dateto|dateend){_UTC}", usual=False)
_OPERATORS = Column("operators", "Operator/s", "(operator|observer)s?")
_SITE = Column("site", "Site", SITE, required=True)

RESULTS = Layout(
    "Annex B",
    (
        _DATE,
        _TIME,
        Column("instrument", "Gravimeter", INSTRUMENT, required=True),
        _OPERATORS,
        _SITE,
        Column("sets_and_drops", "#sets, #drops", "(n|no|number)?(of)?sets(and)?(n|no)?(drops)?"),
        Column(
            "g",
            "g@ measurement height /µGal",
            f"(g|gravity)(value)?((at)?{_HEIGHT})?",
            required=True,
            quantity=GRAVITY,
            assumed_unit="µGal",
        ),
        Column(
            "height_m",
            "Measurement height / cm",
            f"{_HEIGHT}(ofmeasurement)?|h|z",
            required=True,
            quantity=LENGTH,
            assumed_unit="cm",
        ),
        Column(
            "vgg",
            "VGG / µGal m-1",
            "vgg|(vertical)?(gravity)?gradient(vgg)?",
            quantity=GRADIENT,
            assumed_unit="µGal/m",
        ),
        Column(
            "reproducibility",
            "Long-term reproducibility /µGal",
            "(longterm)?reproduc[ia]bility",
            quantity=GRAVITY,
            assumed_unit="µGal",
        ),
        Column(
            "u",
            "Standard uncertainty /µGal",
            "((combined|total)?(standard|std)?(uncertainty|unc)u?|uc?)(k1)?",
            required=True,
            quantity=GRAVITY,
            assumed_unit="µGal",
        ),
        Column(
            "dof",
            "Degrees of freedom",
            "(effective)?(degrees?offreedom|dof|df)(ν|νeff)?|ν(eff)?|nu",
            numeric=True,
        ),
        _START,
        _END,
        _END_DATE,
    ),
)

SELF_ATTRACTION = "selfattraction|^u?sac(?![a-t])"
DIFFRACTION = "diffraction|^u?dc(?![a-t])"

CORRECTIONS = Layout(
    "the applied corrections",
    (
        Column("date", _DATE.heading, _DATE.spelling),
        Column("time", _TIME.heading, _TIME.spelling),
        Column("instrument", "Gravimeter", INSTRUMENT),
        _OPERATORS,
        Column("site", "Site", SITE),
        Column(
            "correction",
            "Correction",
            "(?!g|height).*(selfattraction|diffraction|correction).*|u?(sac|dc)",
            required=True,
            repeats=True,
        ),
        _START,
        _END,
        _END_DATE,
    ),
)

# By field, for a form in which results are typed: see `tables.typed_table`.
HEADINGS = {column.key: column.heading for column in RESULTS.columns if column.usual}
CORRECTION_HEADINGS = (
    *(HEADINGS[key] for key in ("date", "time", "instrument", "operators", "site")),
    *("Self-attraction /µGal", "Uncertainty of self-attraction /µGal"),
    *("Diffraction /µGal", "Uncertainty of diffraction /µGal"),
    *("Other corrections /µGal", "Uncertainty of other corrections /µGal"),
)
DATE_KEYS = ("date", "end_date", "start", "end")
