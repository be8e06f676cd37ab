from apps.metrology.errors import InputError


def typed_text(text: str, what: str, longest: int, required: bool = False) -> str:
    """Free text as every database can store it, or a refusal that says why not."""
    text = text.replace("\r\n", "\n").strip()
    if required and not text:
        raise InputError(f"{what} is empty.")
    if len(text) > longest:
        raise InputError(f"{what} has {len(text)} characters; at most {longest} fit. Shorten it.")
    if any(character == "\0" or "\ud800" <= character <= "\udfff" for character in text):
        raise InputError(
            f"{what} holds a character that is not text. Retype it, or paste it as plain text."
        )
    return text
