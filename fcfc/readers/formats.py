"""The one door for files. Formats are rows of one table, and only the reader needed is loaded."""

import os
import re
from collections.abc import Callable, Mapping
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from fcfc.errors import DataError, ReadError
from fcfc.readers.grids.file import ALONE, WORKBOOK_SUFFIXES, Beside, File, in_folder_of
from fcfc.readers.grids.text import read_bytes
from fcfc.readers.source import Source

if TYPE_CHECKING:
    from fcfc.measurements import Measurements
    from fcfc.readers.clouds import Cloud

_TABLES = (".csv", ".tsv", *WORKBOOK_SUFFIXES)


class Format(NamedTuple):
    """Readers are named as `module:function` within `fcfc.readers`, and are given a `File`."""

    name: str
    #: Bytes are matched at the file's start; text is sought in its first lines or rows.
    signature: bytes | str
    suffixes: tuple[str, ...] = ()  # a file so named must be of this format
    spec: str | None = None  # gives a `Source`
    measurements: str | None = None  # gives `Measurements`; also takes `units` and `features`
    records: str | None = None  # of a report, in place of both: gives an `Inspection`
    cloud: str | None = None  # of a scan: gives its points
    refusal: str | None = None
    test: str | None = None  # a closer look, where the signature does not decide


FORMATS = (
    Format(
        "STEP",
        rb"\s*(?:/\*.*?\*/\s*)*+ISO-10303-21\s*;",
        (".stp", ".step", ".p21"),
        spec="specs.step.reader:read_step",
    ),
    Format(
        "QIF",
        rb"\s*<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?QIFDocument)",
        (".qif",),
        spec="reports.qif.plan:read_plan",
        measurements="reports.qif.results:read_results",
    ),
    Format(
        "DXF",
        rb"AutoCAD Binary DXF|\s*+(?:999\s++[^\r\n]*+\s++)*+0 *+[\r\n]\s*+SECTION\s",
        (".dxf",),
        spec="specs.dxf.reader:read_dxf",
    ),
    Format(
        "DWG",
        rb"AC(?:10[0-9][0-9]|[12]\.[0-9]+)(?![ -~]{8})",
        (".dwg",),
        refusal="is a DWG drawing, which fcfc cannot read; export it as DXF "
        "(SAVEAS or DXFOUT in AutoCAD, or with the ODA File Converter)",
    ),
    Format(
        "PDF",
        rb"%PDF-",
        (".pdf",),
        refusal="is a PDF, which holds pictures of frames and not frames; "
        "export the drawing as DXF, or the model as STEP AP242 or QIF",
    ),
    Format("PLY", rb"ply\s+(?:format|comment)\s", (".ply",), cloud="clouds:read_ply"),
    Format("STL", rb"", (".stl",), cloud="clouds:read_stl", test="formats:_is_stl"),
    Format("gzip", rb"\x1f\x8b", refusal="is compressed; unpack it first"),
    Format(
        "Q-DAS",
        r"\A\s*K[0-9]{4}(?:/[0-9]+)? .*\n\s*K[0-9]{4}[/ ]",
        (".dfq", ".dfd", ".dfx"),
        records="reports.qdas:read_qdas",
    ),
    Format("Calypso", r"\Aplanid\t", records="reports.calypso:read_calypso"),
    Format(
        "PC-DMIS",
        r"^ *+AX ++(?=.*\bMEAS\b)[A-Z+-]++ ++[A-Z+-]|^ *+"
        r"(?:STATS COUNT *:|Active alignment changed)",
        records="reports.pcdmis_text:read_text",
    ),
    Format(
        "PC-DMIS",
        r"(?i)^(?=.*\bOUTTOL\b)(?=.*\bMEAS\b)(?=.*\bNOMINAL\b).*(?:尺寸|\bdimension\b)",
        records="reports.pcdmis_workbook:read_workbook",
    ),
    Format("MODUS", r"^(?=.*\bLO-TOL\b).*\bACTUAL\b", records="reports.modus:read_modus"),
    Format(
        "PolyWorks",
        r'(?i)^(?=.*\bMeas\b).*\bName"? *[,;\t] *"?Control\b',
        records="reports.polyworks:read_polyworks",
    ),
    Format(
        "CheckMate",
        r"(?i)^\W?Features\W+Specification\b.*Samples in tol",
        records="reports.checkmate:read_checkmate",
    ),
    Format(
        "fcfc workbook",
        r"(?s)\AFirst article inspection.*^part\tpart verdict\t",
        records="reports.fcfc_workbook:read_fcfc_workbook",
    ),
    Format(
        "inspection sheet",
        r"(?i)(?:^|[,;\t])\W{0,3}(?:\d+\W+)?(?:\w+ )?(?:req|spec|call|anford|tol|upper|max|u[st]l)",
        records="reports.sheet:read_sheet",
        test="reports.sheet:is_filled",
    ),
)


def format_of(file: File) -> Format | None:
    """None for a `.fcf` text, a characteristic list or a table of measurements."""
    suffix = file.path.suffix.lower()
    named = next((each for each in FORMATS if suffix in each.suffixes), None)
    for each in FORMATS:
        if isinstance(each.signature, bytes):
            found = bool(re.match(each.signature, file.start, re.S))
        elif named not in (None, each) or suffix == ".fcf":
            continue
        else:  # Q-DAS values alone need not begin with a key
            found = suffix == ".dfx" or bool(re.search(each.signature, file.head, re.M))
        if found and (not each.test or _reader(each.test)(file)):
            if each.refusal:
                raise ReadError(f"{file.name}: {each.refusal}")
            return each
    if not named:
        return None
    if file.is_workbook:
        what = "is a zip archive or a workbook"
    elif not file.start.strip():
        what = "is empty"
    else:
        what = "is cut short, or is not one" if named.cloud else "does not begin as one"
    raise ReadError(f"{file.name}: is named as a {named.name} file, but {what}")


def _is_stl(file: File) -> bool:
    """A binary one has no signature but that its count of facets accounts for its length."""
    facets = int.from_bytes(file.data[80:84], "little")
    text = re.match(rb"(?i)\s*solid\b[^\r\n]*\s+facet\s+normal\s", file.start)
    return bool(text or (facets and len(file.data) == 84 + 50 * facets))


def is_model(file: File) -> bool:
    return bool((found := format_of(file)) and found.name == "STEP")


def is_cloud(file: File) -> bool:
    """PLY, STL, or coordinates that name no feature."""
    if found := format_of(file):
        return bool(found.cloud)
    last = file.head.strip().splitlines()[-4:-1]
    bare = all(re.fullmatch(r"[-+0-9.,;eE\s]+|(?i:[\s,;]*nan)+\s*", line) for line in last)
    named = re.search(r"(?i)feature|element|name|label", file.head.partition("\n")[0])
    return file.path.suffix.lower() in (".xyz", ".asc") and bare and not named


def load_cloud(file: File) -> "Cloud":
    if (found := format_of(file)) and not found.cloud:
        raise DataError(f"{file.name}: is a {found.name} file, and a scan is PLY, STL or XYZ")
    return cast("Cloud", _reader((found and found.cloud) or "clouds:read_xyz")(file))


def _reader(name: str) -> Callable[..., Any]:
    found: Callable[..., Any] = resolve_name(f"fcfc.readers.{name}")
    return found


def read_spec(path: str | os.PathLike[str]) -> Source:
    return load_spec(read_bytes(path), os.fspath(path), in_folder_of(path))


def load_spec(data: bytes, name: str, beside: Beside = ALONE) -> Source:
    """A `.fcf` text as it is; or a model, drawing, list or report translated into one."""
    file = File(data, name, beside)
    found = format_of(file)
    source: Source
    if found and found.records:
        source = _reader("reports.neutral:as_spec")(file, _reader(found.records)(file))
    elif found and found.spec:
        source = _reader(found.spec)(file)
    elif found:
        raise ReadError(f"{file.name}: holds measurements, and no spec; give the spec first")
    elif file.is_workbook or file.path.suffix.lower() in _TABLES or _has_list_header(file):
        source = _reader("specs.lists.reader:read_list")(file)
    else:
        source = _plain_spec(file)
    return source


def _plain_spec(file: File) -> Source:
    text, remark = file.decoded.text, file.decoded.remark
    if file.path.suffix.lower() != ".fcf" and not _reader("specs.fcf_text:looks_like_fcf")(text):
        raise ReadError(
            f"{file.name}: is in no format that fcfc reads: not a .fcf text, a model, "
            "a drawing, a characteristic list or a report that it knows"
        )
    remarks = (remark,) if remark else ()
    return Source(file.name, text, remarks=remarks, encoding=file.decoded.encoding)


def read_measurements(
    path: str | os.PathLike[str],
    *,
    units: str | None = None,
    columns: Mapping[str, str] | None = None,
    features: Mapping[str, str] | None = None,
) -> "Measurements":
    data, name, beside = read_bytes(path), os.fspath(path), in_folder_of(path)
    return load_measurements(data, name, beside, units=units, columns=columns, features=features)


def load_measurements(
    data: bytes,
    name: str,
    beside: Beside = ALONE,
    *,
    units: str | None = None,
    columns: Mapping[str, str] | None = None,
    features: Mapping[str, str] | None = None,
) -> "Measurements":
    """A report, or a table of features, points or values. Mapped `columns` make it a table."""
    found = format_of(file := File(data, name, beside))
    if found and found.records and not columns:
        inspection = _reader(found.records)(file)
        read = _reader("reports.neutral:as_measurements")(file, inspection, units, features or {})
    elif found and found.measurements:
        read = _reader(found.measurements)(file, units, features)
    elif found and found.cloud:
        raise DataError(f"{file.name}: is a scan, which needs its part's STEP model: give --model")
    elif found and not found.records:
        what = f"is a {found.name} file, which is a spec and holds no measurements"
        raise DataError(f"{file.name}: {what}")
    else:
        table = _reader("measurements.table:read_table")
        read = table(file, units=units, columns=columns, features=features)
    return cast("Measurements", read)


def _has_list_header(file: File) -> bool:
    """Excel saves tab-separated text as `.txt`, and standard input has no name at all."""
    for line in file.decoded.text[:4096].splitlines()[:20]:
        cells = re.split(r"[\t,;]", line.replace('"', ""))
        plain = len(cells) > 1 and not re.search(r"^\s*#\s+\w|[:⌀±]|[0-9]\.[0-9]", line)
        if plain and _reader("specs.lists.layout:is_header")(cells):
            return True
    return False
