import type { Filter } from '@gridapi/client';
import { create } from 'zustand';
import { announce } from './activity';
import { blankView, fromAddress, isSame, toAddress, type View } from './address';

export const useView = create<View>(() => blankView);

/** Members that are equal keep their identity, so nothing that depends on them loads again. */
function merge(patch: Partial<View>): void {
  const view = useView.getState();
  useView.setState(Object.fromEntries(Object.entries(patch).filter(([name, value]) => !isSame(value, view[name as keyof View]))));
}

export function show(patch: Partial<View>): void {
  merge(patch);
  history.replaceState(null, '', toAddress(useView.getState()));
}

/** For a change to which rows are listed or in what order, after which the old page means nothing. */
export function relist(patch: Partial<View>): void {
  const view = useView.getState();
  if (!isSame({ ...view, ...patch }, view)) show({ ...patch, page: 0 });
}

export function pick(field: string, filter: Filter | null): void {
  const others = Object.entries(useView.getState().picks).filter(([name]) => name !== field);
  relist({ picks: Object.fromEntries(filter ? [...others, [field, filter]] : others) });
}

export const clearFilters = () => relist({ search: '', columns: null, where: null, area: null, picks: {} });

/** Starts afresh on a grid, as a step that Back undoes. */
export function openGrid(grid: string, patch: Partial<View> = {}): void {
  const { client, panel } = useView.getState();
  merge({ ...blankView, grid, client, panel, ...patch });
  history.pushState(null, '', toAddress(useView.getState()));
}

export function followAddress(): void {
  const read = () => {
    const { view, unread } = fromAddress(location.hash);
    merge(view);
    if (unread.length > 0) announce(`This link is damaged, so its ${unread.join(' and ')} could not be used.`);
  };
  read();
  addEventListener('popstate', read);
}
