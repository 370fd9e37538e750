import type { MapLibreSource } from '@gridapi/client';
import type { GeoJSON } from 'geojson';
import * as maplibre from 'maplibre-gl';
import type { ExpressionSpecification, GeoJSONSource, LayerSpecification, MapLibreMap } from 'maplibre-gl';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url';
import type { Country } from './countries';

maplibre.setWorkerUrl(workerUrl);

const palettes = {
  light: { sea: '#e3eaf6', land: '#ffffff', border: '#adb3bb', row: '#2f62d9' },
  dark: { sea: '#10141b', land: '#272d39', border: '#5f6876', row: '#86abff' },
};
const areaColor = '#e8912d';

export type Scheme = keyof typeof palettes;

export const rowLayers = ['row-points', 'row-lines', 'row-fills'];

const nothing: GeoJSON = { type: 'FeatureCollection', features: [] };
const isKind = (...kinds: string[]): ExpressionSpecification =>
  ['in', ['geometry-type'], ['literal', kinds.flatMap((kind) => [kind, `Multi${kind}`])]];

/** The style is all here, so the map asks no other host for anything. */
export function createMap(container: HTMLElement, countries: Country[]): MapLibreMap {
  const map = new maplibre.Map({
    container,
    bounds: [-170, -56, 180, 75],
    minZoom: -1,
    dragRotate: false,
    doubleClickZoom: false,
    attributionControl: { compact: false, customAttribution: 'MapLibre | Outlines: Natural Earth' },
    locale: { 'Map.Title': 'Map of the rows' },
    style: {
      version: 8,
      transition: { duration: 0 },
      sources: {
        countries: { type: 'geojson', data: { type: 'FeatureCollection', features: countries } },
        area: { type: 'geojson', data: nothing },
        sketch: { type: 'geojson', data: nothing },
      },
      layers: [
        { id: 'sea', type: 'background' },
        { id: 'land', type: 'fill', source: 'countries', paint: { 'fill-color': 'transparent' } },
        { id: 'borders', type: 'line', source: 'countries', paint: { 'line-width': 0.6 } },
        ...areaLayers('area'),
        ...areaLayers('sketch'),
      ],
    },
  });
  return map.addControl(new maplibre.NavigationControl({ showCompass: false }), 'top-left');
}

function areaLayers(source: string): LayerSpecification[] {
  const fill = { 'fill-color': areaColor, 'fill-opacity': 0.14 };
  return [
    { id: `${source}-fills`, type: 'fill', source, filter: isKind('Polygon'), paint: fill },
    { id: `${source}-lines`, type: 'line', source, paint: { 'line-color': areaColor, 'line-width': 1.5 } },
    { id: `${source}-points`, type: 'circle', source, filter: isKind('Point'), paint: { 'circle-color': areaColor, 'circle-radius': 4 } },
  ];
}

export function addRowLayers(map: MapLibreMap, { layer }: MapLibreSource): void {
  // A cluster's circle grows with its number of digits, and fills its cell at about 10,000 rows.
  const radius: ExpressionSpecification = ['min', 9, ['+', 2.5, ['*', 1.6, ['log10', ['coalesce', ['get', '_count'], 1]]]]];
  const circle = { 'circle-radius': radius, 'circle-opacity': 0.7 };
  const line = { 'line-width': 1.5 };
  map.addLayer({ id: 'row-fills', type: 'fill', ...layer, filter: isKind('Polygon'), paint: { 'fill-opacity': 0.25 } }, 'sketch-fills');
  map.addLayer({ id: 'row-lines', type: 'line', ...layer, filter: isKind('LineString', 'Polygon'), paint: line }, 'sketch-fills');
  map.addLayer({ id: 'row-points', type: 'circle', ...layer, filter: isKind('Point'), paint: circle }, 'sketch-fills');
}

export function paint(map: MapLibreMap, scheme: Scheme): void {
  const { sea, land, border, row } = palettes[scheme];
  map.setPaintProperty('sea', 'background-color', sea);
  map.setPaintProperty('land', 'fill-color', land);
  map.setPaintProperty('borders', 'line-color', border);
  map.setPaintProperty('row-fills', 'fill-color', row);
  map.setPaintProperty('row-lines', 'line-color', row);
  map.setPaintProperty('row-points', 'circle-color', row);
}

/** Shows the filter's area, or the one that is being drawn. Without a shape it shows none. */
export function showShape(map: MapLibreMap, source: 'area' | 'sketch', shape: object = nothing): void {
  void map.getSource<GeoJSONSource>(source)?.setData(shape as GeoJSON);
}
