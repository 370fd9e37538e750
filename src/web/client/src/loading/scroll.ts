import type { GridClient } from '../api/grid-client.js';
import { toJson } from '../http/transport.js';

/** Where a request stands in a scroll. */
export interface ScrollBlock {
  /** Everything that selects and orders the rows. A different value starts a new scroll. */
  query: unknown;
  /** The keys of the open group or the parent row. Each level is a scroll of its own. */
  level?: unknown;
  /** The block's first row, for a grid that does not say when it refreshes. A block that it loads again then counts as a refresh. */
  start?: unknown;
}

interface Level {
  askedAt: number;
  loaded: Set<unknown>;
}

const maxStaleSeconds = 3600;

/**
 * Gives each later block of a scroll a `staleSeconds`: the time since the scroll's first block was asked for. The server may then reuse
 * the counts and positions that it found for that block, but nothing older than what the user already sees. A scroll starts again at a
 * refresh, at an event of its grid and at any write of this client.
 */
export class Scroll {
  readonly #levels = new Map<string, Level>();
  #identity = '';

  constructor(private readonly grid: GridClient) {}

  restart(): void {
    this.#levels.clear();
  }

  /** Sends the request with its `staleSeconds`, unless it has its own. */
  async load<Request extends object, Reply>(block: ScrollBlock, request: Request, send: (request: Request) => Promise<Reply>) {
    const identity = toJson([block.query, this.grid.changeCount]);
    const key = toJson(block.level ?? []);
    if (identity !== this.#identity || this.#levels.get(key)?.loaded.has(block.start)) this.restart();
    this.#identity = identity;

    const now = performance.now();
    const level = this.#levels.get(key) ?? { askedAt: now, loaded: new Set() };
    this.#levels.set(key, level);
    const seconds = Math.min(Math.floor(now - level.askedAt) / 1000, maxStaleSeconds);
    const { staleSeconds = seconds } = request as { staleSeconds?: number };
    const reply = await send(seconds > 0 ? { ...request, staleSeconds } : request);
    if (block.start !== undefined) level.loaded.add(block.start);
    return reply;
  }
}
