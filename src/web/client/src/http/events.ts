import { GridApiError } from './error.js';
import type { Transport } from './transport.js';

/** `reset` means that changes may have been missed. */
export type GridEvent = { type: 'change'; grid: string; action: string; keys?: unknown[] } | { type: 'reset'; grid: string };

interface Listener {
  onEvent: (event: GridEvent) => void;
  onError?: (error: Error) => void;
}

const firstPause = 1000;
const longestPause = 30_000;

/** One event stream for all of a grid's listeners. It uses fetch, because EventSource cannot send a token. */
export class EventFeed {
  eventCount = 0;

  readonly #listeners = new Set<Listener>();
  #connection?: AbortController;
  #retry?: ReturnType<typeof setTimeout>;
  #hasRead = false;

  constructor(private readonly transport: Transport, private readonly path: string, private readonly grid: string) {}

  subscribe(listener: Listener): () => void {
    this.#listeners.add(listener);
    if (!this.#connection) {
      this.#connection = new AbortController();
      void this.#listen(this.#connection.signal, 0);
    }

    return () => {
      if (this.#listeners.delete(listener) && this.#listeners.size === 0) this.#stop();
    };
  }

  /** Records that rows were read. If that was before the stream opened, they may have changed without an event. */
  noteRead(): void {
    this.#hasRead = true;
  }

  #stop(): void {
    this.#connection?.abort();
    this.#connection = undefined;
    clearTimeout(this.#retry);
  }

  /** With the last event's id, the server replays what was missed, or sends a reset by itself. */
  async #listen(signal: AbortSignal, lastPause: number, resumeFrom?: string): Promise<void> {
    let lastId = resumeFrom;
    const started = Date.now();
    try {
      const { body } = await this.transport.listen(this.path, signal, lastId);
      if (!lastId && (lastPause > 0 || this.#hasRead)) this.#tell({ type: 'reset', grid: this.grid });
      for await (const { name, data, id } of readEvents(body)) {
        const isEvent = name === 'change' || name === 'reset';
        // An event without an id comes from a table that has no change log now.
        lastId = isEvent ? id : id ?? lastId;
        if (!isEvent) continue;
        const { position, ...change } = JSON.parse(data) as { grid: string; action: string; position?: string };
        this.transport.notePosition(position);
        this.#tell(name === 'change' ? { ...change, type: 'change' } : { type: 'reset', grid: this.grid });
      }
    } catch (error) {
      if (!signal.aborted && isRefusal(error)) {
        this.#stop();
        this.#listeners.forEach((listener) => listener.onError?.(error));
      }
    }

    if (signal.aborted) return;
    const pause = Date.now() - started > longestPause ? firstPause : Math.min(Math.max(lastPause * 2, firstPause), longestPause);
    // Random jitter, so that a restarted server does not get all its listeners back at once.
    this.#retry = setTimeout(() => void this.#listen(signal, pause, lastId), pause * (0.5 + Math.random() / 2));
  }

  #tell(event: GridEvent): void {
    this.eventCount++;
    this.transport.noteChange();
    // Each runs in a microtask of its own, so that a listener that throws breaks neither the stream nor the others.
    for (const listener of this.#listeners) queueMicrotask(() => this.#listeners.has(listener) && listener.onEvent(event));
  }
}

const isRefusal = (error: unknown): error is GridApiError =>
  error instanceof GridApiError && error.status >= 400 && error.status < 500 && error.status !== 408 && error.status !== 429;

async function* readEvents(body: ReadableStream<Uint8Array> | null): AsyncGenerator<{ name: string; data: string; id?: string }> {
  if (!body) return;
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let rest = '';
  let name = '';
  let data = '';
  let id: string | undefined;
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = (rest + decoder.decode(chunk.value, { stream: true })).split(/\r?\n/);
      rest = lines.pop() ?? '';
      for (const line of lines) {
        if (line.startsWith('event:')) name = line.slice('event:'.length).trim();
        if (line.startsWith('data:')) data += `${line.slice('data:'.length)}\n`;
        if (line.startsWith('id:')) id = line.slice('id:'.length).trim();
        if (line !== '') continue;
        yield { name, data, id };
        id = undefined;
        name = '';
        data = '';
      }
    }
  } finally {
    await reader.cancel();
  }
}
