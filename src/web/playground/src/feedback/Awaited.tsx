import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Failure } from './Failure';
import { Loading } from './Notice';

/** Shows a reply, or that it is on its way, or why it failed. */
export function Awaited<T>({ reply, children }: { reply: UseQueryResult<T>; children: (data: T) => ReactNode }) {
  if (reply.error) return <Failure error={reply.error} onRetry={reply.refetch} />;
  return reply.data === undefined ? <Loading /> : children(reply.data);
}
