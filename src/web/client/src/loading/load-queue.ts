import { toError } from '../http/error.js';

export interface Load<T> {
  run(signal: AbortSignal): Promise<T>;
  onDone(result: T): void;
  onError(error: Error): void;
  /** Called when the load is replaced or removed. None of its other callbacks is called then. */
  onDrop?(): void;
  /** While this returns false the load is held back, and cancelled if it is running. */
  isWanted?(): boolean;
}

interface Entry<T> {
  load: Load<T>;
  running?: AbortController;
}

/** Debounces loads: one starts at once after a quiet spell, and a burst waits until it has settled. A cancelled load never reports. */
export class LoadQueue<K, T> {
  readonly #entries = new Map<K, Entry<T>>();
  #timer?: ReturnType<typeof setTimeout>;
  #startsAtOnce = false;
  #lastAdded = -Infinity;

  constructor(private readonly settleMilliseconds = 150) {}

  /** Whether a load is under way or about to start. Those held back don't count. */
  get isBusy(): boolean {
    return [...this.#entries.values()].some((entry) => entry.running !== undefined || this.#timer !== undefined);
  }

  keys(): K[] {
    return [...this.#entries.keys()];
  }

  add(key: K, load: Load<T>): void {
    this.remove(key);
    this.#entries.set(key, { load });
    const isQuiet = performance.now() - this.#lastAdded >= this.settleMilliseconds;
    this.#lastAdded = performance.now();
    // Loads that are added together start together.
    if (this.#startsAtOnce) return;
    this.#startsAtOnce = isQuiet;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      [this.#timer, this.#startsAtOnce] = [undefined, false];
      this.review();
    }, isQuiet ? 0 : this.settleMilliseconds);
  }

  remove(key: K): void {
    const entry = this.#entries.get(key);
    this.#entries.delete(key);
    entry?.running?.abort();
    entry?.load.onDrop?.();
  }

  clear(): void {
    this.keys().forEach((key) => this.remove(key));
  }

  /** Asks each load again whether it is wanted. */
  review(): void {
    for (const [key, entry] of this.#entries) {
      if (entry.load.isWanted?.() === false) {
        entry.running?.abort();
        entry.running = undefined;
      } else if (!entry.running && this.#timer === undefined) {
        this.#start(key, entry);
      }
    }
  }

  #start(key: K, entry: Entry<T>): void {
    const { signal } = (entry.running = new AbortController());
    const finish = (report: () => void) => {
      if (signal.aborted) return;
      this.#entries.delete(key);
      report();
    };
    entry.load.run(signal).then(
      (result) => finish(() => entry.load.onDone(result)),
      (error: unknown) => finish(() => entry.load.onError(toError(error))),
    );
  }
}
