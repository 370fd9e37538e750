import type { CellEdit } from '@gridapi/client';
import { create } from 'zustand';

export interface Refusal extends CellEdit {
  error: Error;
}

/** Edits that were not stored, oldest first. Each keeps what was typed until it has been seen. */
export const useRefusals = create<Refusal[]>(() => []);

export const refuseEdit = (error: Error, edit: CellEdit) => useRefusals.setState((waiting) => [...waiting, { ...edit, error }], true);

export const dismissRefusal = (seen: Refusal) => useRefusals.setState((waiting) => waiting.filter((refusal) => refusal !== seen), true);

export const forgetRefusals = () => useRefusals.setState([], true);
