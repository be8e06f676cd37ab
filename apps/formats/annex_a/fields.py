"""The questions of Annex A, from which forms are built."""

from dataclasses import dataclass

HEIGHT = "reference_height_m"


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    help: str
    spelling: str  # a pattern for the start of the squashed label in somebody's form
    required: bool = False
    multiline: bool = False


GRAVIMETER_FIELDS = (
    Field("manufacturer", "Manufacturer", "Who built the gravimeter.", "manufacturer|maker", True),
    Field(
        "model",
        "Model",
        "For example FG5X, A10 or AQG.",
        "model|type$|(meter|instrument)type",
        True,
    ),
    Field("serial_number", "Serial number", "As on the instrument.", "serial|sn$", True),
    Field(
        "method",
        "Method of measurement",
        "For example free fall, rise and fall, or atom interferometry.",
        "(measurement)?method",
    ),
    Field(
        HEIGHT,
        "Reference instrumental height / m",
        "The approximate height at which the result does not depend on the gradient: "
        "about 1.21 m for an FG5, and 1.27 m for an FG5X. With it and the gradient in Annex B, "
        "the pilot undoes your own transfer of g and uses the site's measured gradient instead. "
        "Left empty, your transfer is kept, with any error of your gradient.",
        "(approx[a-z]*?)?(reference|effective|instrument)[a-z]*height",
    ),
    Field(
        "vibration_isolation",
        "Vibration isolation",
        "For example a Superspring, or a correction from a seismometer.",
        "vibration",
    ),
    Field(
        "interferometer", "Interferometer", "For example Mach-Zehnder.", "(typeof)?interferometer"
    ),
    Field("laser", "Laser", "Its type, and how it is stabilised.", "(typeof)?laser"),
    Field(
        "drop_length",
        "Drop length, fringes acquired and fringes used",
        "The length of a drop, how many fringes are recorded, and which of them are fitted.",
        "(throw)?(or)?drop(throw)?length|(numberof)?fringes",
    ),
    Field("software", "Software", "Its name and version.", "software"),
    Field(
        "cable_length",
        "Length of the fringe signal cable",
        "From the detector to the electronics, with its unit.",
        "[a-z]*cable",
    ),
    Field(
        "other",
        "Other information",
        "Anything else that the pilot should know.",
        "other|add[a-z]*information|remarks|comments",
        multiline=True,
    ),
)

CALIBRATION_SYSTEM_FIELDS = (
    Field(
        "system",
        "Calibration system",
        "The equipment, and where its traceability comes from.",
        "(calibration)?system|equipment",
        required=True,
        multiline=True,
    ),
    Field(
        "method",
        "Method",
        "The method of calibration, with the standard that describes it.",
        "(calibration|measurement)?method",
        required=True,
        multiline=True,
    ),
    Field(
        "mounting",
        "Mounting",
        "How the artefacts are mounted and connected.",
        "mounting",
        multiline=True,
    ),
    Field(
        "ambient_conditions",
        "Ambient conditions",
        "Temperature, humidity and whatever else matters, with their ranges.",
        "ambient|environment",
        multiline=True,
    ),
    GRAVIMETER_FIELDS[-1],
)
