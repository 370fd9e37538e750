import { Button, Menu, MenuItem } from '@mui/material';
import { ListChecks } from 'lucide-react';
import { useState } from 'react';
import { useMatch } from '../filters/match';
import { useGrid } from '../server/served-grid';
import { BulkDialog } from './BulkDialog';
import { ImportDialog } from './ImportDialog';
import { useDroppedFile } from './useDroppedFile';

/** The writes of many rows. A file that is dropped on the rows opens the import. */
export function BulkMenu() {
  const { description } = useGrid();
  const match = useMatch();
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const [open, setOpen] = useState<'update' | 'delete' | 'import' | null>(null);
  const [file, setFile] = useState<File>();
  const canImport = Boolean(description.insertable) || Boolean(description.editable);
  useDroppedFile(canImport, (dropped) => {
    setFile(dropped);
    setOpen('import');
  });
  function choose(dialog: typeof open) {
    setAnchor(null);
    setFile(undefined);
    setOpen(dialog);
  }

  if (!canImport && !description.deletable) return null;
  return (
    <>
      <Button variant="outlined" aria-label="Many rows" title="Many rows" aria-haspopup="menu" onClick={(event) => setAnchor(event.currentTarget)}>
        <ListChecks />
      </Button>
      <Menu anchorEl={anchor} open={anchor !== null} onClose={() => setAnchor(null)}>
        {description.editable && <MenuItem disabled={!match} onClick={() => choose('update')}>Edit matching rows</MenuItem>}
        {description.deletable && <MenuItem disabled={!match} onClick={() => choose('delete')}>Delete matching rows</MenuItem>}
        {canImport && <MenuItem onClick={() => choose('import')}>Import a file</MenuItem>}
      </Menu>
      {match && (open === 'update' || open === 'delete') && <BulkDialog action={open} match={match} onClose={() => choose(null)} />}
      {open === 'import' && <ImportDialog file={file} onFile={setFile} onClose={() => choose(null)} />}
    </>
  );
}
