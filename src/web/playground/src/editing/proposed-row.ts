import { useEffect } from 'react';

type Proposal = (texts: Record<string, string>) => void;

let openForm: Proposal | undefined;

/** Opens the form for a new row, with those fields filled in. */
export const proposeRow: Proposal = (texts) => openForm?.(texts);

export function useProposedRow(onProposal: Proposal): void {
  useEffect(() => {
    openForm = onProposal;
    return () => void (openForm = undefined);
  });
}
