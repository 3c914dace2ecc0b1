// Lays shapes out on a plane with D3, keeping areas true. Places far from the rest get insets.

const WIDTH = 600;
const TALLEST = 470;
const PADDING = 4;
const INSET = { width: 110, height: 80, most: 5 };

/** A shape lies apart if the gap to the others exceeds this part of their extent. */
const APART = 0.1;

/** The `width` and `height` of the map, and for each shape its SVG `path`, `centre` and `size`. */
export function outlines(given) {
  const inDegrees = given.every((shape) =>
    shape.coordinates.flat(Infinity).every((value) => Math.abs(value) <= 360),
  );
  const shapes = inDegrees ? given.map(clockwise) : given;
  const projectionOf = (group) =>
    inDegrees ? equalArea(collection(group)) : d3.geoIdentity().reflectY(true);
  const apart = outlying(shapes, projectionOf(shapes));
  const main = shapes.filter((shape) => !apart.includes(shape));
  const projection = projectionOf(main).fitWidth(WIDTH, collection(main));
  const natural = d3.geoPath(projection).bounds(collection(main))[1][1];
  const insets = apart.length > 0 ? INSET.height : 0;
  const height = Math.min(TALLEST - insets, natural || TALLEST);
  projection.fitExtent(box(0, 0, WIDTH, height), collection(main));
  const laid = shapes.map((shape) => {
    const slot = apart.indexOf(shape);
    const own =
      slot < 0
        ? projection
        : projectionOf([shape]).fitExtent(
            box(slot * INSET.width, height, INSET.width - 20, insets),
            shape,
          );
    const path = d3.geoPath(own).digits(1);
    return {
      path: path(shape) ?? "",
      centre: path.centroid(shape),
      size: Math.sqrt(path.area(shape)),
    };
  });
  return { width: WIDTH, height: height + insets, laid };
}

const collection = (geometries) => ({ type: "GeometryCollection", geometries });

const box = (x, y, width, height) => [
  [x + PADDING, y + PADDING],
  [x + width - PADDING, y + height - PADDING],
];

/** What does not fit on one side of the globe is shown as a map of the world. */
function equalArea(all) {
  const [[west], [east]] = d3.geoBounds(all);
  const [longitude, latitude] = d3.geoCentroid(all);
  return (east - west + 360) % 360 > 170 || east - west >= 360
    ? d3.geoEqualEarth()
    : d3.geoAzimuthalEqualArea().rotate([-longitude, -latitude]);
}

/** D3 takes a ring that runs the other way for all the rest of the globe. Files have both. */
function clockwise({ type, coordinates }) {
  const turned = (ring, i) =>
    d3.geoArea({ type: "Polygon", coordinates: [ring] }) > 2 * Math.PI === (i === 0)
      ? [...ring].reverse()
      : ring;
  const polygons = type === "Polygon" ? [coordinates] : coordinates;
  return {
    type: "MultiPolygon",
    coordinates: polygons.map((rings) => rings.filter((ring) => ring.length > 3).map(turned)),
  };
}

/** Grows the mainland from the middle outwards, and returns the few shapes that it never reaches. */
function outlying(shapes, projection) {
  const path = d3.geoPath(projection);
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
