import { addMapLibreSource, type MapLibreSource, type Match } from '@gridapi/client';
import { useColorScheme } from '@mui/material';
import type { MultiPolygon } from 'geojson';
import { addProtocol, removeProtocol, type MapLibreMap } from 'maplibre-gl';
import { use, useEffect, useMemo, useState, type RefObject } from 'react';
import { useAreaShape, useMatch } from '../filters/match';
import { useGrid } from '../server/served-grid';
import { announceFailure, useActivity } from '../state/activity';
import { useView } from '../state/view';
import { boundsOf, mainlandOf, widthOf, zoomTo } from './bounds';
import { loadCountries } from './countries';
import { addRowLayers, createMap, paint, showShape } from './layers';

// Rows that spread wider than this in one country include some on its far islands.
const widestMainland = 60;

/** A map in the element that shows the grid's matching rows and zooms to them. It is undefined until it has loaded. */
export function useRowMap(element: RefObject<HTMLElement | null>): { map?: MapLibreMap; hasZoomed: boolean } {
  const { grid } = useGrid();
  const countries = use(loadCountries());
  const area = useAreaShape();
  const isCountry = useView((view) => view.area !== null && !view.area.shape);
  const revision = useActivity((activity) => activity.revision);
  const { colorScheme = 'light' } = useColorScheme();
  const matchText = JSON.stringify(useMatch() ?? null);
  // Its identity then changes only with its content.
  const match = useMemo(() => JSON.parse(matchText) as Match | null, [matchText]);
  const [{ map, rows }, setLoaded] = useState<{ map?: MapLibreMap; rows?: MapLibreSource }>({});
  const [zoomedTo, setZoomedTo] = useState<Match>();

  useEffect(() => {
    const created = createMap(element.current!, countries);
    let source: MapLibreSource | undefined;
    created.on('error', ({ error }) => announceFailure(error.message));
    created.on('style.load', () => {
      source = addMapLibreSource({ addProtocol, removeProtocol }, created, grid, { id: 'rows' });
      addRowLayers(created, source);
      setLoaded({ map: created, rows: source });
    });
    return () => {
      setLoaded({});
      created.remove();
      source?.dispose();
    };
  }, [element, countries, grid]);

  useEffect(() => void (map && paint(map, colorScheme)), [map, colorScheme]);

  useEffect(() => void (map && showShape(map, 'area', area && boundsOf(area) ? area : undefined)), [map, area]);

  useEffect(() => void (match && rows?.setQuery(match)), [rows, match, revision]);

  useEffect(() => {
    if (!map || !match) return;
    const controller = new AbortController();
    const areaBox = area && boundsOf(isCountry ? mainlandOf(area as MultiPolygon) : area);
    grid.extent(match, controller).then((rowBox) => {
      const box = !rowBox || (isCountry && widthOf(rowBox) > widestMainland) ? areaBox : rowBox;
      if (box) zoomTo(map, box);
      setZoomedTo(match);
    }, (error: unknown) => controller.signal.aborted || announceFailure(error));
    return () => controller.abort();
  }, [map, grid, match, area, isCountry]);

  return { map, hasZoomed: zoomedTo === match };
}
