import { columnIdOf, decodeRows, GridApiError, keyOf, type Field, type Row } from '@gridapi/client';
import { Button, Popover } from '@mui/material';
import { useEffect } from 'react';
import { refreshRows } from '../server/connection';
import { valueLabel } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { dismissRefusal, forgetRefusals, refuseEdit, useRefusals, type Refusal } from './refusals';

function placeOf({ row }: Refusal, field: Field): DOMRect | undefined {
  const id = CSS.escape(row._id as string);
  const column = CSS.escape(columnIdOf(field));
  const inEitherGrid = `[row-id="${id}"] [col-id="${column}"], [data-id="${id}"] [data-field="${column}"]`;
  return document.querySelector(inEitherGrid)?.getBoundingClientRect();
}

/** Shows why an edit was not stored, at its cell. */
export function RefusedEdits() {
  const refusal = useRefusals((waiting) => waiting[0]);
  const { fields } = useGrid().description;
  useEffect(() => forgetRefusals, []);
  if (!refusal) return null;
  const cell = placeOf(refusal, fields.find(({ name }) => name === refusal.field) as Field);
  const outline = cell && { left: cell.left, top: cell.top, width: cell.width, height: cell.height };
  return (
    <>
      {outline && <div style={{ ...outline, position: 'fixed', zIndex: 10, border: '2px solid var(--danger)' }} />}
      <Popover
        open anchorReference="anchorPosition" transitionDuration={0} onClose={() => dismissRefusal(refusal)}
        anchorPosition={cell ? { left: cell.left, top: cell.bottom + 4 } : { left: innerWidth / 3, top: innerHeight / 3 }}
        slotProps={{ paper: { role: 'alertdialog', 'aria-label': 'Edit not saved', sx: { width: 320, bgcolor: 'var(--ground)' } } }}
      >
        <Reason refusal={refusal} />
      </Popover>
    </>
  );
}

function Reason({ refusal }: { refusal: Refusal }) {
  const { grid, description } = useGrid();
  const { error, row, value } = refusal;
  const field = description.fields.find(({ name }) => name === refusal.field) as Field;
  const refused = error instanceof GridApiError ? error : undefined;
  const current = refused?.current && decodeRows(description, [refused.current])[0];
  const messages = Object.values(refused?.errors ?? {}).flat();

  function overwrite({ _version }: Row) {
    dismissRefusal(refusal);
    grid.update(keyOf(description, row), { [field.name]: value ?? null, _version })
      .then(refreshRows, (again: Error) => refuseEdit(again, refusal));
  }

  return (
    <div className="section stack" style={{ overflowWrap: 'anywhere' }}>
      <strong className="danger">{current ? 'This row has changed meanwhile' : `${field.label} was not saved`}</strong>
      {!current && <p>{messages.length > 0 ? messages.join(' ') : error.message}</p>}
      {current && <p><span className="muted">{field.label} is now </span>{valueLabel(description, field, current[field.name])}</p>}
      <p><span className="muted">You entered </span>{valueLabel(description, field, value)}</p>
      <div className="line" style={{ justifyContent: 'end' }}>
        <Button variant="outlined" autoFocus onClick={() => dismissRefusal(refusal)}>{current ? 'Keep theirs' : 'Close'}</Button>
        {current && <Button variant="contained" onClick={() => overwrite(current)}>Save mine</Button>}
      </div>
    </div>
  );
}
