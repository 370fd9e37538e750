import type { GridClient } from '../api/grid-client.js';
import type { TileQuery } from '../api/maps.js';

type TileLoader = (request: { url: string }, controller: AbortController) => Promise<{ data: ArrayBuffer }>;

/** The module `maplibre-gl`, or these two of its functions. */
export interface MapLibreProtocols {
  addProtocol(name: string, load: TileLoader): void;
  removeProtocol(name: string): void;
}

interface SourceMap {
  addSource(id: string, source: { type: 'vector'; tiles: string[]; maxzoom: number }): unknown;
  getSource(id: string): unknown;
}

export interface MapLibreSource {
  /** Spread this into each layer that draws the rows. */
  readonly layer: { source: string; 'source-layer': string };
  /** Shows the rows of another query. */
  setQuery(query: TileQuery): void;
  /** Loads the tiles again, as after a write or an event. */
  refresh(): void;
  /** Call this once the map or the source has been removed. */
  dispose(): void;
}

export interface MapLibreSourceOptions {
  /** The source's id in the map. The default is the grid's name. */
  id?: string;
  query?: TileQuery;
}

// One unit of a tile is then 4 cm or less, and MapLibre enlarges those tiles for closer zooms.
const maxZoom = 18;

let sourcesMade = 0;

/**
 * Adds a vector source with all of a query's rows to a map whose style has loaded. Its tiles go through the client, by a protocol of
 * their own, so they carry its token, and a filter may be larger than a URL.
 */
export function addMapLibreSource(
  maplibre: MapLibreProtocols,
  map: SourceMap,
  grid: GridClient,
  { id = grid.name, query = {} }: MapLibreSourceOptions = {},
): MapLibreSource {
  const protocol = `gridapi${++sourcesMade}`;
  let revision = 0;
  // MapLibre loads tiles again when their address changes.
  const addresses = () => [`${protocol}://${revision}/{z}/{x}/{y}`];

  maplibre.addProtocol(protocol, async ({ url }, { signal }) => {
    const [z = 0, x = 0, y = 0] = url.split('/').slice(-3).map(Number);
    return { data: await grid.tile({ z, x, y }, query, { signal }) };
  });
  map.addSource(id, { type: 'vector', tiles: addresses(), maxzoom: maxZoom });

  function refresh(): void {
    revision++;
    (map.getSource(id) as { setTiles(tiles: string[]): void } | undefined)?.setTiles(addresses());
  }

  return {
    layer: { source: id, 'source-layer': grid.name },
    setQuery(next) {
      query = next;
      refresh();
    },
    refresh,
    dispose: () => maplibre.removeProtocol(protocol),
  };
}
