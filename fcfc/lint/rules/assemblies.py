"""Parts, mates and gaps."""

from fcfc.lint.registry import ERROR, Findings, problems, rule
from fcfc.model.resolved import Spec


@rule("part-unusable", ERROR, essential=True)
def part_unusable(spec: Spec) -> Findings:
    """Each part of an assembly is a spec in a file of its own, which has no error and no parts.

    Wrong: part base: "base.fcf"
           pin: shaft ⌀8 g6
    Right: part base: "base.fcf"
           part pin: "pin.fcf"
    """
    return problems(spec, "part-unusable")


@rule("mate-unclear", ERROR, essential=True)
def mate_unclear(spec: Spec) -> Findings:
    """A mate joins a feature or a member of one part to one of another.

    Two faces only close on each other, so they take neither `press` nor a bolt.

    Wrong: part base: "base.fcf"
           mate base.A cover.A
    Right: part base: "base.fcf"
           part cover: "cover.fcf"
           mate base.A cover.A
    """
    return problems(spec, "mate-unclear")


@rule("gap-unclear", ERROR, essential=True)
def gap_unclear(spec: Spec) -> Findings:
    """A gap lies between two features that exist, or is the sum of the chain below it.

    Wrong: gap play: 0 MIN
    Right: gap play: 0 MIN
               plus 30.3 ±0.1
               minus 3x 10 ±0.04
    """
    return problems(spec, "gap-unclear")
