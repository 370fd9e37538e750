import { Transport, type ClientOptions } from '../http/transport.js';
import type { GridSummary } from './description.js';
import { GridClient } from './grid-client.js';
import type { CallOptions } from './queries.js';

export interface Client {
  /** The names of the grids that this user may read. */
  grids(options?: CallOptions): Promise<string[]>;
  /** The same grids, each with its schema where the server gives one. */
  listGrids(options?: CallOptions): Promise<GridSummary[]>;
  /** The same object for the same name, so it is safe in a React dependency list. */
  grid(name: string): GridClient;
  health(check: 'live' | 'ready', options?: CallOptions): Promise<{ status: string }>;
}

export function createClient(options: ClientOptions | string = {}): Client {
  const transport = new Transport(typeof options === 'string' ? { url: options } : options);
  const grids = new Map<string, GridClient>();

  async function listGrids(call?: CallOptions): Promise<GridSummary[]> {
    return (await transport.read<{ grids: GridSummary[] }>({ path: '/api/v1/grids', signal: call?.signal })).grids;
  }

  return {
    grids: async (call) => (await listGrids(call)).map((grid) => grid.name),
    listGrids,
    grid(name) {
      const grid = grids.get(name) ?? new GridClient(transport, name);
      grids.set(name, grid);
      return grid;
    },
    health: (check, call) => transport.read({ path: `/health/${check}`, signal: call?.signal }),
  };
}
