import type { Polygon } from 'geojson';
import L from 'leaflet';
import { round } from './countries';
import { areaStyle } from './layers';

const closingPixels = 8;

/** Each click adds a corner. Enter, or a click on the first or the last corner, closes the shape; Escape gives up. */
export function drawPolygon(map: L.Map, onEnd: (shape?: Polygon) => void): () => void {
  const corners: L.LatLng[] = [];
  const outline = L.polygon([], { ...areaStyle, dashArray: '4 4' });
  const sketch = L.layerGroup([outline]).addTo(map);

  function finish(): void {
    if (corners.length < 3) return;
    onEnd({ type: 'Polygon', coordinates: [[...corners, corners[0]!].map(({ lng, lat }) => [round(lng), round(lat)])] });
  }

  const handlers: L.LeafletEventHandlerFnMap = {
    click({ latlng, containerPoint }) {
      const isNear = (corner?: L.LatLng) => corner && map.latLngToContainerPoint(corner).distanceTo(containerPoint) < closingPixels;
      if (isNear(corners[0]) || isNear(corners.at(-1))) return finish();
      corners.push(latlng);
      outline.setLatLngs(corners);
      sketch.addLayer(L.circleMarker(latlng, { ...areaStyle, radius: 4 }));
    },
    mousemove: ({ latlng }) => void outline.setLatLngs([...corners, latlng]),
    keydown({ originalEvent: { key } }) {
      if (key === 'Enter') finish();
      if (key === 'Escape') onEnd();
    },
  };
  map.on(handlers).getContainer().focus();
  return () => {
    map.off(handlers);
    sketch.remove();
  };
}
