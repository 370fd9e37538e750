import { expect, test } from 'vitest';
import { addMapLibreSource, type MapLibreProtocols, type TileQuery } from '../src/index.js';
import { connect, outcome, pass, useFakeTimers } from './fake-server.js';

useFakeTimers();

/** A source on a stand-in for MapLibre, which loads a tile from the source's present address. */
function mount(query: TileQuery) {
  const server = connect({ token: 'secret', timeZone: 'UTC' });
  const protocols = new Map<string, Parameters<MapLibreProtocols['addProtocol']>[1]>();
  const addresses: string[] = [];
  const setTiles = (tiles: string[]) => addresses.push(...tiles);
  const source = addMapLibreSource(
    { addProtocol: (name, load) => protocols.set(name, load), removeProtocol: (name) => protocols.delete(name) },
    { addSource: (_, { tiles }) => setTiles(tiles), getSource: () => ({ setTiles }) },
    server.grid,
    { query },
  );
  function load(controller = new AbortController()) {
    const url = addresses.at(-1)!.replace('{z}/{x}/{y}', '3/4/2');
    return protocols.get(url.split(':')[0]!)!({ url }, controller);
  }

  return { ...server, source, protocols, addresses, load };
}

test('a tile is fetched with the token and the query in its URL, so that the browser can revalidate it', async () => {
  const { load, last, source } = mount({ filter: { field: 'id', op: 'gt', value: 1 }, fields: ['name'] });
  const loading = load();
  await pass();
  await last().respond(new Response(new Uint8Array([1, 2])));

  const [route, parameters] = last().route.split('?');
  expect(route).toBe('GET /tiles/3/4/2');
  expect(Object.fromEntries(new URLSearchParams(parameters)))
    .toEqual({ filter: '{"field":"id","op":"gt","value":1}', fields: '["name"]', timeZone: 'UTC' });
  expect(last().headers.Authorization).toBe('Bearer secret');
  expect([...new Uint8Array((await loading).data)]).toEqual([1, 2]);
  expect(source.layer).toEqual({ source: 'orders', 'source-layer': 'orders' });
});

test('a new query changes the address, and an area too large for a URL goes in a body', async () => {
  const { load, last, source, addresses } = mount({});
  const area = { type: 'MultiPoint', coordinates: Array.from({ length: 500 }, (_, index) => [index / 10, 0]) };
  source.setQuery({ filter: { area } });
  const loading = load();
  await pass();
  await last().answer(null, 204);

  expect(new Set(addresses).size).toBe(2);
  expect(last()).toMatchObject({ route: 'POST /tiles/3/4/2', body: { filter: { area } } });
  expect((await loading).data.byteLength).toBe(0);
});

test('a tile that the map no longer needs is cancelled, and disposing frees the protocol', async () => {
  const { load, last, source, protocols } = mount({});
  const controller = new AbortController();
  const loading = outcome(load(controller));
  await pass();
  controller.abort();
  source.dispose();

  expect(last().signal?.aborted).toBe(true);
  expect(await loading).toMatchObject({ name: 'AbortError' });
  expect(protocols.size).toBe(0);
});

test('extent gives the box', async () => {
  const { grid, last } = connect();
  const asking = grid.extent({ search: 'a' });
  await pass();
  await last('POST /extent').answer({ bbox: [170, -10, -170, 10] });

  expect(await asking).toEqual([170, -10, -170, 10]);
});
