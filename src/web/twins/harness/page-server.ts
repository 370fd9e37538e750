import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { Server } from '../../playground/tests/harness/gridapi';
import { rowsAsJson } from './database';

const contentTypes: Record<string, string> = { '.js': 'text/javascript', '.css': 'text/css', '.json': 'application/json' };

/** Bundles each file in `pages`, in memory only. */
async function bundlePages(): Promise<Map<string, Uint8Array>> {
  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
    entryPoints: ['pages/*.tsx'],
    outdir: 'dist',
    write: false,
    bundle: true,
    format: 'esm',
    minifyWhitespace: true,
    logLevel: 'error',
    // A production build is quicker, and sends no telemetry.
    define: { 'process.env.NODE_ENV': '"production"' },
  });
  return new Map(outputFiles.map((file) => [basename(file.path), file.contents]));
}

const html = (page: string, hasStyles: boolean) => `<!doctype html>
<meta charset="utf-8">
<link rel="icon" href="data:,">
${hasStyles ? `<link rel="stylesheet" href="/${page}.css">` : ''}
<body style="display: grid; grid-template: 96vh / 49vw 49vw; gap: 1vw; margin: 0" data-api="${process.env.TWIN_API_URL}">
  <div id="server"></div>
  <div id="client"></div>
  <script type="module" src="/${page}.js"></script>
</body>`;

/** Serves `/NAME` for each `pages/NAME.tsx`, and `/TABLE.json` for each table, on a free loopback port. */
export async function startPageServer(): Promise<Server> {
  const files = await bundlePages();

  async function read(name: string): Promise<Uint8Array | string | undefined> {
    if (files.has(`${name}.js`)) return html(name, files.has(`${name}.css`));
    return extname(name) === '.json' ? rowsAsJson(basename(name, '.json')) : files.get(name);
  }

  const server = createServer((request, response) => {
    const name = basename(new URL(request.url ?? '', 'http://127.0.0.1').pathname);
    read(name).then(
      (body) => response.writeHead(body ? 200 : 404, { 'Content-Type': contentTypes[extname(name)] ?? 'text/html' }).end(body),
      (error: unknown) => response.writeHead(500).end(String(error)),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
