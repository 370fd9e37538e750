import { createClient, GridApiError } from '@gridapi/client';
import { QueryClient } from '@tanstack/react-query';
import { useActivity } from '../state/activity';

/** The path that the server is under, which is empty at the root. */
const prefix = new URL('.', location.href).pathname.slice(0, -1);

// Two servers under one origin must not be sent each other's tokens.
const tokenKey = `gridapi-token${prefix}`;

/** It lasts as long as the tab, and is never put in a link. */
export const token = sessionStorage.getItem(tokenKey);

/** The page loads again, because another user may see other grids, fields and rows. */
export function changeToken(next: string): void {
  if (next) sessionStorage.setItem(tokenKey, next);
  else sessionStorage.removeItem(tokenKey);
  location.reload();
}

/** Whether a request loads the rows on the screen: a window of either grid, or a level of the tree. */
function isWindow(url: string, body: unknown): boolean {
  const route = /\/grids\/[^/]+\/(ag-grid|mui|query)$/.exec(url)?.[1];
  return route === 'query' ? typeof body === 'string' && 'parent' in JSON.parse(body) : route !== undefined;
}


const countPending = (step: number) => useActivity.setState(({ pendingWindows }) => ({ pendingWindows: pendingWindows + step }));

export const client = createClient({
  url: prefix,
  token,
  fetch(url, init) {
    if (!isWindow(url, init.body)) return fetch(url, init);
    countPending(1);
    return fetch(url, init).finally(() => countPending(-1));
  },
  onRequest(report) {
    if (isWindow(report.url, report.body) && !report.cancelled) useActivity.setState({ lastWindow: report });
  },
});

/** A reply that depends on rows has a key that starts with 'rows'. */
export const replies = new QueryClient({
  defaultOptions: {
    // A server on this machine answers while the browser is offline.
    queries: { retry: false, staleTime: Infinity, gcTime: 0, networkMode: 'always' },
    mutations: { networkMode: 'always' },
  },
});

export function refreshRows(): void {
  useActivity.setState(({ revision }) => ({ revision: revision + 1 }));
  void replies.invalidateQueries({ queryKey: ['rows'] });
}

export const hasCode = (error: unknown, code: string): error is GridApiError => error instanceof GridApiError && error.code === code;
