import { keyOf, type Key } from '@gridapi/client';
import type { LngLat, MapLibreMap, MapMouseEvent } from 'maplibre-gl';
import { useEffect, useRef, useState } from 'react';
import { proposeRow } from '../editing/proposed-row';
import { revealRow } from '../grids/useReveal';
import { isGeometry } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { relist } from '../state/view';
import { round } from './countries';
import { drawPolygon } from './drawing';
import { rowLayers } from './layers';
import { MapPopup, NearestRows, RowSummary } from './MapPopup';
import { useRowMap } from './useRowMap';
import 'maplibre-gl/dist/maplibre-gl.css';
import './map.css';

/** What the next click on the map does, in place of selecting a row or a country. */
export type Tool = 'draw' | 'nearest' | 'add';

const clickPixels = 3;

function rowAt({ target, point: { x, y } }: MapMouseEvent) {
  return target.queryRenderedFeatures([[x - clickPixels, y - clickPixels], [x + clickPixels, y + clickPixels]], { layers: rowLayers })[0];
}

const countryAt = ({ target, point }: MapMouseEvent) =>
  target.queryRenderedFeatures(point, { layers: ['land'] })[0]?.properties.name as string | undefined;

function showHint(event: MapMouseEvent): void {
  const row = rowAt(event);
  const count = row?.properties._count as number | undefined;
  const canvas = event.target.getCanvas();
  canvas.title = count ? `${count.toLocaleString()} rows` : (countryAt(event) ?? '');
  canvas.style.cursor = row ? 'pointer' : '';
}

export function MapCanvas({ tool, setTool }: { tool: Tool | null; setTool: (tool: Tool | null) => void }) {
  const { description } = useGrid();
  const element = useRef<HTMLDivElement>(null);
  const { map, hasZoomed } = useRowMap(element);
  const [popup, setPopup] = useState<{ place: LngLat; rowKey?: Key }>();

  useEffect(() => {
    if (!map) return;
    if (tool) map.getCanvas().focus();
    if (tool === 'draw') {
      return drawPolygon(map, (shape) => {
        setTool(null);
        relist({ area: { name: 'drawn shape', shape } });
      });
    }

    function select(event: MapMouseEvent): void {
      const row = rowAt(event)?.properties;
      if (!row) {
        const name = countryAt(event);
        if (name) relist({ area: { name } });
      } else if (row._count) {
        event.target.easeTo({ center: event.lngLat, zoom: event.target.getZoom() + 2 });
      } else if (description.key.length > 0 && description.key.every((name) => name in row)) {
        const rowKey = keyOf(description, row);
        revealRow(rowKey);
        setPopup({ place: event.lngLat, rowKey });
      }
    }

    function click(event: MapMouseEvent): void {
      setTool(null);
      setPopup(tool === 'nearest' ? { place: event.lngLat } : undefined);
      if (tool === 'add') {
        proposeRow({ [description.fields.find(isGeometry)!.name]: event.lngLat.wrap().toArray().map(round).join(', ') });
      } else if (!tool) {
        select(event);
      }
    }

    const subscriptions = [map.on('click', click), map.on('mousemove', showHint)];
    return () => subscriptions.forEach((subscription) => subscription.unsubscribe());
  }, [map, tool, setTool, description]);

  return (
    <div className="map" data-picking={tool !== null} onKeyDown={({ key }) => key === 'Escape' && setTool(null)}>
      <div ref={element} />
      {map && hasZoomed && <RowsInView map={map} />}
      {map && popup && (
        <MapPopup map={map} place={popup.place}>
          {popup.rowKey === undefined ? <NearestRows place={popup.place} /> : <RowSummary rowKey={popup.rowKey} />}
        </MapPopup>
      )}
    </div>
  );
}

function RowsInView({ map }: { map: MapLibreMap }) {
  const { description } = useGrid();
  const [count, setCount] = useState<number>();
  useEffect(() => {
    const subscription = map.on('idle', () => {
      const features = map.queryRenderedFeatures({ layers: rowLayers }).map(({ properties }) => properties);
      const clustered = features.reduce((sum, { _count = 0 }) => sum + (_count as number), 0);
      // A shape is a feature in each tile and layer that draws it.
      const identities = features.filter(({ _count }) => !_count).map((row, index) => (description.key.length > 0 ? row : index));
      setCount(clustered + new Set(identities.map((identity) => JSON.stringify(identity))).size);
    });
    map.triggerRepaint();
    return () => subscription.unsubscribe();
  }, [map, description]);
  return count !== undefined && <output aria-label="Rows in view">{count.toLocaleString()} in view</output>;
}
