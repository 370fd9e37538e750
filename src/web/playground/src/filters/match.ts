import type { Filter, GridClient, Match } from '@gridapi/client';
import { queryOptions, useQuery } from '@tanstack/react-query';
import { use, useMemo } from 'react';
import { loadCountries } from '../map/countries';
import { useGrid } from '../server/served-grid';
import { useView } from '../state/view';

export function allOf(filters: (Filter | null | undefined)[]): Filter | null {
  const given = filters.filter((filter) => filter != null);
  return given.length > 1 ? { and: given } : (given[0] ?? null);
}

/** The server reads a filter in any dialect, and gives back its canonical and text forms. */
export const reading = (grid: GridClient, filter: object | null, dialect = 'canonical') => queryOptions({
  queryKey: ['reading', grid.name, dialect, filter],
  queryFn: async ({ signal }) => (filter ? grid.explain({ filter, dialect }, { signal }) : { filter: null, text: '' }),
});

export function useAreaShape(): object | undefined {
  const area = useView((view) => view.area);
  if (!area || area.shape) return area?.shape;
  const country = use(loadCountries()).find(({ properties }) => properties.name === area.name);
  if (!country) throw new Error(`The map has no country named '${area.name}'.`);
  return country.geometry;
}

/** What the page adds to the grid's own requests. */
export function useScope(): { filter: Filter | null; search: string; labels: boolean } {
  const search = useView((view) => view.search);
  const where = useView((view) => view.where);
  const picks = useView((view) => view.picks);
  const area = useAreaShape();
  const labels = useGrid().description.fields.some((field) => field.reference);
  return useMemo(
    () => ({ filter: allOf([where, area && { area }, ...Object.values(picks)]), search, labels }),
    [search, where, picks, area, labels],
  );
}

/**
 * All that narrows the rows, column filters included. Undefined until the server has read those. Where it cannot, they are passed on as
 * they are, so that whoever asks gets the server's refusal.
 */
export function useMatch(): Match | undefined {
  const scope = useScope();
  const columns = useView((view) => view.columns);
  const dialect = useView((view) => view.client);
  const { data, isError } = useQuery(reading(useGrid().grid, columns, dialect));
  if (isError) return { filter: columns, dialect };
  return data && { ...scope, filter: allOf([scope.filter, data.filter]) };
}
