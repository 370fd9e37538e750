import { Button, ToggleButton } from '@mui/material';
import { FileUp, MapPinOff, PenTool } from 'lucide-react';
import { use, useRef, useState, type DragEvent } from 'react';
import { Notice } from '../feedback/Notice';
import { isGeometry } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { announceFailure } from '../state/activity';
import { relist, useView } from '../state/view';
import { filterByFile } from './area-file';
import { loadCountries } from './countries';
import { MapCanvas } from './MapCanvas';

export default function MapPanel() {
  const { grid, description } = useGrid();
  const [isDrawing, setDrawing] = useState(false);
  const picker = useRef<HTMLInputElement>(null);
  if (!description.fields.some(isGeometry)) return <Notice icon={MapPinOff} title="Nothing to map" text="This grid has no geometry." />;

  const open = (file?: File) => file && void filterByFile(grid, file).catch(announceFailure);
  const drop = (event: DragEvent) => {
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  };
  return (
    <div className="stack" style={{ flex: 1, gap: 0 }} onDragOver={(event) => event.preventDefault()} onDrop={drop}>
      <div className="section stack">
        <div className="line">
          <ToggleButton value="draw" color="primary" selected={isDrawing} onChange={() => setDrawing(!isDrawing)}>
            <PenTool />Draw an area
          </ToggleButton>
          <CountryChoice />
          <Button variant="outlined" onClick={() => picker.current?.click()}><FileUp />GeoJSON</Button>
          <input
            ref={picker} type="file" accept=".geojson,.json" hidden
            onChange={({ target }) => {
              open(target.files?.[0]);
              target.value = '';
            }}
          />
        </div>
        <p className="muted clipped">
          {isDrawing
            ? 'Click each corner, then the first one again. Escape cancels.'
            : 'Click a country or drop a GeoJSON file. Dots are the rows of the current window.'}
        </p>
      </div>
      <MapCanvas isDrawing={isDrawing} setDrawing={setDrawing} />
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
