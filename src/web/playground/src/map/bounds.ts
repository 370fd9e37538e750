import type { BoundingBox } from '@gridapi/client';
import type { MultiPolygon } from 'geojson';
import type { MapLibreMap } from 'maplibre-gl';

const mercatorEdge = 85;

/** The box around any GeoJSON. An area in a projected `crs` has none, since only the database can convert it. */
export function boundsOf(shape: object): BoundingBox | null {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  function visit(part: unknown): void {
    if (typeof part !== 'object' || part === null) return;
    if (!Array.isArray(part)) {
      const { coordinates, geometry, geometries, features } = part as Record<string, unknown>;
      return visit(coordinates ?? geometry ?? geometries ?? features);
    }

    const [longitude, latitude] = part as unknown[];
    if (typeof longitude !== 'number' || typeof latitude !== 'number') return part.forEach(visit);
    [west, east] = [Math.min(west, longitude), Math.max(east, longitude)];
    [south, north] = [Math.min(south, latitude), Math.max(north, latitude)];
  }

  visit(shape);
  const isInDegrees = west <= east && Math.max(-west, east) <= 3600 && Math.max(-south, north) <= 91;
  return isInDegrees ? [west, south, east, north] : null;
}

/** A country's most detailed part, since far islands would shrink it to a speck. */
export function mainlandOf({ coordinates }: MultiPolygon): MultiPolygon {
  const largest = coordinates.toSorted((one, other) => other.flat().length - one.flat().length).slice(0, 1);
  return { type: 'MultiPolygon', coordinates: largest };
}

export const widthOf = ([west, , east]: BoundingBox) => (east < west ? east + 360 : east) - west;

export function zoomTo(map: MapLibreMap, box: BoundingBox): void {
  const [west, south, , north] = box;
  const onMap = (latitude: number) => Math.min(Math.max(latitude, -mercatorEdge), mercatorEdge);
  const isOnePlace = widthOf(box) === 0 && south === north;
  map.fitBounds([west, onMap(south), west + widthOf(box), onMap(north)], { padding: 32, maxZoom: isOnePlace ? 7 : 16, animate: false });
}
