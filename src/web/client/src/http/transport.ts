import { GridApiError, readProblem, toError, unexpectedReply } from './error.js';
import { SharedCalls } from './shared-calls.js';
import { upload } from './upload.js';

type Token = string | null | undefined;

export interface ClientOptions {
  /** The server, without `/api/v1`. The default is the page's own origin. */
  url?: string;
  /** A function is called for each request, and once more with `renew` after a 401. */
  token?: Token | ((renew: boolean) => Token | Promise<Token>);
  /** The default is the browser's. */
  timeZone?: string;
  /** Called for each finished, failed or cancelled request, except the event stream. */
  onRequest?: (report: RequestReport) => void;
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

export interface RequestReport {
  method: string;
  url: string;
  /** The JSON that was sent. */
  body?: string;
  /** 0 where no reply came. */
  status: number;
  milliseconds: number;
  cancelled: boolean;
  error?: Error;
}

interface Call {
  method?: string;
  path: string;
  body?: unknown;
  /** Sent as it is, in place of a JSON body. */
  file?: Blob;
  onProgress?: (share: number) => void;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

export const toJson = (value: unknown): string =>
  JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part));

const positionHeader = 'GridApi-Position';

export class Transport {
  /** How many writes have ended, whether they succeeded or failed. */
  writeCount = 0;

  readonly #options: ClientOptions;
  readonly #reads = new SharedCalls<{ status: number; text: string }>();
  #position = '';

  constructor(options: ClientOptions) {
    this.#options = options;
  }

  get timeZone(): string {
    return this.#options.timeZone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
  }

  /** Each caller parses a shared reply for itself, since grids write into their rows. */
  async read<T>(call: Call): Promise<T> {
    const token = await this.#token(false);
    const key = toJson([call.path, call.body, token]);
    const reply = await this.#reads.join(key, (signal) => this.#report({ ...call, signal }, token, readText), call.signal);
    return this.#parse(reply, call);
  }

  async write<T>(call: Call): Promise<T> {
    try {
      return this.#parse(await this.#report(call, await this.#token(false), readText), call);
    } finally {
      this.writeCount++;
      this.noteChange();
    }
  }

  async open(call: Call): Promise<Response> {
    return this.#report(call, await this.#token(false), (response) => Promise.resolve(response));
  }

  async listen(path: string, signal: AbortSignal, lastEventId?: string): Promise<Response> {
    const headers = { Accept: 'text/event-stream', ...(lastEventId && { 'Last-Event-ID': lastEventId }) };
    return this.#send({ path, signal, headers }, await this.#token(false));
  }

  noteChange(): void {
    this.#reads.close();
  }

  /** Remembers the latest WAL position from the server. Later reads send it, so that a standby never answers with older data. */
  notePosition(position: string | null | undefined): void {
    if (position && position > this.#position) this.#position = position;
  }

  #url(call: Call): string {
    return (this.#options.url ?? '').replace(/\/$/, '') + call.path;
  }

  async #token(renew: boolean): Promise<Token> {
    const { token } = this.#options;
    return typeof token === 'function' ? token(renew) : token;
  }

  #parse<T>({ status, text }: { status: number; text: string }, call: Call): T {
    try {
      return (status === 204 ? undefined : JSON.parse(text)) as T;
    } catch {
      throw unexpectedReply(status, this.#url(call));
    }
  }

  async #report<T>(call: Call, token: Token, take: (response: Response) => Promise<T>): Promise<T> {
    const started = performance.now();
    const body = call.body === undefined ? undefined : toJson(call.body);
    const method = call.method ?? 'GET';
    const report: RequestReport = { method, url: this.#url(call), body, status: 0, milliseconds: 0, cancelled: false };
    try {
      const response = await this.#send(call, token, body);
      report.status = response.status;
      return await this.#overNetwork(call, () => take(response));
    } catch (error) {
      report.cancelled = call.signal?.aborted ?? false;
      report.error = report.cancelled ? undefined : toError(error);
      report.status = error instanceof GridApiError ? error.status : report.status;
      throw error;
    } finally {
      report.milliseconds = performance.now() - started;
      // In a microtask of its own, so that an exception in the listener cannot turn a stored write into a failure.
      queueMicrotask(() => this.#options.onRequest?.(report));
    }
  }

  async #send(call: Call, token: Token, body?: string): Promise<Response> {
    let response = await this.#fetch(call, token, body);
    if (response.status === 401) {
      const renewed = await this.#token(true);
      if (renewed && renewed !== token) response = await this.#fetch(call, renewed, body);
    }

    this.notePosition(response.headers.get(positionHeader));
    if (!response.ok) throw await readProblem(response, this.#url(call));
    return response;
  }

  #fetch(call: Call, token: Token, body?: string): Promise<Response> {
    const headers = { ...call.headers };
    if (body) headers['Content-Type'] = 'application/json';
    if (token) headers.Authorization = `Bearer ${token}`;
    if (this.#position) headers[positionHeader] = this.#position;
    const { method = 'GET', file, onProgress, signal } = call;
    if (file && onProgress) return this.#overNetwork(call, () => upload(this.#url(call), headers, file, onProgress, signal));
    const send = this.#options.fetch ?? fetch;
    return this.#overNetwork(call, () => send(this.#url(call), { method, headers, body: file ?? body, signal }));
  }

  async #overNetwork<T>(call: Call, step: () => Promise<T>): Promise<T> {
    try {
      return await step();
    } catch (cause) {
      call.signal?.throwIfAborted();
      const detail = `No whole reply came from ${this.#url(call)}. Check that the server runs, and that --cors allows this page.`;
      throw new GridApiError({ status: 0, code: 'network', detail }, { cause });
    }
  }
}

const readText = async (response: Response) => ({ status: response.status, text: await response.text() });
