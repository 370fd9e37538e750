import { captionOf, decodeRows, keyOf, type Key, type Row } from '@gridapi/client';
import { useQuery } from '@tanstack/react-query';
import { Popup, type LngLat, type MapLibreMap } from 'maplibre-gl';
import { useEffect, useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { useMatch } from '../filters/match';
import { revealRow } from '../grids/useReveal';
import { cellText, isGeometry, shownFields } from '../server/fields';
import { readRow } from '../server/read-row';
import { useGrid } from '../server/served-grid';

const summaryFields = 6;
const nearestRows = 5;

export function MapPopup({ map, place, children }: { map: MapLibreMap; place: LngLat; children: ReactNode }) {
  const [content] = useState(() => document.createElement('div'));
  useEffect(() => {
    const popup = new Popup({ maxWidth: '280px', closeOnClick: false }).setLngLat(place).setDOMContent(content).addTo(map);
    // It was placed while still empty, and only a move makes it choose its side again.
    const resizing = new ResizeObserver(() => popup.setLngLat(place));
    resizing.observe(content);
    return () => {
      resizing.disconnect();
      popup.remove();
    };
  }, [map, place, content]);
  return createPortal(children, content);
}

export function RowSummary({ rowKey }: { rowKey: Key }) {
  const { grid, description } = useGrid();
  const { data: row, error } = useQuery({
    queryKey: ['rows', grid.name, 'map', rowKey],
    queryFn: async ({ signal }) => decodeRows(description, [await readRow({ grid, description }, rowKey, signal)])[0],
  });
  if (!row) return error?.message ?? 'Loading…';
  return shownFields(description).filter((field) => !isGeometry(field)).slice(0, summaryFields)
    .map((field) => (
      <div key={field.name}><span className="muted">{captionOf(field)}:</span> {cellText(description, field, row[field.name])}</div>
    ));
}

export function NearestRows({ place }: { place: LngLat }) {
  const { grid, description } = useGrid();
  const match = useMatch();
  const sort = [{ field: description.fields.find(isGeometry)!.name, near: place.toArray() }];
  const { data, error } = useQuery({
    queryKey: ['rows', grid.name, 'nearest', match, sort],
    queryFn: (call) => grid.query({ ...match, sort, limit: nearestRows, count: 'none' }, call),
    enabled: match !== undefined,
  });
  if (!data) return error?.message ?? 'Loading…';

  const named = description.fields.find(({ name }) => name === description.display) ?? description.fields[0]!;
  const rows = data.rows.filter((row) => row._distance !== null);
  const hasKey = description.key.length > 0;
  const reveal = (row: Row) => revealRow(keyOf(description, row));
  return (
    <ol aria-label="Nearest rows">
      {rows.map((row, index) => (
        <li key={index}>
          <button type="button" disabled={!hasKey} onClick={() => reveal(row)}>{cellText(description, named, row[named.name])}</button>
          {' '}<span className="muted">{distanceText(row._distance as number)}</span>
        </li>
      ))}
      {rows.length === 0 && 'No matching row has a place.'}
    </ol>
  );
}

function distanceText(meters: number): string {
  const [value, unit] = meters < 1000 ? [meters, 'meter'] : [meters / 1000, 'kilometer'];
  return value.toLocaleString(undefined, { style: 'unit', unit, maximumSignificantDigits: 3 });
}
