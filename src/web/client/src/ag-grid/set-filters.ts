import type { Field } from '../api/description.js';
import type { GridClient } from '../api/grid-client.js';
import type { Row } from '../api/queries.js';
import { fromDate, isDateType, toDate } from '../cells/dates.js';
import { fieldOf } from '../cells/rows.js';
import { toText } from '../cells/text.js';
import { toError } from '../http/error.js';
import { LoadQueue } from '../loading/load-queue.js';
import { matchOf, type SourceOptions } from '../loading/source-options.js';

/** The entry that stands for every value which a long list leaves out. */
export const otherValues = '(Other values)';

const listLength = 1000;

type SetKey = string | null;

/** A column's filter, or a node of the advanced filter. */
interface FilterModel {
  filterType?: string;
  type?: string;
  colId?: string;
  values?: SetKey[];
  filterModels?: (FilterModel | null)[];
  conditions?: FilterModel[];
}

interface SetHandler {
  refreshFilterValues?(): void;
  getHandler?(index: number): SetHandler | undefined;
}

interface FilterEvent {
  column: { getColId(): string };
  filterInstance?: { getMiniFilter?(): string | null };
  miniFilterValue?: string | null;
}

export interface SetFilterApi {
  getGridOption(name: string): unknown;
  forEachLeafNode(visit: (node: { data?: Row }) => void): void;
  getColumnFilterModel(colId: string): FilterModel | null;
  setColumnFilterModel(colId: string, model: FilterModel): Promise<void>;
  getColumnFilterHandler(colId: string): SetHandler | undefined;
  addEventListener(event: 'filterModified' | 'filterUiChanged', listener: (event: FilterEvent) => void): void;
}

/** What one field's set filter lists. */
interface ValueList {
  values: Map<SetKey, unknown>;
  isPartial: boolean;
  /** Whether a search has just added to it, so that the grid's next call needs no request. */
  isFresh?: boolean;
  searched?: string;
}

/** A value's key in a set filter's model. A time always has a fraction, or the server would match its whole second. */
export function setKeyOf(field: Field, value: unknown): SetKey {
  if (value instanceof Date) return fromDate(value, field.type).replace(/(T\d\d:\d\d:\d\d)(?!\.)/, '$1.000');
  const text = value === null || value === undefined ? '' : toText(value);
  return text.trim() === '' ? null : text;
}

const setsIn = (model?: FilterModel | null) => (model?.filterModels ?? [model]).filter((each) => each?.filterType === 'set');

/**
 * Fills a grid's set filters from facets.
 *
 * A set filter's model names the ticked values, so a list that is cut short would lose the rows of all others as soon as one value is
 * unticked. Such a list therefore has `otherValues`, and a model with that entry ticked is sent as "none of the unticked values".
 * Typing in its search box adds the server's matches to the list, which only ever grows.
 */
export class SetFilters {
  readonly #lists = new Map<string, ValueList>();
  readonly #searches = new LoadQueue<string, ValueList>();
  readonly #watched = new WeakSet<SetFilterApi>();

  constructor(private readonly grid: GridClient, private readonly options: SourceOptions) {}

  /** A failure goes to `onError`, and gives a partial list, so that the filter keeps its ticked values. */
  async valuesOf(field: Field, api: SetFilterApi): Promise<unknown[]> {
    let list = this.#lists.get(field.name);
    if (!list?.isFresh) {
      const found = await this.#fetch(field).catch((error: unknown): ValueList => {
        this.options.onError?.(toError(error));
        return { values: new Map(), isPartial: true };
      });
      list = this.#lists.get(field.name);
      if (list?.isPartial) this.#extend(field, list, found, api);
      else list = found;
    }

    list.isFresh = false;
    this.#lists.set(field.name, list);
    if (!list.isPartial) return [...list.values.values()];

    // The grid would drop the unlisted values of a restored model.
    for (const key of setsIn(api.getColumnFilterModel(field.name)).flatMap((set) => set?.values ?? [])) {
      if (key !== otherValues && !list.values.has(key)) list.values.set(key, decode(field, key));
    }

    this.#watchSearchBoxes(api);
    return [...list.values.values(), otherValues];
  }

  /** The grid's filter model as the server takes it, without `otherValues`. */
  async resolve(filterModel: unknown): Promise<unknown> {
    if (typeof filterModel !== 'object' || filterModel === null) return filterModel;
    if (typeof (filterModel as FilterModel).filterType === 'string') return this.#resolveFilter(filterModel, '');
    const columns = Object.entries(filterModel as Record<string, FilterModel>);
    return Object.fromEntries(await Promise.all(columns.map(async ([name, model]) => [name, await this.#resolveFilter(model, name)])));
  }

  async #resolveFilter(model: FilterModel | null, column: string): Promise<FilterModel | null> {
    const name = model?.colId ?? column;
    for (const member of ['filterModels', 'conditions'] as const) {
      const children = model?.[member];
      if (children) return { ...model, [member]: await Promise.all(children.map((child) => this.#resolveFilter(child, name))) };
    }

    if (model?.filterType !== 'set' || !model.values?.includes(otherValues)) return model;
    const field = fieldOf(await this.grid.describe(), name);
    const list = field && (this.#lists.get(name) ?? await this.#fetch(field));
    if (!list?.isPartial) return model;
    // The grid and the server both treat keys that differ only in case as equal.
    const ticked = new Set(model.values.map((key) => key?.toUpperCase()));
    const unticked = [...list.values.keys()].filter((key) => !ticked.has(key?.toUpperCase()));
    return { ...model, type: model.type === 'isNoneOf' ? 'isAnyOf' : 'isNoneOf', values: unticked };
  }

  async #fetch(field: Field, search?: string, signal?: AbortSignal): Promise<ValueList> {
    const limit = Math.min(listLength, (await this.grid.describe()).limits.windowRows ?? listLength);
    const facets = [{ field: field.name, search, limit, buckets: 0 }];
    const [facet] = Object.values(await this.grid.facets({ ...matchOf(this.options), facets }, { signal }));
    const values = facet?.values.map(({ value }) => decode(field, value)) ?? [];
    return { values: new Map(values.map((value) => [setKeyOf(field, value), value])), isPartial: facet?.hasMore ?? false };
  }

  /** A value that moves from `otherValues` to an entry of its own is ticked if `otherValues` was. */
  #extend(field: Field, list: ValueList, found: ValueList, api: SetFilterApi): void {
    const known = new Set([...list.values.keys()].map((key) => key?.toUpperCase()));
    const added = [...found.values].filter(([key]) => !known.has(key?.toUpperCase()));
    for (const [key, value] of added) list.values.set(key, value);

    const model = structuredClone(api.getColumnFilterModel(field.name));
    const ticked = setsIn(model).find((set) => set?.values?.includes(otherValues))?.values;
    if (!model || !ticked || added.length === 0) return;
    ticked.push(...added.map(([key]) => key));
    void api.setColumnFilterModel(field.name, model);
  }

  #watchSearchBoxes(api: SetFilterApi): void {
    if (this.#watched.has(api)) return;
    this.#watched.add(api);
    const onChange = ({ column, filterInstance, miniFilterValue }: FilterEvent) =>
      void this.#search(column.getColId(), (filterInstance?.getMiniFilter?.() ?? miniFilterValue)?.trim(), api);
    // The second takes the place of the first under `enableFilterHandlers`.
    api.addEventListener('filterModified', onChange);
    api.addEventListener('filterUiChanged', onChange);
  }

  async #search(name: string, text: string | undefined, api: SetFilterApi): Promise<void> {
    const list = this.#lists.get(name);
    if (!list?.isPartial || !text || text === list.searched) return;
    list.searched = text;
    const field = fieldOf(await this.grid.describe(), name);
    if (!field) return;
    this.#searches.add(name, {
      run: (signal) => this.#fetch(field, text, signal),
      onError: (error) => this.options.onError?.(error),
      onDone: (found) => {
        if ([...found.values.keys()].every((key) => list.values.has(key))) return;
        list.isFresh = true;
        // First, so that the grid checks the extended model against the new list.
        const handler = api.getColumnFilterHandler(name);
        (handler?.getHandler?.(1) ?? handler)?.refreshFilterValues?.();
        this.#extend(field, list, found, api);
      },
    });
  }

  destroy(): void {
    this.#searches.clear();
  }
}

const decode = (field: Field, value: unknown) => (typeof value === 'string' && isDateType(field.type) ? toDate(value, field.type) : value);
