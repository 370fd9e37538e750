import { afterEach, beforeEach, vi } from 'vitest';
import { createClient, type ClientOptions, type Field, type FieldType, type GridDescription, type Row } from '../src/index.js';

export function field(name: string, type: FieldType, more: Partial<Field> = {}): Field {
  const operators: Field['operators'] = ['eq', 'ne', 'in', 'isEmpty', 'isNotEmpty', 'isBlank', 'isNotBlank'];
  const flags = { nullable: true, filterable: true, sortable: true, searchable: false, editable: true };
  return { name, label: name.toUpperCase(), group: null, type, operators, options: [], variables: [], ...flags, ...more };
}

export const gridOf = (...fields: Field[]): GridDescription => ({ name: 'orders', key: ['id'], fields, relations: [], limits: {} });

export const orders = gridOf(
  field('id', 'integer'), field('name', 'text'), field('day', 'date'), field('seen', 'timestamp'), field('paid', 'timestamptz'),
);

/** A request that waits until the test answers it. */
export interface Received {
  route: string;
  headers: Record<string, string>;
  body: Row;
  signal?: AbortSignal | null;
  answer: (body: unknown, status?: number) => Promise<void>;
  respond: (response: Response | Error) => Promise<void>;
  /** Starts an event stream at the first call. Null ends it. */
  stream: (bytes: string | Uint8Array | null) => Promise<void>;
}

export const change = 'event: change\ndata: {"grid":"orders","action":"update","keys":[1]}\n\n';

export async function pass(milliseconds = 0): Promise<void> {
  await vi.advanceTimersByTimeAsync(milliseconds);
  // Reading a Response takes real turns of the event loop.
  for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
}

export function useFakeTimers(): void {
  beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] }));
  afterEach(() => void vi.useRealTimers());
}

/** A client whose server gives the description by itself, and holds every other request. */
export function connect(options: ClientOptions = {}) {
  const requests: Received[] = [];
  const fetch = (url: string, init: RequestInit) => new Promise<Response>((resolve, reject) => {
    const path = url.replace('/api/v1/grids/orders', '');
    if (path === '') return resolve(Response.json(orders));
    init.signal?.addEventListener('abort', () => reject(new DOMException('Cancelled', 'AbortError')));
    let events: ReadableStreamDefaultController<Uint8Array> | undefined;
    const respond = (response: Response | Error) => {
      if (response instanceof Error) reject(response);
      else resolve(response);
      return pass();
    };
    requests.push({
      route: `${init.method} ${path}`,
      headers: init.headers as Record<string, string>,
      body: JSON.parse((init.body as string | undefined) ?? '{}') as Row,
      signal: init.signal,
      respond,
      answer: (body, status = 200) => respond(status === 204 ? new Response(null, { status }) : Response.json(body, { status })),
      stream(bytes) {
        if (!events) resolve(new Response(new ReadableStream({ start: (controller) => void (events = controller) })));
        if (bytes === null) events?.close();
        else events?.enqueue(typeof bytes === 'string' ? new TextEncoder().encode(bytes) : bytes);
        return pass();
      },
    });
  });
  const client = createClient({ fetch, ...options });
  function last(route = ''): Received {
    const request = requests.findLast((one) => one.route.includes(route));
    if (!request) throw new Error(`No request came for '${route}'.`);
    return request;
  }

  return { client, grid: client.grid('orders'), requests, last };
}

export const outcome = (call: Promise<unknown>) => call.catch((error: unknown) => error);
