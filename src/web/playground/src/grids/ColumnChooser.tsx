import { captionOf } from '@gridapi/client';
import { Button, Popover } from '@mui/material';
import { Columns3 } from 'lucide-react';
import { useState } from 'react';
import { shownFields } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { show } from '../state/view';
import { useVisibleFields } from './columns';

const longList = 15;

export function ColumnChooser() {
  const fields = shownFields(useGrid().description);
  const visible = useVisibleFields();
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const [sought, setSought] = useState('');
  const hidden = fields.filter((field) => !visible.includes(field)).map(({ name }) => name);
  const toggle = (name: string) => show({ hidden: hidden.includes(name) ? hidden.filter((other) => other !== name) : [...hidden, name] });

  return (
    <>
      <Button
        variant="outlined" aria-label="Columns" title="Columns" aria-haspopup="dialog" onClick={(event) => setAnchor(event.currentTarget)}
      >
        <Columns3 />{hidden.length > 0 && `${visible.length}/${fields.length}`}
      </Button>
      <Popover
        anchorEl={anchor} open={anchor !== null} onClose={() => setAnchor(null)} anchorOrigin={{ vertical: 'bottom', horizontal: 'left' }}
        slotProps={{ paper: { role: 'dialog', 'aria-label': 'Columns', className: 'column-chooser stack' } }}
      >
        {fields.length > longList && (
          <input
            className="field" type="search" aria-label="Find a column" placeholder="Find a column"
            value={sought} onChange={(event) => setSought(event.target.value)}
          />
        )}
        <div className="scrolling">
          {fields.filter((field) => captionOf(field).toLowerCase().includes(sought.toLowerCase())).map((field) => (
            <label key={field.name} className="entry" title={field.description ?? undefined}>
              <input
                type="checkbox" checked={visible.includes(field)} disabled={visible.length === 1 && visible[0] === field}
                onChange={() => toggle(field.name)}
              />
              <span className="clipped">{captionOf(field)}</span>
            </label>
          ))}
        </div>
        <Button variant="outlined" disabled={hidden.length === 0} onClick={() => show({ hidden: [] })}>Show all</Button>
      </Popover>
    </>
  );
}
