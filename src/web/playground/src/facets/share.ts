import type { CSSProperties } from 'react';

/** A bar's length against the longest. A count that is not zero always shows. */
export function shareOf(count: number, all: { count: number }[]): CSSProperties {
  const share = count / Math.max(...all.map((other) => other.count));
  return { '--share': count === 0 ? '0%' : `max(2px, ${share * 100}%)` } as CSSProperties;
}
