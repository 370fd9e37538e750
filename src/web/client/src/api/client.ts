import { Transport, type ClientOptions } from '../http/transport.js';
import { GridClient } from './grid-client.js';
import type { CallOptions } from './queries.js';

export interface Client {
  /** The names of the grids that this user may read. */
  grids(options?: CallOptions): Promise<string[]>;
  /** The same object for the same name, so it is safe in a React dependency list. */
  grid(name: string): GridClient;
  health(check: 'live' | 'ready', options?: CallOptions): Promise<{ status: string }>;
}

export function createClient(options: ClientOptions | string = {}): Client {
  const transport = new Transport(typeof options === 'string' ? { url: options } : options);
  const grids = new Map<string, GridClient>();
  return {
    async grids(call) {
      const reply = await transport.read<{ grids: { name: string }[] }>({ path: '/api/v1/grids', signal: call?.signal });
      return reply.grids.map((grid) => grid.name);
    },
    grid(name) {
      const grid = grids.get(name) ?? new GridClient(transport, name);
      grids.set(name, grid);
      return grid;
    },
    health: (check, call) => transport.read({ path: `/health/${check}`, signal: call?.signal }),
  };
}
