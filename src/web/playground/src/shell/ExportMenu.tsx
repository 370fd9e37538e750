import type { ExportQuery } from '@gridapi/client';
import { Button, Menu, MenuItem } from '@mui/material';
import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { useState } from 'react';
import { useMatch } from '../filters/match';
import { useVisibleFields } from '../grids/columns';
import { isGeometry } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { announceFailure } from '../state/activity';
import { useView } from '../state/view';

const formats = [['csv', 'CSV'], ['xlsx', 'Excel'], ['ndjson', 'NDJSON'], ['geojson', 'GeoJSON']] as const;

export function ExportMenu() {
  const { grid, description } = useGrid();
  const match = useMatch();
  const visible = useVisibleFields();
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const download = useMutation({
    async mutationFn(format: ExportQuery['format']) {
      setAnchor(null);
      const { sort, hidden } = useView.getState();
      const exported = description.fields.filter((field) => visible.includes(field) || (format === 'geojson' && isGeometry(field)));
      await grid.download({ ...match, sort, format, fields: hidden.length > 0 ? exported.map(({ name }) => name) : undefined });
    },
    onError: announceFailure,
  });
  return (
    <>
      <Button
        variant="outlined" aria-label="Export" aria-haspopup="menu" loading={download.isPending}
        onClick={(event) => setAnchor(event.currentTarget)}
      >
        <Download /><span className="wide-only">Export</span>
      </Button>
      <Menu anchorEl={anchor} open={anchor !== null} onClose={() => setAnchor(null)}>
        {formats.filter(([format]) => format !== 'geojson' || description.fields.some(isGeometry)).map(([format, label]) => (
          <MenuItem key={format} disabled={!match} onClick={() => download.mutate(format)}>{label}</MenuItem>
        ))}
      </Menu>
    </>
  );
}
