import type { Filter, SavedFilter } from '@gridapi/client';
import { Button, IconButton } from '@mui/material';
import { useMutation, useQuery } from '@tanstack/react-query';
import { Bookmark, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { Awaited } from '../feedback/Awaited';
import { Failure } from '../feedback/Failure';
import { hasCode } from '../server/connection';
import { useGrid } from '../server/served-grid';
import { useView } from '../state/view';

interface Props {
  isReadOnly: boolean;
  canSave: boolean;
  onLoad: (filter: Filter | null) => void;
}

export function SavedFilters({ isReadOnly, canSave, onLoad }: Props) {
  const { grid } = useGrid();
  const where = useView((view) => view.where);
  const [name, setName] = useState('');
  const saved = useQuery({ queryKey: ['saved', grid.name], queryFn: ({ signal }) => grid.savedFilters({ signal }) });
  const write = useMutation({ mutationFn: (change: () => Promise<unknown>) => change(), onSuccess: () => saved.refetch() });
  const namesake = saved.data?.find((filter) => filter.mine && filter.name === name.trim());
  const save = () =>
    write.mutate(() => grid.saveFilter({ id: namesake?.id, name: name.trim(), filter: where }), { onSuccess: () => setName('') });
  const remove = (filter: SavedFilter) =>
    confirm(`Delete the saved filter '${filter.name}'?`) && write.mutate(() => grid.deleteFilter(filter.id));

  return (
    <section className="section stack" aria-label="Saved filters">
      <h3>Saved filters</h3>
      {hasCode(saved.error, 'not_found') ? <p className="muted">Add "store" to the server's settings to save filters by name.</p> : (
        <>
          {!isReadOnly && (
            <form className="line" action={save}>
              <input
                className="field grow" aria-label="Filter name" placeholder="Name these conditions"
                value={name} onChange={(event) => setName(event.target.value)}
              />
              <Button type="submit" variant="contained" disabled={!where || !canSave || !name.trim() || write.isPending}>
                {namesake ? 'Replace' : 'Save'}
              </Button>
            </form>
          )}
          {write.error && <Failure error={write.error} />}
          <Awaited reply={saved}>
            {(filters) => (
              <div>
                {filters.length === 0 && <p className="muted">None for this grid yet.</p>}
                {filters.map((filter) => (
                  <div key={filter.id} className="line">
                    <button className="plain entry saved" disabled={!!filter.problem} onClick={() => onLoad(filter.filter as Filter)}>
                      <Bookmark /><span className="clipped">{filter.name}</span>
                      {filter.problem && <small className="danger clipped" title={filter.problem}>{filter.problem}</small>}
                    </button>
                    {filter.mine && !isReadOnly && (
                      <IconButton aria-label={`Delete ${filter.name}`} onClick={() => remove(filter)}><Trash2 /></IconButton>
                    )}
                  </div>
                ))}
              </div>
            )}
          </Awaited>
        </>
      )}
    </section>
  );
}
