"""What fcfc raises on bad input. The message names the place and the cause."""


class FcfcError(Exception):
    """Input that fcfc cannot work with."""


class ReadError(FcfcError):
    """A file that cannot be opened, decoded or understood."""


class DataError(ReadError):
    """Measurements that are malformed or do not fit the spec."""


class NotTabulated(FcfcError):
    """A standard's table has no value for what was asked."""
