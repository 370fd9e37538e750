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

export function ExportMenu() {
  const { grid, description } = useGrid();
  const match = useMatch();
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const download = useMutation({
    async mutationFn(format: ExportQuery['format']) {
      setAnchor(null);
      await grid.download({ ...match, sort: useView.getState().sort, format });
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
