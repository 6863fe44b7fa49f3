"""Users' names as text that is safe to show."""


def printable(text: str) -> str:
    """A control character could pass for output of ours or break XML, and an invisible one makes names look alike."""
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
