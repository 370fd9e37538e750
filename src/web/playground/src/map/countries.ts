import type { Feature, MultiPolygon, Polygon, Position } from 'geojson';
import type { GeometryCollection, Topology } from 'topojson-specification';
import atlasUrl from 'world-atlas/countries-50m.json?url';

export type Country = Feature<MultiPolygon, { name: string }>;

let loading: Promise<Country[]> | undefined;

/** Natural Earth's 1:50m outlines, fetched once. */
export const loadCountries = () => (loading ??= load());

async function load(): Promise<Country[]> {
  const [{ feature }, response] = await Promise.all([import('topojson-client'), fetch(atlasUrl)]);
  if (!response.ok) throw new Error(`The map's outlines could not be loaded: the server answered ${response.status}.`);
  const atlas = (await response.json()) as Topology<{ countries: GeometryCollection<{ name: string }> }>;
  return feature(atlas, atlas.objects.countries).features.map((country) => {
    const shape = country.geometry as Polygon | MultiPolygon;
    const polygons = shape.type === 'Polygon' ? [shape.coordinates] : shape.coordinates;
    return { ...country, geometry: { type: 'MultiPolygon', coordinates: polygons.map(flatten) } };
  });
}

/** The atlas is drawn on a sphere, where a ring may cross the 180th meridian or circle a pole. A filter's edges are straight. */
function flatten(polygon: Position[][]): Position[][] {
  const rings = polygon.map(unwrap);
  const polar = rings.findLast((ring) => Math.abs(ring[0]![0] - ring.at(-1)![0]) > 180);
  return polar ? [[...polar, [polar.at(-1)![0], -90], [polar[0]![0], -90], polar[0]!]] : rings;
}

function unwrap(ring: Position[]): [number, number][] {
  let last = ring[0]?.[0] ?? 0;
  const joined = ring.map(([longitude = 0, latitude = 0]) => {
    last = longitude + 360 * Math.round((last - longitude) / 360);
    return [last, latitude] as const;
  });
  const turns = Math.round(joined.reduce((sum, [longitude]) => sum + longitude, 0) / joined.length / 360);
  return joined.map(([longitude, latitude]) => [round(longitude - 360 * turns), round(latitude)]);
}

export const round = (degrees: number) => Math.round(degrees * 1e4) / 1e4;
