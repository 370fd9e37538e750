import type { Polygon } from 'geojson';
import type { LngLat, MapLibreMap } from 'maplibre-gl';
import { round } from './countries';
import { showShape } from './layers';

const closingPixels = 8;

const toPositions = (places: LngLat[]) => places.map(({ lng, lat }) => [round(lng), round(lat)]);

/** Each click adds a corner. Enter, or a click on the first or the last corner, closes the shape. */
export function drawPolygon(map: MapLibreMap, onEnd: (shape: Polygon) => void): () => void {
  const corners: LngLat[] = [];
  const polygonOf = (places: LngLat[]): Polygon => ({ type: 'Polygon', coordinates: [toPositions([...places, places[0]!])] });

  function sketch(pointer: LngLat): void {
    const outline = { type: 'LineString', coordinates: polygonOf([...corners, pointer]).coordinates[0] };
    const dots = { type: 'MultiPoint', coordinates: toPositions(corners) };
    showShape(map, 'sketch', { type: 'GeometryCollection', geometries: [outline, dots] });
  }

  function finish(): void {
    if (corners.length >= 3) onEnd(polygonOf(corners));
  }

  const subscriptions = [
    map.on('click', ({ lngLat, point }) => {
      const isNear = (corner?: LngLat) => corner && map.project(corner).dist(point) < closingPixels;
      if (isNear(corners[0]) || isNear(corners.at(-1))) return finish();
      corners.push(lngLat);
      sketch(lngLat);
    }),
    map.on('mousemove', ({ lngLat }) => sketch(lngLat)),
  ];
  const canvas = map.getCanvas();
  const finishOnEnter = ({ key }: KeyboardEvent) => key === 'Enter' && finish();
  canvas.addEventListener('keydown', finishOnEnter);
  return () => {
    canvas.removeEventListener('keydown', finishOnEnter);
    for (const subscription of subscriptions) subscription.unsubscribe();
    showShape(map, 'sketch');
  };
}
