import { GridApiError, type BulkAction, type Match } from '@gridapi/client';
import { Button, Dialog } from '@mui/material';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState, type SubmitEvent } from 'react';
import { CellInput, readCell } from '../editing/CellInput';
import '../editing/editing.css';
import { hasCode, refreshRows } from '../server/connection';
import { useGrid } from '../server/served-grid';
import { announce } from '../state/activity';
import { rowsText } from './rows-text';

interface Props {
  action: BulkAction['action'];
  match: Match;
  onClose: () => void;
}

/** Updates or deletes all matching rows. The server refuses if their number is no longer the one on the button. */
export function BulkDialog({ action, match, onClose }: Props) {
  const { grid, description } = useGrid();
  const fields = description.fields.filter((field) => field.editable);
  const [field, setField] = useState(fields[0]);
  const [text, setText] = useState('');

  // Events do not refresh this count, so that it cannot change just as the user confirms it.
  const counted = useQuery({
    queryKey: ['bulk count', grid.name, match],
    queryFn: async ({ signal }) => (await grid.query({ ...match, limit: 0, count: 'exact' }, { signal })).rowCount ?? 0,
  });
  const apply = useMutation({
    mutationFn(expect: number) {
      const edit: BulkAction = action === 'update' && field
        ? { action, values: { [field.name]: text === '' ? null : readCell(field, text) } }
        : { action: action as 'delete' };
      return grid.bulk({ ...match, ...edit, expect, all: true });
    },
    onSuccess(count) {
      announce(`${action === 'update' ? 'Changed' : 'Deleted'} ${rowsText(count)}.`);
      refreshRows();
      onClose();
    },
    onError: (error) => hasCode(error, 'conflict') && counted.refetch(),
  });
  function submit(event: SubmitEvent) {
    event.preventDefault();
    if (counted.data) apply.mutate(counted.data);
  }

  const cellErrors = apply.error instanceof GridApiError ? apply.error.errors[`values.${field?.name}`] : undefined;
  const rows = counted.data === undefined ? 'the matching rows' : rowsText(counted.data);
  const verb = action === 'update' ? 'Change' : 'Delete';
  return (
    <Dialog open onClose={() => apply.isPending || onClose()} aria-labelledby="bulk-title" fullWidth>
      <form className="new-row" noValidate onSubmit={submit}>
        <header className="section">
          <h2 id="bulk-title">{verb} {rows} in {description.name}?</h2>
          <p className="muted">
            {match.filter || match.search ? 'These are all that match the filters.' : 'No filter is set, so this is every row.'}
            {action === 'update' ? ' An empty value clears the field.' : ' It cannot be undone.'}
          </p>
        </header>
        {action === 'update' && field && (
          <div className="section stack">
            <label className="cell-input">
              <span className="muted">Field</span>
              <select
                className="field" value={field.name}
                onChange={({ target }) => {
                  setField(fields[target.selectedIndex]);
                  setText('');
                }}
              >
                {fields.map(({ name, label }) => <option key={name} value={name}>{label}</option>)}
              </select>
            </label>
            <CellInput field={field} text={text} errors={cellErrors} autoFocus={false} onChange={setText} />
          </div>
        )}
        <footer className="section line">
          <p className="danger grow" role="alert">{cellErrors ? 'No row was changed.' : (apply.error ?? counted.error)?.message}</p>
          <Button variant="outlined" disabled={apply.isPending} onClick={onClose}>Cancel</Button>
          <Button
            variant="contained" type="submit" color={action === 'delete' ? 'error' : 'primary'}
            disabled={!counted.data} loading={apply.isPending}
          >
            {verb} {rows}
          </Button>
        </footer>
      </form>
    </Dialog>
  );
}
