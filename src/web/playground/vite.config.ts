import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

const server = process.env.GRIDAPI_URL ?? 'http://127.0.0.1:5080';

export default defineConfig({
  // Relative addresses keep the page working under any path prefix.
  base: './',
  plugins: [react()],
  // The source, so that a change to the client needs no build of its own.
  resolve: { alias: { '@gridapi/client': fileURLToPath(new URL('../client/src/index.ts', import.meta.url)) } },
  build: { assetsInlineLimit: 0, chunkSizeWarningLimit: 1200, reportCompressedSize: false, license: { fileName: 'assets/licenses.txt' } },
  server: { proxy: { '/api': server, '/swagger': server, '/openapi': server } },
});
