// Lays shapes out on a plane with D3, keeping areas true. Places far from the rest get insets.

const WIDTH = 600;
const TALLEST = 470;
const PADDING = 4;
const INSET = { width: 110, height: 80, most: 5 };

const WIDEST_RADIANS = 1.2;

/** A shape lies apart if the gap to the others exceeds this part of their extent. */
const APART = 0.1;

/** The `width` and `height` of the map, and for each shape its SVG `path`, `centre` and `size`. */
export function outlines(given) {
  const shapes = given.map(({ type, coordinates }) =>
    type === "Polygon" ? [coordinates] : coordinates,
  );
  const flat = flatten(shapes);
  const apart = outlying(flat);
  const main = collection(flat.filter((shape) => !apart.includes(shape)));
  const [[left, top], [right, bottom]] = d3.geoPath().bounds(main);
  const insets = apart.length > 0 ? INSET.height : 0;
  const height = Math.min(TALLEST - insets, (WIDTH * (bottom - top)) / (right - left) || TALLEST);
  const fitted = d3.geoIdentity().fitExtent(box(0, 0, WIDTH, height), main);
  const laid = flat.map((shape, i) => {
    const slot = apart.indexOf(shape);
    const own = slot < 0 ? shape : flatten([shapes[i]])[0];
    const frame = box(slot * INSET.width, height, INSET.width - 20, insets);
    const path = d3.geoPath(slot < 0 ? fitted : d3.geoIdentity().fitExtent(frame, own)).digits(1);
    return { path: path(own) ?? "", centre: path.centroid(own), size: Math.sqrt(path.area(own)) };
  });
  return { width: WIDTH, height: height + insets, laid };
}

const collection = (geometries) => ({ type: "GeometryCollection", geometries });

const box = (x, y, width, height) => [
  [x + PADDING, y + PADDING],
  [x + width - PADDING, y + height - PADDING],
];

/**
 * Projects point by point. That is several times faster than D3's clipping on the sphere, and does
 * not care which way round a file's rings run.
 */
function flatten(shapes) {
  const project = projectionFor(shapes.flatMap((polygons) => polygons[0]?.[0]?.slice(0, 1) ?? []));
  return shapes.map((polygons) => ({
    type: "MultiPolygon",
    coordinates: polygons.map((rings) => rings.map((ring) => ring.map((point) => project(point)))),
  }));
}

/** Points that are no degrees are flat already. Those all round the globe get a map of the world. */
function projectionFor(points) {
  if (points.some(([x, y]) => Math.abs(x) > 360 || Math.abs(y) > 90)) {
    return d3.geoIdentity().reflectY(true);
  }
  const centre = d3.geoCentroid({ type: "MultiPoint", coordinates: points });
  const spread = d3.quantile(points, 0.9, (point) => d3.geoDistance(point, centre));
  return spread > WIDEST_RADIANS
    ? d3.geoEqualEarth()
    : d3.geoAzimuthalEqualArea().rotate(centre.map((degrees) => -degrees));
}

/** Grows the mainland from the middle outwards, and returns the few shapes that it never reaches. */
function outlying(shapes) {
  const path = d3.geoPath();
  const boxes = shapes.map((shape) => ({ shape, bounds: path.bounds(shape) }));
  const middle = [0, 1].map((axis) =>
    d3.median(boxes, ({ bounds }) => (bounds[0][axis] + bounds[1][axis]) / 2),
  );
  const gap = (a, b) =>
    Math.hypot(
      ...[0, 1].map((axis) => Math.max(0, a[0][axis] - b[1][axis], b[0][axis] - a[1][axis])),
    );
  let land = [middle, middle];
  const near = d3.sort(boxes, ({ bounds }) => gap(bounds, land));
  const apart = near.filter(({ bounds }, i) => {
    const extent = Math.max(land[1][0] - land[0][0], land[1][1] - land[0][1]);
    if (i > 0.75 * near.length && gap(bounds, land) > APART * extent) {
      return true;
    }
    land = [Math.min, Math.max].map((end, k) =>
      land[k].map((value, axis) => end(value, bounds[k][axis])),
    );
    return false;
  });
  return apart.length > INSET.most ? [] : apart.map(({ shape }) => shape);
}
