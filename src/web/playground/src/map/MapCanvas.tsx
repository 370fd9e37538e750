import type { MultiPolygon } from 'geojson';
import type L from 'leaflet';
import { use, useEffect, useRef, useState } from 'react';
import { useAreaShape } from '../filters/match';
import { useGrid } from '../server/served-grid';
import { useActivity } from '../state/activity';
import { relist, useView } from '../state/view';
import { loadCountries } from './countries';
import { drawPolygon } from './drawing';
import { areaLayer, createMap, mainlandOf, placesLayer, zoomTo } from './layers';
import 'leaflet/dist/leaflet.css';
import './map.css';

interface Props {
  isDrawing: boolean;
  setDrawing: (isDrawing: boolean) => void;
}

export function MapCanvas({ isDrawing, setDrawing }: Props) {
  const { description } = useGrid();
  const countries = use(loadCountries());
  const shape = useAreaShape();
  const isCountry = useView(({ area }) => !area?.shape);
  const rows = useActivity((activity) => activity.windowRows);
  const element = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<L.Map>();

  useEffect(() => {
    const created = createMap(element.current!, countries);
    const resizing = new ResizeObserver(() => created.invalidateSize());
    resizing.observe(element.current!);
    setMap(created);
    return () => {
      resizing.disconnect();
      created.remove();
    };
  }, [countries]);

  useEffect(() => {
    if (!map || !shape) return;
    const layer = areaLayer(shape).addTo(map);
    zoomTo(map, isCountry ? mainlandOf(shape as MultiPolygon) : shape);
    return () => void layer.remove();
  }, [map, shape, isCountry]);

  useEffect(() => {
    const layer = map && placesLayer(description, rows).addTo(map);
    return () => void layer?.remove();
  }, [map, description, rows]);

  useEffect(() => {
    if (!map || !isDrawing) return;
    return drawPolygon(map, (drawn) => {
      setDrawing(false);
      if (drawn) relist({ area: { name: 'drawn shape', shape: drawn } });
    });
  }, [map, isDrawing, setDrawing]);

  return <div className="map" data-drawing={isDrawing}><div ref={element} role="application" aria-label="Map of the rows" /></div>;
}
