"""The nominal diameter [mm] and area [mm²] of bars that are named by a designation."""

import re
import unicodedata

from reduction.indices import bar_area

_INCH = 25.4
# JIS G 3112, which Korea's KS D 3504 follows. The area is that of the nominal diameter.
_JAPANESE = {
    **{4: 4.23, 5: 5.29, 6: 6.35, 8: 7.94, 10: 9.53, 13: 12.7, 16: 15.9, 19: 19.1},
    **{22: 22.2, 25: 25.4, 29: 28.6, 32: 31.8, 35: 34.9, 38: 38.1, 41: 41.3, 51: 50.8},
}
# ASTM A615, in inches.
_AMERICAN = {
    **{2: (0.250, 0.05), 3: (0.375, 0.11), 4: (0.500, 0.20), 5: (0.625, 0.31)},
    **{6: (0.750, 0.44), 7: (0.875, 0.60), 8: (1.000, 0.79), 9: (1.128, 1.00)},
    **{10: (1.270, 1.27), 11: (1.410, 1.56), 14: (1.693, 2.25), 18: (2.257, 4.00)},
}
# CSA G30.18.
_CANADIAN = {
    **{10: (11.3, 100.0), 15: (16.0, 200.0), 20: (19.5, 300.0), 25: (25.2, 500.0)},
    **{30: (29.9, 700.0), 35: (35.7, 1000.0), 45: (43.7, 1500.0), 55: (56.4, 2500.0)},
}

SIZES: dict[str, tuple[float, float]] = {
    **{f"D{number}": (size, bar_area(size)) for number, size in _JAPANESE.items()},
    **{f"#{number}": (d * _INCH, area * _INCH**2) for number, (d, area) in _AMERICAN.items()},
    **{f"{number}M": size for number, size in _CANADIAN.items()},
}
"""The diameter and the area of one bar, by designation."""
STANDARDS = {"D": "JIS G 3112", "#": "ASTM A615", "M": "CSA G30.18"}


def designation(text: str) -> str:
    """The usual spelling: 'No. 6' is '#6', and 'd 10' is 'D10'."""
    plain = re.sub(r"[\s-]", "", unicodedata.normalize("NFKC", text)).upper()
    return re.sub(r"^NO\.?", "#", plain)


def standard_of(size: str) -> str:
    """The standard that defines one of `SIZES`."""
    return STANDARDS[re.sub(r"\d", "", size)]
