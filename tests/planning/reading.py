from tests.cast import sent_mail


def recipients():
    """Who was written to since the last call, once for each letter."""
    return sorted(letter.to[0].partition("@")[0] for letter in sent_mail())
