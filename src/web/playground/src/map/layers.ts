import type { GridDescription, Row } from '@gridapi/client';
import type { GeoJsonObject, MultiPolygon } from 'geojson';
import L from 'leaflet';
import { selectRow } from '../grids/selection';
import { cellText, isGeometry } from '../server/fields';
import { relist } from '../state/view';
import type { Country } from './countries';

const popupFields = 6;

/** Leaflet reads a string as HTML, but leaves an element alone. */
const asText = (textContent: string) => Object.assign(document.createElement('div'), { textContent });

const dot = (options: L.PathOptions) => (_: unknown, place: L.LatLng) => L.circleMarker(place, { ...options, radius: 3 });

export function createMap(element: HTMLElement, countries: Country[]): L.Map {
  const map = L.map(element, { minZoom: 0, maxZoom: 12, zoomSnap: 0.25, zoomAnimation: false, doubleClickZoom: false });
  map.fitBounds([[-56, -170], [75, 180]]);
  map.attributionControl.setPrefix('Leaflet').addAttribution('Outlines: Natural Earth');
  map.createPane('area').style.zIndex = '410';
  map.createPane('places').style.zIndex = '420';
  for (const country of countries) {
    const { name } = country.properties;
    L.geoJSON(country, { style: { className: 'country' } })
      .bindTooltip(asText(name), { sticky: true })
      .on('click', () => relist({ area: { name } }))
      .addTo(map);
  }

  return map;
}

export const areaStyle = { className: 'area', pane: 'area', interactive: false };

const degrees = L.latLngBounds([-91, -3600], [91, 3600]);

/** An area in a projected `crs` filters the rows, but only the database can convert it, so its layer is empty. */
export function areaLayer(shape: object): L.GeoJSON {
  const layer = L.geoJSON(shape as GeoJsonObject, { style: areaStyle, pointToLayer: dot(areaStyle) });
  const bounds = layer.getBounds();
  return bounds.isValid() && degrees.contains(bounds) ? layer : layer.clearLayers();
}

export function placesLayer(description: GridDescription, rows: Row[]): L.FeatureGroup {
  const style = { className: 'place', pane: 'places' };
  const geometry = description.fields.find(isGeometry)?.name ?? '';
  const fields = description.fields.filter((field) => !isGeometry(field)).slice(0, popupFields);
  const summary = (row: Row) => fields.map((field) => `${field.label}: ${cellText(description, field, row[field.name])}`).join('\n');
  const isDrawable = (shape: unknown) => shape != null && (shape as { coordinates?: unknown[] }).coordinates?.length !== 0;
  return L.featureGroup(rows.filter((row) => isDrawable(row[geometry])).map((row) =>
    L.geoJSON(row[geometry] as GeoJsonObject, { style, pointToLayer: dot(style) })
      .bindPopup(() => asText(summary(row)))
      .on('click', () => selectRow(description, row))));
}

/** A country's most detailed part, since far islands would shrink it to a speck. */
export function mainlandOf({ coordinates }: MultiPolygon): MultiPolygon {
  const largest = coordinates.toSorted((one, other) => other.flat().length - one.flat().length).slice(0, 1);
  return { type: 'MultiPolygon', coordinates: largest };
}

export function zoomTo(map: L.Map, shape: object): void {
  const bounds = areaLayer(shape).getBounds();
  if (bounds.isValid()) map.fitBounds(bounds, { padding: [32, 32], maxZoom: 8, animate: false });
}
