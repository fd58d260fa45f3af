"""What a conversion did, and what that means for the parts."""

from enum import StrEnum

from attrs import frozen


class Meaning(StrEnum):
    SAME = "same"  # every part gets the verdict that it had
    CHANGED = "changed"  # some part may get another; the reason says which
    NEEDS_DECISION = "needs-decision"  # the text does not say enough, or the target cannot say it


@frozen
class Change:
    """`before` and `after` are the whole line, without its comment. They may be equal: the same
    words can mean something else in another edition.
    """

    line: int  # in the text that was given
    before: str
    after: str
    meaning: Meaning
    reason: str
