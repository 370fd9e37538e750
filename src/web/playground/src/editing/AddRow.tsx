import { GridApiError, keyOf, type Row } from '@gridapi/client';
import { Button, Dialog } from '@mui/material';
import { useMutation } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { useState, type SubmitEvent } from 'react';
import { refreshRows } from '../server/connection';
import { isSearchVector } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { show } from '../state/view';
import { CellInput, readCell } from './CellInput';
import { useProposedRow } from './proposed-row';
import './editing.css';

export function AddRow() {
  const [isOpen, setOpen] = useState(false);
  // Kept here, so that closing the dialog loses nothing that was typed.
  const [texts, setTexts] = useState<Record<string, string>>({});
  const { grid, description } = useGrid();
  const fields = description.fields.filter((field) => field.insertable && (field.required || !isSearchVector(field)));
  const textOf = (name: string) => (Object.hasOwn(texts, name) ? (texts[name] ?? '') : '');
  const insert = useMutation({
    mutationFn: () => grid.insert(Object.fromEntries(
      fields.filter(({ name }) => textOf(name) !== '').map((field) => [field.name, readCell(field, textOf(field.name))]))),
    onSuccess(row: Row) {
      setOpen(false);
      setTexts({});
      refreshRows();
      // The sort or a filter may put it out of sight.
      show({ panel: 'row', row: keyOf(description, row) });
    },
  });

  const errors = new Map(insert.error instanceof GridApiError ? Object.entries(insert.error.errors ?? {}) : []);
  const isAtFields = errors.size > 0 && [...errors.keys()].every((place) => fields.some(({ name }) => name === place));
  useProposedRow((proposed) => {
    setTexts({ ...texts, ...proposed });
    setOpen(true);
  });

  function submit(event: SubmitEvent) {
    event.preventDefault();
    insert.mutate();
  }

  return (
    <>
      <Button variant="outlined" aria-label="Add row" title="Add row" aria-haspopup="dialog" onClick={() => setOpen(true)}><Plus /></Button>
      <Dialog open={isOpen} onClose={() => setOpen(false)} aria-labelledby="new-row-title" fullWidth>
        <form className="new-row" noValidate onSubmit={submit}>
          <header className="section">
            <h2 id="new-row-title">New row in {description.name}</h2>
            <p className="muted">A field that you leave empty gets its default.</p>
          </header>
          <div className="section stack scrolling">
            {fields.map((field, place) => (
              <CellInput
                key={field.name} field={field} text={textOf(field.name)} errors={errors.get(field.name)} autoFocus={place === 0}
                onChange={(text) => setTexts({ ...texts, [field.name]: text })}
              />
            ))}
          </div>
          <footer className="section line">
            <p className="danger grow" role="alert">{insert.error && (isAtFields ? 'The row was not added.' : insert.error.message)}</p>
            <Button variant="outlined" onClick={() => setOpen(false)}>Close</Button>
            <Button variant="contained" type="submit" loading={insert.isPending}>Add</Button>
          </footer>
        </form>
      </Dialog>
    </>
  );
}
