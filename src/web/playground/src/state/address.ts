import type { Aggregate, Filter, GroupField, Key, SortItem } from '@gridapi/client';

export const panelNames = ['conditions', 'map', 'facets', 'groups', 'row', 'inspector'] as const;
export type PanelName = (typeof panelNames)[number];

/** Without a shape, it is the bundled outline of the country with that name. */
export interface Area {
  name: string;
  shape?: object;
}

/** All that a link brings back. */
export interface View {
  grid: string;
  /** Also the dialect of `columns`. */
  client: 'ag-grid' | 'mui';
  /** Whether a tree is shown flat, in that client. */
  flat: boolean;
  /** The fields whose columns are hidden. */
  hidden: string[];
  panel: PanelName | null;
  search: string;
  sort: SortItem[];
  page: number;
  /** The column filters, as the grid's own model. */
  columns: object | null;
  where: Filter | null;
  area: Area | null;
  /** What was clicked among the facets and groups, by field. */
  picks: Record<string, Filter>;
  groupBy: GroupField[];
  aggregates: Aggregate[];
  row: Key | null;
}

export const blankView: View = {
  grid: '', client: 'ag-grid', flat: false, hidden: [], panel: null, search: '', sort: [], page: 0, columns: null,
  where: null, area: null, picks: {}, groupBy: [], aggregates: [], row: null,
};

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null && !Array.isArray(value);
const namesField = (value: unknown) => isObject(value) && typeof value.field === 'string';
const listOf = (fits: (item: unknown) => boolean) => (value: unknown) => Array.isArray(value) && value.every(fits);

const words = ['grid', 'client', 'panel', 'search'];
const shapes: Record<keyof View, (value: unknown) => boolean> = {
  grid: () => true,
  client: (value) => value === 'mui',
  flat: (value) => value === true,
  hidden: listOf((item) => typeof item === 'string'),
  panel: (value) => panelNames.some((name) => name === value),
  search: () => true,
  sort: listOf(namesField),
  page: (value) => Number.isInteger(value) && Number(value) > 0,
  columns: isObject,
  where: isObject,
  area: (value) => isObject(value) && typeof value.name === 'string',
  picks: (value) => isObject(value) && Object.values(value).every(isObject),
  groupBy: listOf((item) => typeof item === 'string' || namesField(item)),
  aggregates: listOf(namesField),
  row: (value) => value !== undefined,
};

export const isSame = (one: unknown, other: unknown) => one === other || JSON.stringify(one) === JSON.stringify(other);

const longestArea = 30_000;

export const fitsInAddress = (area: Area) => JSON.stringify(area).length <= longestArea;

/** The view goes in the fragment, which has room for an area and never reaches a server's log. */
export function toAddress(view: View): string {
  const kept = { ...view, area: view.area && fitsInAddress(view.area) ? view.area : null };
  const changed = Object.entries(kept).filter(([name, value]) => !isSame(value, blankView[name as keyof View]));
  const parts = changed.map(([name, value]) => [name, typeof value === 'string' && words.includes(name) ? value : JSON.stringify(value)]);
  return `#${new URLSearchParams(parts).toString()}`;
}

/** A part that a link has lost or garbled is left out, and named in `unread`. */
export function fromAddress(fragment: string): { view: View; unread: string[] } {
  const parts = [...new URLSearchParams(fragment.slice(1))].filter(([name]) => Object.hasOwn(shapes, name));
  const values = parts.map(([name, text]) => [name as keyof View, words.includes(name) ? text : parse(text)] as const);
  const read = values.filter(([name, value]) => shapes[name](value) || isSame(value, blankView[name]));
  const unread = values.filter((part) => !read.includes(part)).map(([name]) => name);
  return { view: { ...blankView, ...Object.fromEntries(read) }, unread };
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
