"""What is on a drawing: the entities of its layouts, and of the blocks that they insert."""

from collections import defaultdict
from collections.abc import Iterator

from attrs import define, field
from ezdxf.document import Drawing
from ezdxf.entities.dimension import Dimension
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.insert import Insert
from ezdxf.entities.mleader import MultiLeader
from ezdxf.layouts.blocklayout import BlockLayout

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


@define
class Contents:
    """Each with its origin."""

    tolerances: list[tuple[str, str]] = field(factory=list)
    texts: list[tuple[str, str]] = field(factory=list)
    dimensions: list[tuple[Shown, str]] = field(factory=list)
    hidden_texts: list[tuple[str, str]] = field(factory=list)


def gather(document: Drawing, listing: Listing) -> Contents:
    contents, unread = Contents(), defaultdict(list)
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
        for entity in _entities(block):
            origin = f"handle {entity.dxf.handle}{where}"
            if not _take(entity, origin, contents, listing, document):
                unread[entity.dxftype()].append(str(entity.dxf.handle))
    for kind, handles in unread.items():
        if kind not in _HARMLESS:
            what = f"{len(handles)} {kind}, which is not read"
            listing.omit(f"handle {' '.join(handles[:30])}", what)
    return contents


def _take(
    entity: DXFEntity, origin: str, contents: Contents, listing: Listing, document: Drawing
) -> bool:
    """Tells whether the entity is of a kind that is read."""
    kind = entity.dxftype()
    if kind == "TOLERANCE" or isinstance(entity, Dimension):
        if _is_hidden(entity, document):
            listing.omit(origin, f"a {kind} that is invisible, or whose layer is off or frozen")
        elif isinstance(entity, Dimension):
            contents.dimensions.append((shown_by(entity, document.units), origin))
        else:
            contents.tolerances.append((decoded(entity.dxf.get("content", "")), origin))
    elif (text := plain_text(entity)) is None:
        return any(name in document.blocks for name in _inserted(entity, document))
    elif text:
        hidden = _is_hidden(entity, document)
        (contents.hidden_texts if hidden else contents.texts).append((text, origin))
    return True


def _is_hidden(entity: DXFEntity, document: Drawing) -> bool:
    name = entity.dxf.layer  # in a block, layer 0 stands for the layer of the insert
    layer = document.layers.get(name) if name != "0" and name in document.layers else None
    return bool(entity.dxf.invisible or (layer and (layer.is_off() or layer.is_frozen())))


def _entities(block: BlockLayout) -> Iterator[DXFEntity]:
    for entity in block:
        yield entity
        if isinstance(entity, Insert):
            yield from entity.attribs


def _drawn(document: Drawing, names: list[str]) -> set[str]:
    """These blocks, and those that they insert at any depth."""
    found = set(names)
    for name in names:
        for entity in document.blocks.get(name) or ():
            new = {each.lower() for each in _inserted(entity, document)} - found
            found |= new
            names += new
    return found


def _inserted(entity: DXFEntity, document: Drawing) -> Iterator[str]:
    if isinstance(entity, Insert):
        yield entity.dxf.get("name", "")
    elif entity.dxftype() == "ACAD_TABLE" and entity.dxf.is_supported("geometry"):
        yield entity.dxf.get("geometry", "")
    elif isinstance(entity, MultiLeader) and entity.context.block:
        record = document.entitydb.get(entity.context.block.block_record_handle or "")
        yield record.dxf.name if record else ""
