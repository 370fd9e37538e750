import type { ImportOptions } from '@gridapi/client';
import { Button, Dialog, LinearProgress } from '@mui/material';
import { skipToken, useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import '../editing/editing.css';
import { refreshRows } from '../server/connection';
import { useGrid } from '../server/served-grid';
import { announce } from '../state/activity';
import './bulk.css';
import { ImportErrors } from './ImportErrors';
import { rowsText } from './rows-text';

const locales = [
  ['', 'Ask where unclear'], ['en-US', '1,234.5 and 12/31/2024'], ['en-GB', '1,234.5 and 31/12/2024'], ['de-DE', '1.234,5 and 31.12.2024'],
];

interface Props {
  file?: File;
  onFile: (file?: File) => void;
  onClose: () => void;
}

/** Checks a file with a dry run, shows what it would do, and then imports it. */
export function ImportDialog({ file, onFile, onClose }: Props) {
  const { grid, description } = useGrid();
  const [mode, setMode] = useState<ImportOptions['mode']>(description.editable ? 'upsert' : 'insert');
  const [locale, setLocale] = useState('');
  const [sent, setSent] = useState(0);
  function send(chosen: File, options?: ImportOptions) {
    setSent(0);
    return grid.import(chosen, { mode, locale, onProgress: setSent, ...options });
  }

  const preview = useQuery({
    queryKey: ['import', grid.name, file?.name, file?.size, file?.lastModified, mode, locale],
    queryFn: file ? ({ signal }) => send(file, { dryRun: true, signal }) : skipToken,
  });
  const save = useMutation({
    mutationFn: (chosen: File) => send(chosen),
    onSuccess({ inserted, updated }) {
      announce(`Added ${rowsText(inserted)} and changed ${rowsText(updated)}.`);
      refreshRows();
      onClose();
    },
  });

  const changes = preview.data ? preview.data.inserted + preview.data.updated : 0;
  const error = preview.error ?? (save.variables === file ? save.error : null);
  return (
    <Dialog open onClose={() => save.isPending || onClose()} aria-labelledby="import-title" fullWidth>
      <div className="new-row">
        <header className="section">
          <h2 id="import-title">Import {file?.name ?? 'a file'} into {description.name}</h2>
          <p className="muted">Choose or drop a CSV, Excel, GeoJSON or NDJSON file. All of its rows are saved, or none.</p>
        </header>
        <div className="section stack scrolling">
          <label className="cell-input">
            <span className="muted">File</span>
            <input type="file" accept=".csv,.tsv,.txt,.xlsx,.geojson,.json,.ndjson,.jsonl" onChange={({ target }) => onFile(target.files?.[0])} />
          </label>
          <label className="cell-input">
            <span className="muted">Rows</span>
            <select className="field" value={mode} onChange={({ target }) => setMode(target.value as ImportOptions['mode'])}>
              <option value="upsert">Update by key, and add the others</option>
              <option value="insert">Add all as new</option>
            </select>
          </label>
          <label className="cell-input">
            <span className="muted">Locale</span>
            <select className="field" value={locale} onChange={({ target }) => setLocale(target.value)}>
              {locales.map(([name, example]) => <option key={name} value={name}>{name && `${name}: `}{example}</option>)}
            </select>
          </label>
          {(preview.isFetching || save.isPending) && (
            <LinearProgress aria-label="Import progress" variant={sent < 1 ? 'determinate' : 'indeterminate'} value={100 * sent} />
          )}
          {preview.data && (
            <p role="status">
              This adds {rowsText(preview.data.inserted)}, changes {rowsText(preview.data.updated)} and
              leaves {rowsText(preview.data.unchanged)} unchanged.
            </p>
          )}
          {preview.data?.warnings?.map((warning) => <p key={warning} className="muted">{warning}</p>)}
          {error && <ImportErrors error={error} />}
        </div>
        <footer className="section line">
          <span className="grow" />
          <Button variant="outlined" disabled={save.isPending} onClick={onClose}>Cancel</Button>
          <Button variant="contained" disabled={changes === 0} loading={save.isPending} onClick={() => file && save.mutate(file)}>
            Import{changes > 0 && ` ${rowsText(changes)}`}
          </Button>
        </footer>
      </div>
    </Dialog>
  );
}
