"""Limits of ISO metric threads, from the basic profile and ISO 965-1's tolerances in µm."""

from decimal import ROUND_HALF_UP, Decimal
from functools import cache

from fcfc.errors import NotTabulated

Limits = tuple[Decimal | None, Decimal | None]

#: ISO 261: diameter and coarse pitch.
_COARSE = """
1:0.25 1.1:0.25 1.2:0.25 1.4:0.3 1.6:0.35 1.8:0.35 2:0.4 2.2:0.45 2.5:0.45 3:0.5 3.5:0.6 4:0.7
4.5:0.75 5:0.8 6:1 7:1 8:1.25 9:1.25 10:1.5 11:1.5 12:1.75 14:2 16:2 18:2.5 20:2.5 22:2.5 24:3 27:3
30:3.5 33:3.5 36:4 39:4 42:4.5 45:4.5 48:5 52:5 56:5.5 60:5.5 64:6 68:6
"""

#: By pitch: fundamental deviations (G mirrors g), then the crest diameter's tolerance in each
#: grade: D for an internal thread's minor diameter, d for an external thread's major.
_BY_PITCH = """
pitch  e    f    g    D4   D5   D6    D7    D8    d4   d6   d8
0.2    -    -    17   38   -    -     -     -     36   56   -
0.25   -    -    18   45   56   -     -     -     42   67   -
0.3    -    -    18   53   67   85    -     -     48   75   -
0.35   -    34   19   63   80   100   -     -     53   85   -
0.4    -    34   19   71   90   112   -     -     60   95   -
0.45   -    35   20   80   100  125   -     -     63   100  -
0.5    50   36   20   90   112  140   180   -     67   106  -
0.6    53   36   21   100  125  160   200   -     80   125  -
0.7    56   38   22   112  140  180   224   -     90   140  -
0.75   56   38   22   118  150  190   236   -     90   140  -
0.8    60   38   24   125  160  200   250   315   95   150  236
1      60   40   26   150  190  236   300   375   112  180  280
1.25   63   42   28   170  212  265   335   425   132  212  335
1.5    67   45   32   190  236  300   375   475   150  236  375
1.75   71   48   34   212  265  335   425   530   170  265  425
2      71   52   38   236  300  375   475   600   180  280  450
2.5    80   58   42   280  355  450   560   710   212  335  530
3      85   63   48   315  400  500   630   800   236  375  600
3.5    90   70   53   355  450  560   710   900   265  425  670
4      95   75   60   375  475  600   750   950   300  475  750
4.5    100  80   63   425  530  670   850   1060  315  500  800
5      106  85   71   450  560  710   900   1120  335  530  850
5.5    112  90   75   475  600  750   950   1180  355  560  900
6      118  95   80   500  630  800   1000  1250  375  600  950
8      140  118  100  630  800  1000  1250  1600  450  710  1180
"""

#: The pitch diameter's tolerance in each grade (D internal, d external), by the upper end of the
#: range of nominal diameters, and by pitch.
_BY_SIZE = """
mm    pitch  D4   D5   D6   D7   D8   d3   d4   d5   d6   d7   d8   d9
1.4   0.2    40   -    -    -    -    24   30   38   48   -    -    -
1.4   0.25   45   56   -    -    -    26   34   42   53   -    -    -
1.4   0.3    48   60   75   -    -    28   36   45   56   -    -    -
2.8   0.2    42   -    -    -    -    25   32   40   50   -    -    -
2.8   0.25   48   60   -    -    -    28   36   45   56   -    -    -
2.8   0.35   53   67   85   -    -    32   40   50   63   80   -    -
2.8   0.4    56   71   90   -    -    34   42   53   67   85   -    -
2.8   0.45   60   75   95   -    -    36   45   56   71   90   -    -
5.6   0.35   56   71   90   -    -    34   42   53   67   85   -    -
5.6   0.5    63   80   100  125  -    38   48   60   75   95   -    -
5.6   0.6    71   90   112  140  -    42   53   67   85   106  -    -
5.6   0.7    75   95   118  150  -    45   56   71   90   112  -    -
5.6   0.75   75   95   118  150  -    45   56   71   90   112  -    -
5.6   0.8    80   100  125  160  200  48   60   75   95   118  150  190
11.2  0.75   85   106  132  170  -    50   63   80   100  125  -    -
11.2  1      95   118  150  190  236  56   71   90   112  140  180  224
11.2  1.25   100  125  160  200  250  60   75   95   118  150  190  236
11.2  1.5    112  140  180  224  280  67   85   106  132  170  212  265
22.4  1      100  125  160  200  250  60   75   95   118  150  190  236
22.4  1.25   112  140  180  224  280  67   85   106  132  170  212  265
22.4  1.5    118  150  190  236  300  71   90   112  140  180  224  280
22.4  1.75   125  160  200  250  315  75   95   118  150  190  236  300
22.4  2      132  170  212  265  335  80   100  125  160  200  250  315
22.4  2.5    140  180  224  280  355  85   106  132  170  212  265  335
45    1      106  132  170  212  -    63   80   100  125  160  200  250
45    1.5    125  160  200  250  315  75   95   118  150  190  236  300
45    2      140  180  224  280  355  85   106  132  170  212  265  335
45    3      170  212  265  335  425  100  125  160  200  250  315  400
45    3.5    180  224  280  355  450  106  132  170  212  265  335  425
45    4      190  236  300  375  475  112  140  180  224  280  355  450
45    4.5    200  250  315  400  500  118  150  190  236  300  375  475
90    1.5    132  170  212  265  335  80   100  125  160  200  250  315
90    2      150  190  236  300  375  90   112  140  180  224  280  355
90    3      180  224  280  355  450  106  132  170  212  265  335  425
90    4      200  250  315  400  500  118  150  190  236  300  375  475
90    5      212  265  335  425  530  125  160  200  250  315  400  500
90    5.5    224  280  355  450  560  132  170  212  265  335  425  530
90    6      236  300  375  475  600  140  180  224  280  355  450  560
180   2      160  200  250  315  400  95   118  150  190  236  300  375
180   3      190  236  300  375  475  112  140  180  224  280  355  450
180   4      212  265  335  425  530  125  160  200  250  315  400  500
180   6      250  315  400  500  630  150  190  236  300  375  475  600
180   8      280  355  450  560  710  170  212  265  335  425  530  670
355   3      212  265  335  425  530  125  160  200  250  315  400  500
355   4      236  300  375  475  600  140  180  224  280  355  450  560
355   6      265  335  425  530  670  160  200  250  315  400  500  630
355   8      300  375  475  600  750  180  224  280  355  450  560  710
"""


def coarse_pitch(diameter: Decimal) -> Decimal:
    for pair in _COARSE.split():
        size, pitch = map(Decimal, pair.split(":"))
        if size == diameter:
            return pitch
    raise NotTabulated(f"M{diameter} has no coarse pitch, so the pitch must be written")


def limits(
    diameter: Decimal, pitch: Decimal, position: str, pitch_grade: str, crest_grade: str
) -> dict[str, Limits]:
    """Limits in mm. `position` is the class's letter: a capital for an internal thread."""
    by_size = _size_row(diameter, pitch)
    by_pitch = next(row for row in _rows(_BY_PITCH) if row["pitch"] == pitch)

    def millimetres(row: dict[str, Decimal], column: str, what: str) -> Decimal:
        if column not in row:
            raise NotTabulated(f"ISO 965-1 has no {what} for this size and pitch")
        return row[column] / 1000

    if position not in "GHefgh":
        raise NotTabulated("the tabulated positions are G and H (internal) and e to h (external)")
    side = "D" if position.isupper() else "d"
    gap = Decimal(0)
    if position not in "Hh":
        gap = millimetres(by_pitch, position.lower(), f"position {position}")
    flank = millimetres(by_size, side + pitch_grade, f"pitch-diameter grade {pitch_grade}")
    crest = millimetres(by_pitch, side + crest_grade, f"crest-diameter grade {crest_grade}")

    height = pitch * Decimal(3).sqrt() / 2  # of the profile's sharp triangle
    major, middle, minor = (
        (diameter - height * quarters / 4 + (gap if side == "D" else -gap)).quantize(
            Decimal("0.001"), ROUND_HALF_UP
        )
        for quarters in (0, 3, 5)
    )
    if side == "D":
        return {
            "pitch": (middle, middle + flank),
            "minor": (minor, minor + crest),
            "major": (major, None),
        }
    return {
        "pitch": (middle - flank, middle),
        "minor": (None, minor),
        "major": (major - crest, major),
    }


def _size_row(diameter: Decimal, pitch: Decimal) -> dict[str, Decimal]:
    if not Decimal("0.99") < diameter <= 355:
        raise NotTabulated("ISO 965-1 covers M1 to M355")
    end = min(row["mm"] for row in _rows(_BY_SIZE) if diameter <= row["mm"])
    rows = {row["pitch"]: row for row in _rows(_BY_SIZE) if row["mm"] == end}
    if pitch not in rows:
        raise NotTabulated(
            f"at this diameter ISO 965-1 tabulates only the pitches {', '.join(map(str, rows))}"
        )
    return rows[pitch]


@cache
def _rows(table: str) -> list[dict[str, Decimal]]:
    header, *rows = (line.split() for line in table.strip().splitlines())
    return [
        {name: Decimal(cell) for name, cell in zip(header, row, strict=True) if cell != "-"}
        for row in rows
    ]
