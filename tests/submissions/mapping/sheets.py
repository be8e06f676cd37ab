"""Made-up sheets for the grid."""

# In no language. Nothing in it tells that its last two rows are the degrees of freedom and U.
UNKNOWN = (
    "tolmek.csv",
    b"Vrasni;Zumbra / %\nDrovek;0.12\nPlimsa;0.16\nOskur;0.48\nVilmo;41\nHastu;1.04\n",
)
# Three bands, with a subtotal and the laboratory's own totals.
BANDS = (
    "bands.csv",
    b"""\
Description;Distribution;10 Hz to 80 Hz;100 Hz to 800 Hz;1 kHz to 5 kHz
;;%;%;%
Voltage;Rect;0.030;0.060;0.090
Motion;Norm;0.040;0.080;0.120
Combined uncertainty of the interferometer;;0.05;0.10;0.15
Amplifier;Norm;0.120;0.240;0.360
Combined standard uncertainty;;0.13;0.26;0.39
Coverage factor;;2.0;2.0;2.0
Expanded uncertainty;;0.26;0.52;0.78
""",
)


def large(rows=200, bands=10):
    heads = [f"{10 * n + 1} - {10 * n + 10} Hz, contribution / %" for n in range(bands)]
    lines = [["Source", "Symbol", "Distribution", "Type", "Remark", *heads]]
    for row in range(rows):
        sizes = (f"0.0{10 + (7 * row + 13 * n) % 89}" for n in range(bands))
        lines.append([f"Effect {row}", f"x{row}", "normal", "B", "none", *sizes])
    return "large.csv", "\n".join(";".join(line) for line in lines).encode()
