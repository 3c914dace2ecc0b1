// The geography: which region lies in which, and what each is called.

/** It answers for any id. A region that it lacks goes by its id, and has no relatives. */
export function placesOf(list) {
  const byId = new Map(list.map((place) => [place.id, { ...place, children: [] }]));
  byId.forEach((place) => byId.get(place.parent)?.children.push(place.id));
  const ancestors = (id) => {
    const parent = byId.get(id)?.parent;
    return parent === undefined ? [] : [...ancestors(parent), parent];
  };
  const children = (id) => byId.get(id)?.children ?? [];
  const shape = (id) => byId.get(id)?.shape;

  /** These regions, with each one that has no shape replaced by those inside it. */
  const drawable = (ids) => ids.flatMap((id) => (shape(id) ? [id] : drawable(children(id))));

  return {
    isEmpty: list.length === 0,
    ancestors,
    children,
    shape,
    drawable,
    name: (id) => byId.get(id)?.name ?? id,

    /** A row of the table, with what is known of its place. */
    locate(row) {
      const { name = row.region, parent, population } = byId.get(row.region) ?? {};
      return { ...row, name, parent, population };
    },
  };
}
