"""What is on a drawing: the entities of its layouts, and of the blocks that they insert."""

from collections import defaultdict
from collections.abc import Iterator
from enum import IntEnum

from attrs import define, field
from ezdxf.document import Drawing
from ezdxf.entities.attrib import BaseAttrib
from ezdxf.entities.dimension import Dimension
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.insert import Insert
from ezdxf.entities.mleader import MultiLeader
from ezdxf.layouts.blocklayout import BlockLayout

from fcfc.readers.ledger import Entry, Ledger
from fcfc.readers.specs.dxf.dimensions import Shown, shown_by
from fcfc.readers.specs.dxf.texts import decoded, plain_text
from fcfc.readers.specs.listing import Listing

#: Geometry and decoration, which hold no words.
_HARMLESS = frozenset(
    """3DFACE 3DSOLID ARC BODY CIRCLE ELLIPSE EXTRUDEDSURFACE HATCH HELIX IMAGE LEADER LIGHT LINE
    LOFTEDSURFACE LWPOLYLINE MESH MLINE MPOLYGON PLANESURFACE POINT POLYLINE RAY REGION
    REVOLVEDSURFACE SEQEND SHAPE SOLID SPLINE SURFACE SWEPTSURFACE TRACE VERTEX VIEWPORT WIPEOUT
    XLINE""".split()  # noqa: SIM905
)


class _State(IntEnum):
    """Of an entity. An insert that is off hides its block's layer 0; a frozen one hides it all."""

    FROZEN = 0  # or invisible
    OFF = 1
    ON = 2


@define
class Contents:
    """Each with its origin."""

    tolerances: list[tuple[str, str]] = field(factory=list)
    texts: list[tuple[str, str]] = field(factory=list)
    dimensions: list[tuple[Shown, str]] = field(factory=list)
    hidden_texts: list[tuple[str, str]] = field(factory=list)


def gather(document: Drawing, listing: Listing) -> Contents:
    contents, ledger, entries = Contents(), Ledger[int](_HARMLESS), list[Entry[int]]()
    layouts = {layout.block_record_name.lower(): layout.name for layout in document.layouts}
    drawn = _drawn(document, list(layouts))
    for block in document.blocks:
        layout = layouts.get(block.name.lower())
        where = f" in layout {layout}" if layout else f" in block {block.name}"
        where = "" if block.block_record.is_modelspace else where
        if block.name.lower() not in drawn:
            if any(entity.dxftype() == "TOLERANCE" for entity in block):
                listing.pass_over(f"block {block.name}", "its frames, as it is never inserted")
            continue
        if block.block_record.is_xref:
            listing.omit(f"block {block.name}", "another drawing that this one shows; bind it")
        for entity, state in _entities(block, drawn[block.name.lower()]):
            origin = f"handle {entity.dxf.handle}{where}"
            entries.append(Entry(len(entries), entity.dxftype(), str(entity.dxf.handle)))
            if _take(entity, origin, state < _State.ON, contents, listing, document):
                ledger.use(entries[-1].key)
    handles = defaultdict(list)
    for entry in ledger.unread(entries):
        handles[entry.name].append(entry.said)
    for name, each in handles.items():
        listing.omit(f"handle {' '.join(each[:30])}", f"{len(each)} {name}, which is not read")
    return contents


def _take(
    entity: DXFEntity,
    origin: str,
    hidden: bool,
    contents: Contents,
    listing: Listing,
    document: Drawing,
) -> bool:
    """Tells whether the entity is of a kind that is read."""
    kind = entity.dxftype()
    if kind == "TOLERANCE" or isinstance(entity, Dimension):
        if hidden:
            listing.omit(origin, f"a {kind} that is invisible, or whose layer is off or frozen")
        elif isinstance(entity, Dimension):
            contents.dimensions.append((shown_by(entity, document.units), origin))
        else:
            contents.tolerances.append((decoded(entity.dxf.get("content", "")), origin))
    elif (text := plain_text(entity)) is None:
        return any(name in document.blocks for name in _inserted(entity, document))
    elif text:
        (contents.hidden_texts if hidden else contents.texts).append((text, origin))
    return True


def _state(entity: DXFEntity, inherited: _State) -> _State:
    """`inherited` is that of the insert that shows it, for whose layer its layer 0 stands."""
    unseen = entity.dxf.invisible or (isinstance(entity, BaseAttrib) and entity.is_invisible)
    if unseen or inherited is _State.FROZEN:
        return _State.FROZEN
    if entity.dxf.layer == "0":
        return inherited
    if not (entity.doc and entity.dxf.layer in entity.doc.layers):
        return _State.ON
    layer = entity.doc.layers.get(entity.dxf.layer)
    return _State.FROZEN if layer.is_frozen() else _State.OFF if layer.is_off() else _State.ON


def _entities(block: BlockLayout, inherited: _State) -> Iterator[tuple[DXFEntity, _State]]:
    for entity in block:
        # A kind that ezdxf does not know has no layer.
        state = _state(entity, inherited) if isinstance(entity, DXFGraphic) else inherited
        yield entity, state
        if isinstance(entity, Insert):
            yield from ((attribute, _state(attribute, state)) for attribute in entity.attribs)


def _drawn(document: Drawing, names: list[str]) -> dict[str, _State]:
    """These blocks, and those that they insert at any depth, each as it shows best."""
    found = dict.fromkeys(names, _State.ON)
    for name in names:
        block = document.blocks.get(name)
        for entity, state in () if block is None else _entities(block, found[name]):
            for inner in map(str.lower, _inserted(entity, document)):
                if inner not in found or state > found[inner]:
                    found[inner] = state
                    names.append(inner)
    return found


def _inserted(entity: DXFEntity, document: Drawing) -> Iterator[str]:
    if isinstance(entity, Insert):
        yield entity.dxf.get("name", "")
    elif entity.dxftype() == "ACAD_TABLE" and entity.dxf.is_supported("geometry"):
        yield entity.dxf.get("geometry", "")
    elif isinstance(entity, MultiLeader) and entity.context.block:
        record = document.entitydb.get(entity.context.block.block_record_handle or "")
        yield record.dxf.name if record else ""
