"""The way in: a cloud and a model to measurements. The heavy libraries are loaded only on use."""

from collections.abc import Callable
from importlib.util import find_spec

from attrs import evolve

from fcfc.check.checker import Checker
from fcfc.errors import DataError, FcfcError, ReadError
from fcfc.measurements import MILLIMETRES, Measurements, Withheld
from fcfc.model.resolved import Shape
from fcfc.readers.formats import is_model, load_cloud, load_spec
from fcfc.readers.grids.file import File
from fcfc.readers.measurements.vocabulary import require_unit
from fcfc.readers.source import Source
from fcfc.scan import thresholds

_LIBRARIES = ("OCP", "trimesh")
_STEPS = 10  # of progress: the model, the cloud, registration and partition take about 2, 1, 3, 4


def load_scan(
    cloud: File,
    model: File,
    checker: Checker,
    *,
    units: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    pmi: Source | None = None,
) -> Measurements:
    """The cloud's points, labelled for the checker's spec. `pmi` saves reading the model twice."""
    if not all(map(find_spec, _LIBRARIES)):
        raise FcfcError(
            'scans need the extra `scan`: pip install "fcfc[scan]", '
            'or in fcfc\'s own folder pip install ".[scan]"'
        )
    if not is_model(model):
        raise ReadError(f"{model.name}: is not a STEP file, which a scan's model must be")
    tell, spec = progress or (lambda done, total: None), checker.spec
    points, stated = load_cloud(cloud)
    unit = stated or (require_unit(units, "--units") if units else spec.units)
    if len(points) < thresholds.FEWEST_POINTS:
        need = f"a scan needs at least {thresholds.FEWEST_POINTS}"
        raise DataError(f"{cloud.name}: has {len(points)} points that differ, and {need}")
    points *= MILLIMETRES[unit]
    tell(1, _STEPS)

    from fcfc.scan.kernel import read_solid
    from fcfc.scan.labelling import Labeller
    from fcfc.scan.matching import Matcher, Unmatched
    from fcfc.scan.partition import Partition
    from fcfc.scan.registration import register

    solid, part = read_solid(model), cloud.path.stem
    members = [member for member in checker.members if member.shape is not Shape.DIMENSION]
    matcher, faces, withheld = Matcher(solid, members, (pmi or _pmi(model)).faces), {}, []
    for member in members:
        try:
            faces[member] = matcher.faces(member)
        except Unmatched as error:
            withheld.append(Withheld(str(error), part, member.name, as_datum=True))
    if not faces:
        example = f"; {withheld[0].why}" if withheld else ""
        raise DataError(f"{model.name}: has none of the spec's features{example}")
    tell(3, _STEPS)

    widest = max((float(frame.tolerance or 0) for frame in spec.frames), default=0)
    reach = min(thresholds.REACH * solid.diagonal, thresholds.MOST_REACH)
    zones = thresholds.ZONES * widest * MILLIMETRES[spec.units]
    reach = min(max(reach, zones), 3 * reach)
    poses, spacing = register(solid, points, unit, reach, cloud.name)
    if len(poses) > thresholds.MOST_POSES:
        why = f"the scan fits the model in over {thresholds.MOST_POSES} poses, too many to try"
        withheld += [Withheld(why, part, member.name, may_fail=True) for member in faces]
        del poses[1:]
    labeller, labelled = Labeller(faces, part, cloud.name, spec.units), []
    for done, pose in enumerate(poses):
        tell(6 * len(poses) + 4 * done, _STEPS * len(poses))
        partition = Partition(solid, pose.carry_cloud(points), spacing, reach)
        labelled.append(labeller.measurements(partition) + Measurements(withheld=tuple(withheld)))
    best, *rivals = labelled
    if not all(each.scans[0].used for each in labelled):
        raise DataError(f"{cloud.name}: fits the model in a pose that shows no feature of the spec")
    others = tuple(evolve(rival, scans=()) for rival in rivals)
    return evolve(best, scans=(evolve(best.scans[0], rivals=others),))


def _pmi(model: File) -> Source:
    """The model's own, which says what faces a `surface` is; a model need not have any."""
    try:
        if b"_TOLERANCE" in model.data:
            return load_spec(model.data, model.name)
    except ReadError:
        pass
    return Source(model.name, "")
