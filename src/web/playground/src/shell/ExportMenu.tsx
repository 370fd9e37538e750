import type { ExportQuery } from '@gridapi/client';
import { Button, Menu, MenuItem } from '@mui/material';
import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { useState } from 'react';
import { useMatch } from '../filters/match';
import { isGeometry } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { announceFailure } from '../state/activity';
import { useView } from '../state/view';

const formats = [['csv', 'CSV'], ['xlsx', 'Excel'], ['ndjson', 'NDJSON'], ['geojson', 'GeoJSON']] as const;

function offerFile(name: string, content: Blob): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function ExportMenu() {
  const { grid, description } = useGrid();
  const match = useMatch();
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const download = useMutation({
    async mutationFn(format: ExportQuery['format']) {
      setAnchor(null);
      const file = await grid.export({ ...match, sort: useView.getState().sort, format });
      offerFile(`${grid.name}.${format}`, await file.blob());
    },
    onError: announceFailure,
  });
  return (
    <>
      <Button variant="outlined" aria-haspopup="menu" loading={download.isPending} onClick={(event) => setAnchor(event.currentTarget)}>
        <Download />Export
      </Button>
      <Menu anchorEl={anchor} open={anchor !== null} onClose={() => setAnchor(null)}>
        {formats.filter(([format]) => format !== 'geojson' || description.fields.some(isGeometry)).map(([format, label]) => (
          <MenuItem key={format} disabled={!match} onClick={() => download.mutate(format)}>{label}</MenuItem>
        ))}
      </Menu>
    </>
  );
}
