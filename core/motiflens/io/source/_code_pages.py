"""Guessing the encoding of text that is not UTF-8."""

import re

_TRAIL, _HIGH = rb"[\x40-\xfe]", rb"[\xa1-\xfe]"
# The codes of each East Asian encoding's everyday characters and punctuation. Text that fits
# several is likeliest in the one with the fewest, so those come first.
_EVERYDAY = {
    "cp949": rb"[\xa1\xa3\xb0-\xc8]" + _HIGH,
    "cp932": rb"[\x81-\x83\x88-\x97]" + _TRAIL + rb"|\x98[\x40-\x72]",
    "gb18030": rb"[\xa1\xa3\xb0-\xd7]" + _HIGH,
    "euc_jp": rb"[\xa1\xa3-\xa5\xb0-\xcf]" + _HIGH,
    "big5": rb"[\xa1\xa4-\xc6]" + _TRAIL,
}
_CHARACTER = re.compile(rb"[\x81-\xfe]" + _TRAIL + rb"|[\x80-\xff]")
_IN_LATIN_WORD = re.compile(r"[a-z][^\0-\x7f]{1,2}(?![^\0-\x7f])|[^\0-\x7f][a-z]", re.IGNORECASE)
_MOSTLY = 0.8


def likely_code_page(lines: bytes) -> str:
    """The likeliest encoding of these lines, all of which have bytes beyond ASCII."""
    shares = {name: _everyday_share(lines, name) for name in _EVERYDAY}
    if shares[best := max(shares, key=shares.__getitem__)] >= _MOSTLY:
        return best
    import charset_normalizer  # slow to import

    plausible = [
        name
        for match in charset_normalizer.from_bytes(lines)
        for name in match.could_be_from_charset
        if not name.startswith("utf")
    ]
    return plausible[0] if plausible and "cp1252" not in plausible else "cp1252"


def _everyday_share(lines: bytes, encoding: str) -> float:
    """The share of the characters that are in everyday use, if the lines have this encoding.

    This test works on a few names, which are too little text for a statistical detector.
    """
    try:
        text = lines.decode(encoding)
    except UnicodeError:
        return 0.0
    characters = _CHARACTER.findall(lines)
    words = re.findall(r"[^\0-\x7f]+", text)
    is_accents = 2 * len(_IN_LATIN_WORD.findall(text)) > len(words) or max(map(len, words)) < 2
    if is_accents:
        return 0.0
    return sum(bool(re.fullmatch(_EVERYDAY[encoding], it)) for it in characters) / len(characters)
