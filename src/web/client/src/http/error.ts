import type { Row } from '../api/queries.js';

export interface Problem {
  status: number;
  code: string;
  detail: string;
  errors?: Record<string, string[]>;
  current?: Row;
  count?: number;
}

/** A rejection by the server, or the lack of a usable reply. A cancelled call rejects with its signal's reason instead. */
export class GridApiError extends Error {
  override readonly name = 'GridApiError';
  /** 0 where no reply came. */
  readonly status: number;
  /** The server's stable code, or `network` or `unexpected_reply`. */
  readonly code: string;
  /** Messages by their path in the request. */
  readonly errors: Record<string, string[]>;
  /** After a conflict, the row as it is now. */
  readonly current?: Row;
  /** After a bulk edit's conflict, how many rows match now. */
  readonly count?: number;

  constructor(problem: Problem, options?: ErrorOptions) {
    super(problem.detail, options);
    this.status = problem.status;
    this.code = problem.code;
    this.errors = problem.errors ?? {};
    this.current = problem.current;
    this.count = problem.count;
  }
}

export function unexpectedReply(status: number, url: string): GridApiError {
  const detail = `${url} answered ${status} with something other than GridApi's JSON. Check the client's url, and any proxy.`;
  return new GridApiError({ status, code: 'unexpected_reply', detail });
}

export async function readProblem(response: Response, url: string): Promise<GridApiError> {
  const body = (await response.json().catch(() => null)) as Partial<Problem> | null;
  return typeof body?.code === 'string' && typeof body.detail === 'string'
    ? new GridApiError({ ...body, code: body.code, detail: body.detail, status: response.status })
    : unexpectedReply(response.status, url);
}

export const toError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));
