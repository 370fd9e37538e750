import { ToggleButton, ToggleButtonGroup } from '@mui/material';
import { BulkMenu } from '../bulk/BulkMenu';
import { AddRow } from '../editing/AddRow';
import { SearchBox } from '../filters/SearchBox';
import { ClientSwitch } from '../grids/ClientSwitch';
import { ColumnChooser } from '../grids/ColumnChooser';
import { isGeometry } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { panelNames, type PanelName } from '../state/address';
import { show, useView } from '../state/view';
import { ExportMenu } from './ExportMenu';
import { panels } from './panels';

export function Toolbar() {
  const { description } = useGrid();
  const open = useView((view) => view.panel);
  return (
    <header className="toolbar line">
      <h1 className="clipped" title={description.description ?? description.name}>{description.name}</h1>
      <SearchBox />
      <ClientSwitch />
      <ToggleButtonGroup
        className="panel-buttons" aria-label="Panels" value={open} onChange={(_, panel: PanelName | null) => show({ panel })}
      >
        {panelNames.map((name) => {
          const { title, icon: Icon } = panels[name];
          const isUseless = name === 'map' && !description.fields.some(isGeometry);
          return (
            <ToggleButton key={name} value={name} aria-label={title} title={title} disabled={isUseless}>
              <Icon /><span className="panel-name">{title}</span>
            </ToggleButton>
          );
        })}
      </ToggleButtonGroup>
      {description.insertable && <AddRow />}
      <BulkMenu />
      <ColumnChooser />
      <ExportMenu />
    </header>
  );
}
