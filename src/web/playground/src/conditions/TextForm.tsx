import type { Filter } from '@gridapi/client';
import { Button } from '@mui/material';
import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { useState, type KeyboardEvent } from 'react';
import { reading } from '../filters/match';
import { useGrid } from '../server/served-grid';
import { useView } from '../state/view';

export function TextForm({ isReadOnly, onRead }: { isReadOnly: boolean; onRead: (filter: Filter | null) => void }) {
  const { grid } = useGrid();
  const where = useView((view) => view.where);
  const printed = useQuery({ ...reading(grid, where), placeholderData: keepPreviousData });
  const [draft, setDraft] = useState<{ over: Filter | null; text: string }>();
  const typed = draft?.over === where ? draft.text : undefined;
  const read = useMutation({
    mutationFn: async (text: string) => (text.trim() ? (await grid.explain({ filter: text, dialect: 'text' })).filter : null),
    onSuccess(filter) {
      setDraft(undefined);
      onRead(filter);
    },
  });
  const fault = typed === undefined ? printed.error : read.error;

  function applyOnEnter(event: KeyboardEvent) {
    if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
    event.preventDefault();
    if (typed !== undefined) read.mutate(typed);
  }

  return (
    <div className="section stack">
      <div className="line">
        <h3 className="grow">Text form</h3>
        <Button sx={{ height: 22 }} disabled={typed === undefined || isReadOnly} onClick={() => read.mutate(typed ?? '')}>Apply</Button>
      </div>
      <textarea
        className="field code" rows={3} aria-label="Text form" aria-invalid={fault !== null} spellCheck={false} readOnly={isReadOnly}
        style={{ resize: 'vertical' }} placeholder="field > 100 AND (other = 'a' OR other IS NULL)"
        value={typed ?? printed.data?.text ?? ''} onKeyDown={applyOnEnter}
        onChange={({ target }) => {
          read.reset();
          setDraft({ over: where, text: target.value });
        }}
      />
      {fault && <small className="danger" role="alert">{fault.message}</small>}
    </div>
  );
}
