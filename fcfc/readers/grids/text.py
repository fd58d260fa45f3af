"""Files to bytes, and bytes to text, in whatever encoding they were saved."""

import codecs
import os
import re

from attrs import frozen

from fcfc.errors import ReadError
from fcfc.readers import limits

# UTF-32 first: its little-endian mark begins with UTF-16's.
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_BOM = "\ufeff"
_SAMPLE = 65_536
_CONTROLS = re.compile(r"[\x00-\x08\x0e\x10-\x13\x15-\x19\x1c-\x1f]")  # Q-DAS uses 0F and 14
_NOT_TEXT = {
    b"%PDF-": "a PDF",
    b"PK\x03\x04": "a zip archive or an Office document",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office document",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
}


@frozen
class Decoded:
    text: str  # without a byte-order mark; line ends as they were
    encoding: str  # `text.encode(encoding)` gives the file's bytes
    remark: str | None = None  # set when a code page had to be inferred


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    name, limit = os.fspath(path), limits.FILE_BYTES
    if os.path.isdir(name):
        raise ReadError(f"{name}: is a directory, not a file")
    chunks: list[bytes] = []
    try:
        with open(name, "rb") as file:
            stated, size = os.fstat(file.fileno()).st_size, 0
            # A pipe states no size, so count while reading too.
            while max(stated, size) <= limit and (chunk := file.read(max(stated, _SAMPLE))):
                chunks.append(chunk)
                size += len(chunk)
    except FileNotFoundError:
        raise ReadError(f"{name}: no such file") from None
    except (OSError, ValueError) as error:
        raise ReadError(f"{name}: cannot be read: {getattr(error, 'strerror', error)}") from None
    if max(stated, size) > limit:
        raise ReadError(f"{name}: is larger than the limit of {limit / 1e6:,g} MB")
    return b"".join(chunks)


def decode(data: bytes, name: str) -> Decoded:
    for magic, kind in _NOT_TEXT.items():
        if data.startswith(magic):
            raise ReadError(f"{name}: is {kind}, not text")
    decoded = _unicode(data, name)
    if decoded is None:
        from fcfc.readers.grids.codepages import infer

        _refuse_binary(data[:_SAMPLE].decode("latin-1"), name)
        encoding = infer(data)
        if encoding is None:
            raise ReadError(f"{name}: is not text in an encoding that fcfc knows; save it as UTF-8")
        remark = f"{name}: not UTF-8, so read as {encoding}; save it as UTF-8 if names look wrong"
        decoded = Decoded(data.decode(encoding), encoding, remark)
    _refuse_binary(decoded.text, name)
    return decoded


def as_utf8(data: bytes, name: str) -> tuple[bytes, str | None]:
    """A text file in UTF-8, and any remark on its encoding. One that is so already is not copied,
    and keeps its byte-order mark."""
    is_ascii = data.isascii() and b"\0" not in data  # then its start shows whether it is text
    decoded = decode(data[:_SAMPLE] if is_ascii else data, name)
    is_utf8 = decoded.encoding in ("utf-8", "utf-8-sig")
    return data if is_utf8 else decoded.text.encode(), decoded.remark


def _unicode(data: bytes, name: str) -> Decoded | None:
    for codec in (*_WIDE, "utf-8"):
        if data.startswith(mark := _BOM.encode(codec)):
            return Decoded(_strictly(data[len(mark) :], codec, name), f"{codec}-sig")
    if b"\0" in data[:_SAMPLE]:
        for codec in _WIDE:
            sample = data[:_SAMPLE].decode(codec, "replace")
            if 2 * len(re.findall(r"[\t\n\r -~]", sample)) > len(sample):
                return Decoded(_strictly(data, codec, name), codec)
    try:
        return Decoded(data.decode(), "utf-8")
    except UnicodeDecodeError as error:
        # Read in a code page, the sound symbols of a damaged UTF-8 file would all turn to others.
        sample = data[:_SAMPLE].decode(errors="replace")
        latin = len(re.findall("[\xa0-\xff]", sample))
        if latin > sample.count("\ufffd") or re.search("[\u2010-\u25ff]", sample):
            _refuse_binary(sample, name)
            raise _damaged(error, data, "utf-8", name) from None
        return None


def _strictly(data: bytes, codec: str, name: str) -> str:
    try:
        return data.decode(codec)
    except UnicodeDecodeError as error:
        raise _damaged(error, data, codec, name) from None


def _damaged(error: UnicodeDecodeError, data: bytes, codec: str, name: str) -> ReadError:
    line = data[: error.start].decode(codec).count("\n") + 1
    return ReadError(
        f"{name}, line {line}: the file is {codec.upper()}, but byte 0x{data[error.start]:02X} "
        "here is not; it is cut short, or mixes two encodings"
    )


def _refuse_binary(text: str, name: str) -> None:
    sample = text[:_SAMPLE]
    if len(_CONTROLS.findall(sample)) > 1 + len(sample) / 50:
        raise ReadError(f"{name}: holds binary data, not text")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ReadError(f"{name}, line {line}: has a zero byte, so is damaged or binary, not text")


def _signed_codec(name: str) -> codecs.CodecInfo | None:
    """`utf-16-be-sig` and its kin: Python's own codecs write a mark only in native byte order."""
    base = name.replace("_", "-").removesuffix("-sig")
    if base not in _WIDE:
        return None

    class Encoder(codecs.IncrementalEncoder):
        mark = _BOM

        def encode(self, input: str, final: bool = False) -> bytes:
            marked, self.mark = self.mark + input, ""
            return marked.encode(base, self.errors)

    unmarking = codecs.lookup(base[:6])
    return codecs.CodecInfo(
        lambda text, errors="strict": (Encoder(errors).encode(text), len(text)),
        unmarking.decode,
        incrementalencoder=Encoder,
        incrementaldecoder=unmarking.incrementaldecoder,
        name=f"{base}-sig",
    )


codecs.register(_signed_codec)
