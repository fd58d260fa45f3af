"""The frames and callouts of a DXF drawing: TOLERANCE entities, dimensions and typed text."""

import io
import logging
import re
from collections import Counter
from contextlib import suppress

from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.tagger import binary_tags_loader

from fcfc.errors import ReadError
from fcfc.readers.grids.file import File
from fcfc.readers.grids.text import decode
from fcfc.readers.source import Source
from fcfc.readers.specs import pasted, title_block
from fcfc.readers.specs.dxf.dimensions import write_dimension
from fcfc.readers.specs.dxf.entities import gather
from fcfc.readers.specs.dxf.texts import MAX_TEXT
from fcfc.readers.specs.listing import Listing, Names, inert, one_line, starts_frame
from fcfc.syntax.spellings import translate

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # what matters is in the Source

_BINARY = b"AutoCAD Binary DXF"
_DIMENSIONS = ("DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION")
_COUNTED = ("TOLERANCE", *_DIMENSIONS, "TEXT", "MULTILEADER", "MLEADER", "INSERT")
_UNITS = {1: "in", 4: "mm"}
_DATUM_SYMBOL = re.compile(r"-?\s*(([A-Z])\2?)\s*-?")
_HEIGHT = re.compile(r"Ⓟ?\s*([\d.,]*\d)\s*Ⓟ?")
_LIMITING = re.compile(
    r"(?i)\bWITHIN \d*[.,]\d|\b(FILLETS?|RADII|RADIUS|CHAMFERS?)\b.{0,60}(\bR ?\.?\d|\d ?[X×] ?\d)"
)
_ADVICE = re.compile(r"(?i)\b(SCALE|DRAWING|DIMENSIONS|INTERPRET|TOLERANC\w+)\b|:$")
_COMPOSITE = ("⌖", "⌓", "⌒")
_SYMBOL = re.compile(f"[{pasted.SYMBOLS}]")
_ONLY_IN_FRAMES = re.compile("[⏤⏥⌭⌓⌖⌯⌰]")


def read_dxf(file: File) -> Source:
    data, name = file.data, file.name
    listing = Listing(name)
    document = _load(data, name, listing)
    try:
        contents = gather(document, listing)
        units = _UNITS.get(document.units)
    except Exception as error:  # ezdxf raises many kinds on damaged entities
        raise ReadError(f"{name}: the DXF is damaged: {inert(str(error))}") from None
    tolerances, texts = contents.tolerances, contents.texts
    shown = ((dimension.text, origin) for dimension, origin in contents.dimensions)
    for text, origin in (*tolerances, *texts, *contents.hidden_texts, *shown):
        if len(text) > MAX_TEXT:
            raise ReadError(f"{name}, {origin}: holds more than {MAX_TEXT:,} characters")

    title_block.write_settings(listing, texts, units)
    names = Names()
    frames = sum(_tolerance(listing, names, *entity) for entity in tolerances)
    for text, origin in texts:
        frames += _text(listing, names, title_block.before_iso_22081(text), origin)
    for dimension, origin in contents.dimensions:
        frames += write_dimension(listing, _name(names, "dimension", origin), dimension, origin)
    for text, origin in contents.hidden_texts:
        lines = pasted.lines_of(text)
        if _has_frame(text, lines) or any(map(pasted.is_surely_size, lines)):
            listing.omit(origin, f"the text '{' '.join(lines)}', which is hidden")
    if not frames:
        listing.remark("The drawing holds no frames. One exploded into lines cannot be read.")
    return listing.source()


def _tags(data: bytes, name: str) -> list[bytes]:
    """A text DXF's lines, with whatever a text editor did to them undone."""
    if b"\0" in data[:64]:
        data = decode(data, name).text.encode()
    lines = data.removeprefix(b"\xef\xbb\xbf").splitlines()
    codes = (code.strip() for code in lines[::2])
    pairs = zip(codes, lines[1::2], strict=False)
    return [x for code, value in pairs for x in (code, value if code == b"3" else value.rstrip())]


def _load(data: bytes, name: str, listing: Listing) -> Drawing:
    """Lists whatever ezdxf threw away in repairing the drawing."""
    lines = [] if data.startswith(_BINARY) else _tags(data, name)
    if b"EOF" not in (lines[-8:] if lines else data[-64:]):
        raise ReadError(f"{name}: the DXF is cut short or has lost a line: it does not end in EOF")
    try:
        if not lines:
            return Drawing.load(binary_tags_loader(data))
        text = b"\n".join([*lines, b""])
        document, auditor = recover.read(io.BytesIO(text))
        tags = zip(lines[::2], lines[1::2], strict=True)
        held = Counter(value.decode("latin-1") for code, value in tags if code == b"0")
        if _lost(held, document).keys() & _DIMENSIONS:  # a repair drops one that has no picture
            with suppress(DXFError):
                document = Drawing.from_tags(recover.safe_tag_loader(io.BytesIO(text)))
        for kind, count in _lost(held, document).items():
            listing.omit("the drawing", f"{count} {kind} entities too damaged to read")
    except Exception as error:
        raise ReadError(f"{name}: the DXF is damaged: {inert(str(error))}") from None
    if auditor.errors:
        listing.remark(f"The DXF has faults, such as: {auditor.errors[0].message}")
    return document


def _lost(held: Counter[str], document: Drawing) -> Counter[str]:
    kept = Counter(entity.dxftype() for block in document.blocks for entity in block)
    return Counter({kind: held[kind] for kind in _COUNTED}) - kept


def _has_frame(text: str, lines: list[str]) -> bool:
    in_font = translate(one_line(text)).sources is not None
    return any(
        _ONLY_IN_FRAMES.search(line)
        or (_SYMBOL.search(line) and (in_font or "|" in line))
        or pasted.is_surely_frame(line)
        for line in lines
    )


def _text(listing: Listing, names: Names, text: str, origin: str) -> bool:
    """Tells whether the text holds a frame."""
    lines = pasted.lines_of(text)
    framed = _has_frame(text, lines)
    sizes = [line for line in lines if pasted.is_surely_size(line)]
    if framed or (sizes and all(map(pasted.reading, sizes))):
        pasted.write_callout(listing, _name(names, "text", origin), lines, origin)
    elif sizes or r"\Fgdt" in text:
        listing.omit(origin, f"the text '{' '.join(lines)}', which is no size or frame")
    elif notes := [line for line in lines if _is_requirement(line)]:
        listing.omit(origin, f"the note '{' '.join(notes)}'")
    return framed


def _is_requirement(line: str) -> bool:
    """Such as `BREAK ALL EDGES`. One word alone may be a title block's label."""
    if _LIMITING.search(line):
        return True
    if " " not in line or len(line) > 200 or title_block.is_general(line) or _ADVICE.search(line):
        return False
    feature = pasted.reading(line)
    return bool(feature and feature.demands)


def _tolerance(listing: Listing, names: Names, content: str, origin: str) -> bool:
    """Rows hold frames, a composite frame's lower row, a projected height or a datum letter."""
    frames: list[list[str]] = []
    has_datum_symbol = False
    for row in re.split(r"\^J|\\P|\n", content):
        cells = [cell.strip() for cell in one_line(translate(one_line(row)).text).split("|")]
        filled = [cell for cell in cells if cell]
        above = frames[-1] if frames and starts_frame(frames[-1][0]) else []
        if len(filled) == 1 and (letter := _DATUM_SYMBOL.fullmatch(filled[0])):
            listing.pass_over(origin, f"the symbol of datum feature {letter[1]}")
            has_datum_symbol = True
        elif len(cells) == 1 and (height := _HEIGHT.fullmatch(cells[0])) and _can_project(above):
            zone = above[1].replace("Ⓟ", "")
            above[1] = re.sub(r"(?=[ⓂⓁⓈ])|$", f" Ⓟ{height[1]} ", zone, count=1)
        elif filled and above and not cells[0]:
            above += [f"/ {filled[0]}", *filled[1:]]
        elif len(filled) > 1 and above[2:] and above[0] == filled[0] in _COMPOSITE:
            above += [f"/ {filled[1]}", *filled[2:]]
            listing.remark(
                f"{origin}: rows with the same symbol are read as AutoCAD draws them, "
                "as one composite frame."
            )
        elif filled:
            if above and above[0] == filled[0]:
                listing.remark(f"{origin}: two rows with the same symbol are read as two frames.")
            frames.append(filled)
    if frames or not has_datum_symbol:
        listing.statement(f"{_name(names, 'frame', origin)}:", origin)
        for cells in frames or [[]]:
            listing.frame(" | ".join(cells), origin, "" if cells else "the entity is empty")
    return bool(frames)


def _can_project(cells: list[str]) -> bool:
    return (
        len(cells) > 1
        and bool(re.search(r"\d", cells[1]))
        and not re.search(r"Ⓟ\s*[\d.]", cells[1])
    )


def _name(names: Names, stem: str, origin: str) -> str:
    return names.claim(f"{stem}_{origin.split()[1]}")
