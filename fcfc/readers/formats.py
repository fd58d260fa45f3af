"""The one door for files: tells a format by content, then by name, and loads only its reader."""

import os
import re
from collections.abc import Mapping
from pathlib import PurePath
from typing import TYPE_CHECKING

from fcfc.errors import DataError, ReadError
from fcfc.readers.source import Source
from fcfc.readers.text import decode, read_bytes

if TYPE_CHECKING:
    from fcfc.measurements import Measurements

_HEAD = 4096  # bytes that tell a format

#: How each format begins, once the marks and zero bytes of wide encodings are set aside.
_SIGNATURES = {
    "STEP": rb"\s*(?:/\*.*?\*/\s*)*+ISO-10303-21\s*;",
    "QIF": rb"\s*<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?QIFDocument)",
    "DXF": rb"AutoCAD Binary DXF|\s*+(?:999\s++[^\r\n]*+\s++)*+0 *+[\r\n]\s*+SECTION\s",
    "DWG": rb"AC(?:10[0-9][0-9]|[12]\.[0-9]+)(?![ -~]{8})",
    "PDF": rb"%PDF-",
    "workbook": rb"PK\x03\x04|\xd0\xcf\x11\xe0",
    "gzip": rb"\x1f\x8b",
}
_SUFFIXES = {
    **dict.fromkeys((".stp", ".step", ".p21"), "STEP"),
    **dict.fromkeys((".csv", ".tsv", ".xlsx", ".xlsm", ".xls"), "table"),
    **{".qif": "QIF", ".dxf": "DXF", ".dwg": "DWG", ".pdf": "PDF"},
}
_REFUSALS = {
    "DWG": "is a DWG drawing, which fcfc cannot read; export it as DXF "
    "(SAVEAS or DXFOUT in AutoCAD, or with the ODA File Converter)",
    "PDF": "is a PDF, which holds pictures of frames and not frames; "
    "export the drawing as DXF, or the model as STEP AP242 or QIF",
    "gzip": "is compressed; unpack it first",
}


def read_spec(path: str | os.PathLike[str]) -> Source:
    return load_spec(read_bytes(path), os.fspath(path))


def load_spec(data: bytes, name: str) -> Source:
    """A `.fcf` text as it is, or a model, drawing or characteristic list translated into one."""
    match _format(data, name):
        case "STEP":
            from fcfc.readers.step.reader import read_step

            return read_step(decode(data, name).text, name)
        case "QIF":
            from fcfc.readers.qif.plan import Plan

            return Plan(data, name).source
        case "DXF":
            from fcfc.readers.dxf import read_dxf

            return read_dxf(data, name)
        case None:
            decoded = decode(data, name)
            if not _has_list_header(decoded.text):
                remarks = (decoded.remark,) if decoded.remark else ()
                return Source(name, decoded.text, remarks=remarks, encoding=decoded.encoding)
    from fcfc.readers.callouts import read_callouts

    return read_callouts(data, name)


def read_measurements(
    path: str | os.PathLike[str],
    *,
    units: str | None = None,
    columns: Mapping[str, str] | None = None,
    features: Mapping[str, str] | None = None,
) -> "Measurements":
    data, name = read_bytes(path), os.fspath(path)
    return load_measurements(data, name, units=units, columns=columns, features=features)


def load_measurements(
    data: bytes,
    name: str,
    *,
    units: str | None = None,
    columns: Mapping[str, str] | None = None,
    features: Mapping[str, str] | None = None,
) -> "Measurements":
    """QIF results, or a table of features, points or values."""
    match _format(data, name):
        case "QIF":
            from fcfc.readers.qif.results import read_results

            return read_results(data, name, units, features)
        case "STEP" | "DXF" as kind:
            raise DataError(f"{name}: is a {kind} file, which is a spec and holds no measurements")
    from fcfc.readers.table import read_table

    return read_table(data, name, units=units, columns=columns, features=features)


def _format(data: bytes, name: str) -> str | None:
    head = re.sub(rb"\A(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)", b"", data[:_HEAD].replace(b"\0", b""))
    kind = next((k for k, start in _SIGNATURES.items() if re.match(start, head, re.S)), None)
    claimed = _SUFFIXES.get(PurePath(name).suffix.lower())
    if kind in _REFUSALS:
        raise ReadError(f"{name}: {_REFUSALS[kind]}")
    if claimed not in (None, "table") and kind in (None, "workbook"):
        what = "is empty" if not head.strip() else "does not begin as one"
        what = "is a zip archive or a workbook" if kind else what
        raise ReadError(f"{name}: is named as a {claimed} file, but {what}")
    return kind or claimed


def _has_list_header(text: str) -> bool:
    """Excel saves tab-separated text as `.txt`, and standard input has no name at all."""
    for line in text[:_HEAD].splitlines()[:20]:
        cells = re.split(r"[\t,;]", line.replace('"', ""))
        if len(cells) > 1 and not re.search(r"^\s*#\s+\w|[:⌀±]|[0-9]\.[0-9]", line):
            from fcfc.readers.callouts import is_header

            if is_header(cells):
                return True
    return False
