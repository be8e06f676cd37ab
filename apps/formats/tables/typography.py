"""Superscripts, subscripts and the Symbol font as Unicode text."""

import re

_RAISED = str.maketrans(
    "+-−–‑()0123456789abcdefghijklmnoprstuvwxyz", "⁺⁻⁻⁻⁻⁽⁾⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
)
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_ORDINAL = re.compile("st|nd|rd|th|er|ème")
# A raised full stop is typed for a multiplication dot, and a raised o for a degree sign.
_STAND_INS = {".": "·", "o": "°"}
# The Symbol font shows m as µ: read as plain text, its µGal would be a thousand times too large.
_SYMBOLS = {
    **dict(zip("abcdefghijklmnopqrstuvwxyz", "αβχδεφγηιϕκλµνοπθρστυϖωξψζ", strict=True)),
    **dict(zip("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", strict=True)),
    **dict(zip("-@¢£¤¥®²³´¶·¸¹º»¼ÕÖ×åò½", "−≅′≤/∞→″≥×∂•÷≠≡≈…∏√·∑∫|", strict=True)),
}
_FROM_SYMBOL_FONT = str.maketrans(_SYMBOLS)
_FROM_PRIVATE_USE = {0xF000 + code: _SYMBOLS.get(chr(code), chr(code)) for code in range(32, 256)}
_SYMBOL_FONT = re.compile(r"'?(?:standard )?symbols?(?: ?(?:mt|ps|l))?\d*'?", re.IGNORECASE)
_DINGBAT_FONT = re.compile("wingdings|webdings|dingbats|mt extra", re.IGNORECASE)


def styled(text: str, superscript: bool = False, font: str = "") -> str:
    """A run of text as it looks."""
    if _DINGBAT_FONT.search(font):
        return re.sub(r"\S", lambda match: "✓" if match[0] in "ü\uf0fc" else "□", text)
    if _SYMBOL_FONT.fullmatch(font):
        text = text.translate(_FROM_SYMBOL_FONT)
    text = text if text.isascii() else text.translate(_FROM_PRIVATE_USE)
    return raised(text) if superscript else text


def raised(text: str) -> str:
    """`⁻³`, `¹⁾` or `ᵃ`; and `^(1/2)` for what Unicode cannot raise."""
    core = text.strip()
    if not core or _ORDINAL.fullmatch(core):
        return text
    shown = _STAND_INS.get(core) or re.sub(r"^([-+−–‑]) ", r"\1", core).translate(_RAISED)
    if re.search(r"[A-Za-z./]|[α-ω]", shown):
        shown = f"^({core})"
    return text.replace(core, shown)


def lowered(text: str) -> str:
    """`₉₅` for digits, and otherwise `_rel`."""
    core = text.strip()
    if not any(map(str.isalnum, core)):
        return text
    return text.replace(core, core.translate(_LOWERED) if core.isdigit() else f"_{core}")
