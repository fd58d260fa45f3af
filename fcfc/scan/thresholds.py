"""Every number by which a scan is sorted, with its unit and its reason. Lengths are in mm."""

# ------------------------------------------------------------------------------------- limits

FACES = 5_000  # of a model. Each is meshed and fitted by itself
FEWEST_POINTS = 200  # fewer show no shape to register
MOST_POSES = 64  # that fit alike. Each is labelled and judged in full

# ---------------------------------------------------------------------------------- the model

CHORD = 2e-4  # share of the diagonal. The mesh, which only finds faces, keeps this near them,
CHORD_ANGLE = 0.4  # radians. and turns this much at most from one triangle to the next
SLIVER = 2e-3  # share of the diagonal. A face with less area than its square may lack a mesh
TILES = 4_000  # about how many patches of colour show the deviation in a report
SAME_PLACE = 0.02  # mm. A spec gives a face's place to about this,
SAME_DIRECTION = 2e-3  # radians. and its direction to this
THREAD = 0.25  # share of its diameter. A thread is modelled at its major or its minor one

# ------------------------------------------------------------------------------- registration

REACH = 0.012  # share of the diagonal. A point this near a face may be on it, however it lies,
MOST_REACH = 3.0  # mm. but not beyond this,
ZONES = 1.5  # times the spec's widest zone. unless that asks for more
THINNED = 100_000  # points. A larger cloud is registered by this many
NEIGHBOURS = 12  # points. They give a point its normal
FLAT = 0.15  # thickness over width. Neighbours that are flatter lie on one surface
SPARSE = 3.0  # times the usual distance to the neighbours. Further ones bear nothing out
LEAST_SHARE = 0.2  # of the points on any surface. With fewer on the model it is another part,
LEAST_INSIDE = 0.75  # and so with fewer of those inside the model's box,
MOST_BURIED = 0.08  # or with more than this share of as many deep in its material,
MOSTLY = 0.5  # or if neither this share of the points fits, nor of the model is touched,
LEAST_SPAN = 0.3  # share of the diagonal. or if those that fit span less
TELLING = 8  # points. A pose that leaves this many more off the model is ruled out

# ---------------------------------------------------------------------------------- partition

BAND = 0.5  # times the points' spacing. A scanner rounds an edge over about this width,
BANDS = (0.002, 0.006)  # shares of the diagonal. kept within these,
WIDEST_BAND = 1.0  # mm. and never more than this
NARROW = 0.25  # share of a face's width. A thin wall keeps its middle, down to a third of the band
LEAST_NOISE = 2e-4  # mm. Files are rounded to about this
STANDS_OUT = 3.0  # standard deviations of the noise. A point further out must be borne out
AROUND = 8  # points. The neighbours that are asked to bear a point out,
AGREE = 3  # points. of which this many must
GAP = 2.0  # times the points' spacing. A place with no point this near was not seen
HARDLY_SEEN = 0.25  # share of a face. With less seen, its points are not used at all
WELL_SEEN = 0.6  # share of a face. With less seen, it can fail but cannot pass
PATCH = 8  # points. This many that agree, where the model has no face, are reported
