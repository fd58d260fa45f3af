"""What each part, mate and gap means."""

from collections.abc import Iterator

from fcfc.explain.explanation import ExplainedStatement, Paragraph
from fcfc.explain.words import length_range, length_unit, sentences
from fcfc.model.assemble import Opened, assemble, mate_name
from fcfc.model.assembly import Assembly, Gap, Link, Mate, Part
from fcfc.model.resolved import Shape, Spec
from fcfc.syntax import tree
from fcfc.syntax.printer import Style, print_point, statement_lines
from fcfc.syntax.wording import counted


def explain_assembly(spec: Spec, assembly: Assembly | None) -> Iterator[ExplainedStatement]:
    """Without the assembly, only what the text itself shows is said."""
    assembly = assembly or assemble(Opened(spec, "", ""), {})[0]
    parts, mates = {p.line: p for p in assembly.parts}, {m.line: m for m in assembly.mates}
    gaps = {gap.line: gap for gap in assembly.gaps}
    for node in spec.tree.assembly:
        line = node.span.line
        if isinstance(node, tree.Part):
            kind, name, said = "part", node.name, [("Part", _part(node, parts.get(line)))]
        elif isinstance(node, tree.Mate):
            kind, name, said = "mate", mate_name(node), [("Mate", _mate(node, mates.get(line)))]
        elif isinstance(node, tree.Gap):
            links = gaps[line].chain if line in gaps else ()
            kind, name, said = "gap", node.name, [("Gap", _gap(node, gaps.get(line), spec))]
            said += [("Plus" if each.sign > 0 else "Minus", _link(each, spec)) for each in links]
        else:
            continue
        ((_, heading),) = statement_lines(node, Style.SYMBOLS)
        paragraphs = tuple(Paragraph(topic, sentences(text)) for topic, text in said)
        yield ExplainedStatement(kind, name, line, heading, paragraphs)


def _part(node: tree.Part, part: Part | None) -> Iterator[str]:
    yield f"any part that `check` would pass by {node.file}"
    if part:
        yield f"that spec is read by {part.spec.edition.name}, in {length_unit(part.spec.units)}"
    if turns := [f"{turn.angle.text.rstrip('°')}° about {turn.axis}" for turn in node.turns]:
        yield f"it is turned {', then '.join(turns)}: right-handed, on the assembly's axes"
    place = print_point(node.at) if node.at else "the assembly's origin"
    yield f"nominally its origin lies at {place}; its mates decide where it really sits"


def _mate(node: tree.Mate, mate: Mate | None) -> Iterator[str]:
    both = " and ".join(f"`{end.name}`" for end in node.ends)
    features = [end.feature for end in mate.ends] if mate else []
    if features and all(feature.shape is Shape.PLANE for feature in features):
        yield f"the faces {both} close on each other, as far as the mates above allow"
        return
    if node.bolt:
        yield f"a loose bolt of ⌀{node.bolt.text} goes through {both}, wherever it suits both"
    elif sum(bool(feature.node.thread) for feature in features) == 1:
        yield f"a screw joins {both}: it has its nominal major diameter, and its thread's axis"
    else:
        yield f"the features {both} {'are pressed' if node.press else 'go'} together"
    if mate and any(end.member is None and end.feature.count > 1 for end in mate.ends):
        yield "members pair up by their nominal places"
    if node.press:
        yield "it passes if no conforming parts leave any clearance"
    elif features or node.bolt:
        yield "it passes if all conforming parts fit, placed as well as the mates above allow"
        yield "the clearance that is left is play"


def _gap(node: tree.Gap, gap: Gap | None, spec: Spec) -> Iterator[str]:
    if node.ends:
        first, second = (end.name for end in node.ends)
        yield f"the distance between the surfaces of `{first}` and `{second}`"
    else:
        yield f"the sum of {counted(len(gap.chain) if gap else 0, 'line')}"
    if node.limits is None:
        yield "it has no limits, so it fails only if nothing bounds it"
    else:
        limits = length_range(gap.lower, gap.upper, spec) if gap else "within its limits"
        form = ", with all the form error and play that are allowed" * bool(node.ends)
        yield f"it must be {limits} in the worst case{form}"
    yield "`fcfc stack` works it out" + ", and `check` passes over it" * bool(spec.features)


def _link(link: Link, spec: Spec) -> Iterator[str]:
    several = f", {link.count} times, each varying by itself" * (link.count > 1)
    written = link.text.partition(" ")[2]
    yield f"the length `{written}` is {length_range(link.lower, link.upper, spec)}{several}"
