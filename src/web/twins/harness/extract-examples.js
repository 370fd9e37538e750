// Copies the TypeScript examples of these pages to dist/examples, where `tsc` checks them against the real grids.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { URL } from 'node:url';

const pages = ['ag-grid', 'client', 'datatables', 'mui', 'prime', 'tanstack'];
const target = new URL('../dist/examples/', import.meta.url);

rmSync(target, { recursive: true, force: true });
mkdirSync(target, { recursive: true });
for (const page of pages) {
  const text = readFileSync(new URL(`../../../../docs/${page}.md`, import.meta.url), 'utf8');
  const examples = [...text.matchAll(/^```(tsx?)\r?\n(.*?)^```/gms)];
  if (examples.length === 0) throw new Error(`docs/${page}.md has no ts or tsx example. Add one, or take the page off this list.`);
  examples.forEach(([, extension, code], index) => writeFileSync(new URL(`${page}-${index + 1}.${extension}`, target), code));
}
