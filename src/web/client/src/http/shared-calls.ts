import { toError } from './error.js';

interface SharedCall<T> {
  result: Promise<T>;
  controller: AbortController;
  callers: number;
}

/** Lets equal calls that overlap share one run, which is cancelled when its last caller has left. */
export class SharedCalls<T> {
  readonly #running = new Map<string, SharedCall<T>>();

  join(key: string, run: (signal: AbortSignal) => Promise<T>, signal?: AbortSignal): Promise<T> {
    signal?.throwIfAborted();
    const call = this.#running.get(key) ?? this.#start(key, run);
    call.callers++;
    return new Promise((resolve, reject) => {
      const leave = () => {
        reject(toError(signal?.reason));
        if (--call.callers > 0) return;
        this.#forget(key, call);
        call.controller.abort();
      };
      signal?.addEventListener('abort', leave, { once: true });
      void call.result.then(resolve, reject).finally(() => signal?.removeEventListener('abort', leave));
    });
  }

  /** Stops sharing the running calls with later ones, since they may have read the data before a change. */
  close(): void {
    this.#running.clear();
  }

  #start(key: string, run: (signal: AbortSignal) => Promise<T>): SharedCall<T> {
    const controller = new AbortController();
    const call: SharedCall<T> = { controller, callers: 0, result: run(controller.signal).finally(() => this.#forget(key, call)) };
    this.#running.set(key, call);
    return call;
  }

  #forget(key: string, call: SharedCall<T>): void {
    if (this.#running.get(key) === call) this.#running.delete(key);
  }
}
