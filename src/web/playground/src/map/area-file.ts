import type { GridClient } from '@gridapi/client';
import { relist } from '../state/view';

/** The server checks the shape first, so that a wrong file leaves the rows as they are. */
export async function filterByFile(grid: GridClient, file: File): Promise<void> {
  try {
    const shape = JSON.parse(await file.text()) as object | null;
    if (!shape) throw new Error('It holds no shape.');
    await grid.explain({ filter: { area: shape } });
    relist({ area: { name: file.name, shape } });
  } catch (error) {
    const reason = error instanceof SyntaxError ? 'It is not JSON. Choose a GeoJSON file.' : (error as Error).message;
    throw new Error(`${file.name} cannot be used as an area. ${reason}`, { cause: error });
  }
}
