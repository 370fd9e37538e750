import type { GridClient, GridDescription } from '@gridapi/client';
import { queryOptions } from '@tanstack/react-query';
import { createContext, use } from 'react';
import { client } from './connection';

export interface ServedGrid {
  grid: GridClient;
  description: GridDescription;
}

export const servedGrid = (name: string) => queryOptions({
  queryKey: ['description', name],
  queryFn: async (): Promise<ServedGrid> => ({ grid: client.grid(name), description: await client.grid(name).describe() }),
  gcTime: Infinity,
});

export const GridContext = createContext<ServedGrid | null>(null);

/** The grid that is open. */
export const useGrid = () => use(GridContext)!;
