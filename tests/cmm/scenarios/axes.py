"""The place and direction of one axis."""

import numpy as np

from tests.cmm import probing
from tests.cmm.blanks import BARE, block, bore_in, machined, shaft, sides
from tests.cmm.machine import INCH
from tests.cmm.probing import CYLINDERS, FULL_RINGS, RINGS, any_of
from tests.cmm.surfaces import Ball, Cylinder, basis, written
from tests.cmm.trial import BAD, Claim, Evidence


def _evidence(share):
    """From the share of the deviation that lies within the probed length."""
    return Evidence.SHOWN if share * BAD > 1.15 else Evidence.PARTLY


def _upright(draw, size, length):
    at = (draw.whole(20, 40), draw.whole(20, 28), size[2])
    return Cylinder(draw.whole(8, 16), length, at, (0, 0, -1))


def position_offset(draw):
    blank, tolerance = block(draw), draw.number(0.1, 0.3)
    hole = machined(draw, bore_in(draw, blank.size), tolerance)
    hole = hole.made(offset=draw.vector(draw.level * tolerance / 2))
    span = draw.pick(probing.SPAN, (0.2, 0.8))
    return blank.trial(
        f"h: {hole.text()}; POS ⌀{tolerance} A B C",
        {"h": hole.probe(any_of(draw, CYLINDERS, span=span))},
        Claim("h", "position"),
    )


def position_tilted(draw):
    blank, tolerance = block(draw), draw.number(0.12, 0.3)
    hole = machined(draw, bore_in(draw, blank.size), tolerance)
    offset, tilt = draw.vector(draw.number(0, 1)), draw.vector(2)

    def reach(span):
        return max(np.linalg.norm(offset + (v - 0.5) * tilt) for v in span)

    scale = draw.level * tolerance / 2 / reach((0, 1))
    hole = hole.made(offset=scale * offset, tilt=scale * tilt)
    span = draw.pick((0.03, 0.97), probing.SPAN, (0.25, 0.75))
    return blank.trial(
        f"h: {hole.text()}; POS ⌀{tolerance} A B C",
        {"h": hole.probe(any_of(draw, CYLINDERS, span=span))},
        Claim("h", "position", _evidence(reach(span) / reach((0, 1)))),
    )


def position_in_sheet(draw):
    blank, tolerance = block(draw, height=2), draw.number(0.15, 0.5)
    hole = _upright(draw, blank.size, 2).made(offset=draw.vector(draw.level * tolerance / 2))
    return blank.trial(
        f"h: {hole.text()}; POS ⌀{tolerance} A B C",
        {"h": hole.probe(probing.one_circle(draw))},
        Claim("h", "position"),
    )


def position_with_bonus(draw):
    blank, tolerance, bonus = block(draw), draw.pick(0, 0.1, 0.2), draw.number(0.1, 0.16)
    hole, modifier = machined(draw, bore_in(draw, blank.size), 0.1), draw.pick("M", "M", "L")
    grows = hole.internal == (modifier == "M")
    hole = hole.made(
        oversize=bonus if grows else 0.2 - bonus,
        offset=draw.vector(draw.level * (tolerance + bonus) / 2),
    )
    return blank.trial(
        f"h: {hole.text('+0.2/0')}; POS ⌀{tolerance} {modifier} A B C",
        {"h": hole.probe(any_of(draw, CYLINDERS))},
        Claim("h", "position"),
    )


def position_drafted(draw):
    """By symmetry, draft or a barrel leaves the axis where it is."""
    blank, tolerance = block(draw), draw.number(0.1, 0.2)
    hole = _upright(draw, blank.size, draw.whole(10, 16)).made(internal=draw.pick(True, False))
    draft = 2 * hole.length * np.tan(np.radians(draw.number(0.1, 1)))
    hole = hole.made(offset=draw.vector(draw.level * tolerance / 2))
    hole = hole.made(**draw.pick({"taper": draft}, {"taper": -draft}, {"barrel": draft / 4}))
    return blank.trial(
        f"h: {hole.text()}; POS ⌀{tolerance} A B C; PERP ⌀0.05 A",
        {"h": hole.probe(any_of(draw, (*RINGS, probing.dense_helix)))},
        Claim("h", "position"),
        Claim("h", "perpendicularity", counts=False),
    )


def position_in_inches(draw):
    blank, tolerance = BARE, draw.number(0.004, 0.01, 4)
    for letter, face in list(sides((4 * INCH, 3 * INCH, 1.5 * INCH)).items())[:3]:
        text = f"plane at (0, 0, 0) normal {written(face.normal)}"
        blank = blank.datum(letter, text, face.probe(probing.grid(draw)))
    hole = Cylinder(0.375 * INCH, 0.75 * INCH, INCH * np.array([1, 1.25, 1.5]), (0, 0, -1))
    hole = hole.made(offset=draw.vector(draw.level * tolerance * INCH / 2), oversize=0.06)
    return blank.trial(
        "units in\nh: hole ⌀.375 +.005/0 at (1, 1.25, 1.5) along -z length .75; "
        f"POS ⌀{tolerance} A B C",
        {"h": hole.probe(any_of(draw, CYLINDERS))},
        Claim("h", "position"),
        Claim("h", "size", counts=False),
        unit=INCH,
    )


def position_of_ball(draw):
    blank, tolerance, diameter = block(draw), draw.number(0.1, 0.3), draw.whole(10, 25)
    at, way = np.array([30, 25, blank.size[2] + 15]), basis(draw.rng.normal(size=3))[2]
    ball = Ball(diameter, at + draw.level * tolerance / 2 * way)
    return blank.trial(
        f"s: sphere external S⌀{diameter} ±0.1 at {written(at)}; POS S⌀{tolerance} A B C",
        {"s": ball.probe(probing.rings(draw, draw.whole(4, 8), 3, (0, 0.8)))},
        Claim("s", "position"),
    )


def axis_orientation(draw):
    blank, tolerance = block(draw), draw.number(0.08, 0.2)
    (_, y, z), tilt = blank.size, draw.level * tolerance
    any_way, up = draw.vector(tilt), (draw.number(-0.2, 0.2), draw.sign() * tilt)
    at, along, tilt, frame, characteristic = draw.pick(
        ((30, 25, z), (0, 0, -1), any_way, "PERP ⌀{} A", "perpendicularity"),
        ((60, y, 20), (0, -1, 0), up, "PAR {} A", "parallelism"),
        ((60, y, 20), (0, -1, 0), any_way, "PAR ⌀{} A C", "parallelism"),
        ((50, 25, z), (0.5, 0, -0.8660254), any_way, "ANG ⌀{} A B", "angularity"),
    )
    hole = Cylinder(draw.whole(8, 16), draw.whole(20, 32), at, along)
    hole = machined(draw, hole, tolerance).made(tilt=tilt, offset=draw.vector(0.2))
    span = draw.pick((0.03, 0.97), (0.03, 0.97), (0.25, 0.75))
    # As the secondary datum C must turn the part about A's normal, which one hit cannot show.
    unturned = frame.endswith("A C") and len(blank.hits["C"].points) == 1
    return blank.trial(
        f"h: {hole.text()}; {frame.format(tolerance)}",
        {"h": hole.probe(any_of(draw, CYLINDERS, span=span))},
        Claim("h", characteristic, Evidence.PARTLY if unturned else _evidence(span[1] - span[0])),
    )


def axis_orientation_at_mmc(draw):
    blank, tolerance, bonus = block(draw), draw.number(0.03, 0.1), draw.number(0.05, 0.1)
    hole = _upright(draw, blank.size, draw.whole(15, 30))
    hole = hole.made(oversize=bonus, tilt=draw.vector(draw.level * (tolerance + bonus)))
    span = draw.pick((0.03, 0.97), (0.03, 0.97), (0.25, 0.75))
    return blank.trial(
        f"h: {hole.text('+0.2/0')}; PERP ⌀{tolerance} M A",
        {"h": hole.probe(any_of(draw, RINGS, span=span))},
        Claim("h", "perpendicularity", _evidence(span[1] - span[0])),
    )


def axis_partly_probed(draw):
    """True at the mouth, where it is probed, and out at the far end."""
    blank, tolerance = block(draw), draw.number(0.2, 0.4)
    frame, characteristic, share = draw.pick(
        (f"POS ⌀{tolerance} A B C", "position", 0.5),
        (f"PERP ⌀{tolerance} A", "perpendicularity", 1),
    )
    tilt = draw.vector(draw.level * tolerance * share)
    hole = _upright(draw, blank.size, draw.whole(25, 35)).made(tilt=tilt, offset=tilt / 2)
    return blank.trial(
        f"h: {hole.text()}; {frame}",
        {"h": hole.probe(any_of(draw, CYLINDERS, span=(0.05, draw.number(0.35, 0.55, 2))))},
        Claim("h", characteristic, Evidence.PARTLY),
    )


def tilt_from_one_circle(draw):
    blank, tolerance = block(draw), draw.number(0.1, 0.2)
    frame, characteristic, share = draw.pick(
        (f"POS ⌀{tolerance} (P)20 A B C", "position", 1 / 3),
        (f"PERP ⌀{tolerance} A", "perpendicularity", 1),
    )
    hole = _upright(draw, blank.size, 20).made(tilt=draw.vector(draw.level * tolerance * share))
    # The probe's circle is square to the program's axis, so its plane says nothing of the hole's.
    hole = hole.made(askew=np.array(hole.tilt) / hole.length)
    return blank.trial(
        f"h: {hole.text()}; {frame}",
        {"h": hole.probe(probing.one_circle(draw))},
        Claim("h", characteristic, Evidence.PARTLY),
    )


def projected_zone(draw):
    """A blind hole that is true at its mouth. Without `along`, the mouth may be either end."""
    blank, tolerance = block(draw), draw.number(0.2, 0.4)
    length, height, z = draw.whole(16, 24), draw.whole(15, 30), blank.size[2]
    way = draw.pick("along", "only at", "opens on A", "opens on top", "left open")
    hole, mouth = _upright(draw, blank.size, length), 0
    if way not in ("along", "only at"):
        mouth = int(way != "opens on A")
        hole = hole.made(at=(*hole.at[:2], mouth * (z - length)), along=(0, 0, 1))
    if way == "opens on top":
        top = sides(blank.size)["top"]
        blank = blank.plus(f"top: {top.text()}; FLAT 0.1", {"top": top.probe(probing.grid(draw))})
    tilt = draw.vector(draw.level * tolerance / 2 * length / height)
    hole = hole.made(tilt=tilt, offset=(0.5 - mouth) * tilt)
    text = hole.text(along=way == "along")
    if way == "only at":
        text = text.partition(" length")[0]
    return blank.trial(
        f"h: {text}; POS ⌀{tolerance} (P){height} A B C",
        {"h": hole.probe(any_of(draw, CYLINDERS))},
        Claim("h", "position", Evidence.PARTLY if way == "left open" else Evidence.SHOWN),
    )


def bore_to_bore(draw):
    tolerance, big = draw.number(0.06, 0.15), Cylinder(draw.whole(40, 60), 30)
    small = Cylinder(20, 30, (draw.whole(100, 160), 0, 0), offset=draw.vector(0.1))
    small = small.made(tilt=draw.vector(draw.level * tolerance))
    return BARE.datum("A", big.text(), big.probe(any_of(draw, CYLINDERS))).trial(
        f"e: {small.text()}; PAR ⌀{tolerance} A",
        {"e": small.probe(any_of(draw, CYLINDERS, span=(0.03, 0.97)))},
        Claim("e", "parallelism"),
    )


def counterbore(draw):
    tolerance, hole = draw.number(0.1, 0.2), Cylinder(draw.whole(8, 12), 24, (0, 0, 8))
    bore = Cylinder(18, 8, offset=draw.vector(draw.level * tolerance / 2))
    frame, characteristic = draw.pick(("POS", "position"), ("COAX", "coaxiality"))
    return BARE.datum("D", hole.text(), hole.probe(any_of(draw, CYLINDERS))).trial(
        f"cb: {bore.text()}; {frame} ⌀{tolerance} D",
        {"cb": bore.probe(any_of(draw, (probing.one_circle, *RINGS[1:])))},
        Claim("cb", characteristic),
    )


def coaxiality_of_lobes(draw):
    """Three lobes put the midpoints of opposed points on a circle: only ASME counts that."""
    blank, tolerance = shaft(draw), draw.number(0.05, 0.1)
    seat = Cylinder(40, 40, (0, 0, 60), internal=False)
    seat = seat.made(lobes=(3, draw.level * tolerance / 2, draw.angle()))
    return blank.trial(
        f"seat: {seat.text()}; COAX ⌀{tolerance} A-B",
        {"seat": seat.probe(probing.scanned_circles(draw))},
        Claim("seat", "coaxiality", counts=draw.asme),
    )


def coaxiality_eccentric(draw):
    blank, tolerance = shaft(draw), draw.number(0.05, 0.1)
    seat = machined(draw, Cylinder(40, 40, (0, 0, 60), internal=False), tolerance)
    seat = seat.made(offset=draw.vector(draw.level * tolerance / 2))
    return blank.trial(
        f"seat: {seat.text()}; COAX ⌀{tolerance} A-B",
        {"seat": seat.probe(any_of(draw, (*FULL_RINGS, *probing.SCANS)))},
        Claim("seat", "coaxiality"),
    )
