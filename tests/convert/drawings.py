"""Specs of a plate in every edition, and parts made near its limits."""

import numpy as np
from hypothesis import strategies as st

from fcfc.model.resolve import resolve
from fcfc.standards.editions import ALL, ASME_2018, ISO_2021
from fcfc.syntax.parser import parse

LENGTH = 10


def pick(draw, *options):
    return draw(st.sampled_from(options))


def _material(draw, edition):
    """1973 has no Ⓛ, and only the ASME editions up to 1994 have Ⓢ."""
    options = ["M", "M"] + ["L"] * (edition.year >= 1982) + [""] * (edition.year != 1982)
    return pick(draw, *options, *["S"] * (edition.asme and edition.year <= 1994))


def _circled(letter):
    return f"({letter})" if letter else ""


def _size(draw, edition, nominal, sign):
    mark = "(E)" if not edition.asme else "(I)" if edition.year >= 2009 else ""
    return f"⌀{nominal} {sign}0.1/0 {pick(draw, '', mark)}"


def _position(draw, edition, count, datums):
    material = _circled(_material(draw, edition))
    joined = pick(draw, "CZ", "CZ", "SZ") if edition == ISO_2021 and count > 1 else ""
    if edition.year == 1973 and draw(st.booleans()):
        return f"POS {' '.join(datums)} 0.2 DIA {material}"
    apart = "SEP REQT" if edition.asme else "SIM1" if edition == ISO_2021 else ""
    text = f"POS ⌀0.2 {joined} {material} {' '.join(datums)} {pick(draw, '', apart)}"
    repeated = datums[: draw(st.integers(0, len(datums)))]
    if count > 1 and draw(st.booleans()):
        if edition.asme:
            text += f" / ⌀0.1 {material} {' '.join(repeated)}"
        elif edition == ISO_2021:
            text += f"; POS ⌀0.1 CZ {material} {' '.join(d + '><' for d in repeated)}"
    return text


@st.composite
def conversions(draw):
    """A spec, and the keywords to convert it with."""
    edition = pick(draw, *ALL)
    own = pick(draw, "", f"; PERP ⌀0.04 {_circled(_material(draw, edition))} A")
    lines = [
        f"standard {edition.name}",
        "datum A: plane at (0, 0, 0) normal -z",
        f"datum B: hole {_size(draw, edition, 20, '+')} at (0, 0) length {LENGTH}{own}",
        f"datum C: hole {_size(draw, edition, 6, '+')} at (45, 0) length {LENGTH}",
    ]
    system = ["A", *(letter + _circled(_material(draw, edition)) for letter in "BC")]
    for name, circle in [("inner", 50), ("outer", 70)][: draw(st.integers(1, 2))]:
        count, (kind, sign) = pick(draw, 1, 2, 3), pick(draw, ("hole", "+"), ("pin", "-"))
        frame = _position(draw, edition, count, system[: pick(draw, 2, 2, 3)])
        size = _size(draw, edition, 8, sign)
        joint = pick(draw, "; ", "\n    ")
        lines.append(f"{name}: {count}x {kind} {size} on ⌀{circle} length {LENGTH}{joint}{frame}")
    target = pick(draw, ISO_2021, ASME_2018)
    direct = target == ISO_2021 and draw(st.booleans())
    return "\n".join(lines), {"to": target.name, "direct_virtual_sizes": direct}


def _members(text, parts, rng):
    """Each pattern is turned and moved as a whole, and then each member on its own."""
    for part in range(parts):
        scale = rng.choice([0.3, 0.7, 1.3])
        for feature in resolve(parse(text)).features:
            if not feature.of_size:
                continue
            lower, upper = float(feature.limits.lower), float(feature.limits.upper)
            spread = 0 if feature.node.label else scale
            turn, shift = rng.normal(0, 0.002 * spread), rng.normal(0, 0.03 * spread, 2)
            for name, location in zip(feature.members, feature.locations, strict=True):
                x, y, _ = map(float, location)
                error = shift + rng.normal(0, 0.025 * scale, 2)
                centre = np.array([x - turn * y, y + turn * x]) + error
                yield f"P{part}", name, centre, rng.uniform(lower - 0.002, upper + 0.002)


def table(text, parts, seed):
    rng = np.random.default_rng(seed)
    rows = [
        (part, name, *centre, 0.0, size, *rng.normal(0, 0.0015, 2), 1.0)
        for part, name, centre, size in _members(text, parts, rng)
    ]
    return columns("part feature x y z size i j k", rows)


def cloud(text, parts, seed):
    """Bent cylinders, on which two-point size, envelope and extracted axis all differ."""
    rng = np.random.default_rng(seed)
    rows = [
        (f"P{part}", "A", x, y, 0.0) for part in range(parts) for x in (-50, 50) for y in (-50, 50)
    ]
    for part, name, centre, size in _members(text, parts, rng):
        rows += [(part, name, *point) for point in bent(centre, size, rng.uniform(0, 0.012))]
    return columns("part feature x y z", rows)


def bent(centre, size, bow):
    return [
        (centre[0] + bow * (z == 5) + size / 2 * np.cos(a), centre[1] + size / 2 * np.sin(a), z)
        for z in (0, 5, LENGTH)
        for a in np.arange(8) * np.pi / 4
    ]


def columns(names, rows):
    return dict(zip(names.split(), map(list, zip(*rows, strict=True)), strict=True))
