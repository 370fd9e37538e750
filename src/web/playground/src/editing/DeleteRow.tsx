import { keyOf, type Row } from '@gridapi/client';
import { Button } from '@mui/material';
import { useMutation } from '@tanstack/react-query';
import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import { refreshRows } from '../server/connection';
import { useGrid } from '../server/served-grid';
import { show } from '../state/view';

/** It deletes the row as it was when the question was asked, so a change made since is a conflict. */
export function DeleteRow({ row }: { row: Row }) {
  const { grid, description } = useGrid();
  const [asked, setAsked] = useState<Row | null>(null);
  const remove = useMutation({
    mutationFn: (seen: Row) => grid.delete(keyOf(description, seen), { version: seen._version as string }),
    onSuccess() {
      show({ row: null });
      refreshRows();
    },
    onError: () => setAsked(null),
  });
  return (
    <div className="section line">
      {asked
        ? <strong className="grow">Delete this row for good?</strong>
        : <p className="danger grow" role="alert">{remove.error?.message}</p>}
      {asked && <Button variant="contained" color="error" loading={remove.isPending} onClick={() => remove.mutate(asked)}>Delete</Button>}
      <Button variant="outlined" onClick={() => setAsked(asked ? null : row)}>{asked ? 'Keep' : <><Trash2 />Delete row</>}</Button>
    </div>
  );
}
