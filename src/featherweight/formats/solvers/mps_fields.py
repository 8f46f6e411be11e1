"""The fields of one line of MPS."""

from collections.abc import Container

_COMMENT_COLUMNS = (14, 39)
"""Where the third and the fifth field start. A `$` there makes the rest of the line a comment."""


def without_comment(words: list[str], fresh: int, *known: Container[str]) -> list[str]:
    """The words before a `$` comment. The first `fresh` words and `known` names may start with `$`."""
    for index, word in enumerate(words):
        if word == "$" or (word[:1] == "$" and index >= fresh and not any(word in names for names in known)):
            return words[:index]
    return words


def fixed_fields(text: str, *known: Container[str]) -> list[str]:
    """The fields that are not empty. A number that ends the line may overrun its field."""
    for start in _COMMENT_COLUMNS:
        name = text[start : start + 8].strip()
        if text[start - 1 : start + 1] == " $" and not any(name in names for names in known):
            text = text[:start]
    if (text[0] + text[3:4] + text[12:14] + text[22:24]).strip():
        return text.split()
    rest = text[24:].split()
    fields = [
        text[1:3],
        text[4:12],
        text[14:22],
        *(rest if len(rest) < 4 or rest[1][0] == "$" else [rest[0], text[39:47], *text[47:].split()]),
    ]
    return [field.strip() for field in fields if field.strip()]
