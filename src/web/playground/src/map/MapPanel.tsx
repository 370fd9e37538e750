import { Button, ToggleButton } from '@mui/material';
import { FileUp, LocateFixed, MapPinOff, MapPinPlus, PenTool } from 'lucide-react';
import { use, useRef, useState, type DragEvent } from 'react';
import { Notice } from '../feedback/Notice';
import { isGeometry } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { announceFailure } from '../state/activity';
import { relist, useView } from '../state/view';
import { filterByFile } from './area-file';
import { loadCountries } from './countries';
import { MapCanvas, type Tool } from './MapCanvas';

const hints: Record<Tool, string> = {
  draw: 'Click each corner, then the first one again. Escape cancels.',
  nearest: 'Click a place to list the rows that are nearest to it. Escape cancels.',
  add: 'Click the place of the new row. Escape cancels.',
};

export default function MapPanel() {
  const { grid, description } = useGrid();
  const [tool, setTool] = useState<Tool | null>(null);
  const picker = useRef<HTMLInputElement>(null);
  const geometry = description.fields.find(isGeometry);
  if (!geometry) return <Notice icon={MapPinOff} title="Nothing to map" text="This grid has no geometry." />;

  const toggle = (value: Tool) =>
    ({ value, color: 'primary', selected: tool === value, onChange: () => setTool(tool === value ? null : value) }) as const;
  const open = (file?: File) => file && void filterByFile(grid, file).catch(announceFailure);
  const drop = (event: DragEvent) => {
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  };
  return (
    <div className="stack" style={{ flex: 1, gap: 0 }} onDragOver={(event) => event.preventDefault()} onDrop={drop}>
      <div className="section stack">
        <div className="line">
          <ToggleButton {...toggle('draw')}><PenTool />Draw an area</ToggleButton>
          <CountryChoice />
          <Button variant="outlined" aria-label="GeoJSON" onClick={() => picker.current?.click()}>
            <FileUp /><span className="wide-only">GeoJSON</span>
          </Button>
          <input
            ref={picker} type="file" accept=".geojson,.json" hidden
            onChange={({ target }) => {
              open(target.files?.[0]);
              target.value = '';
            }}
          />
        </div>
        <div className="line">
          <ToggleButton {...toggle('nearest')}><LocateFixed />Nearest to here</ToggleButton>
          {geometry.insertable && <ToggleButton {...toggle('add')}><MapPinPlus />New row here</ToggleButton>}
        </div>
        <p className={tool ? 'muted' : 'muted wide-only'}>{tool ? hints[tool] : 'Click a row or a country, or drop a GeoJSON file.'}</p>
      </div>
      <MapCanvas tool={tool} setTool={setTool} />
    </div>
  );
}

function CountryChoice() {
  const names = use(loadCountries()).map((country) => country.properties.name).sort();
  const chosen = useView(({ area }) => (area && !area.shape ? area.name : ''));
  return (
    <select
      className="field grow" aria-label="Country" value={chosen}
      onChange={({ target }) => relist({ area: target.value ? { name: target.value } : null })}
    >
      <option value="">Choose a country</option>
      {names.map((name) => <option key={name}>{name}</option>)}
    </select>
  );
}
