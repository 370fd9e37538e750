import { Button, Chip } from '@mui/material';
import { useQuery } from '@tanstack/react-query';
import { X } from 'lucide-react';
import { useGrid } from '../server/served-grid';
import { fitsInAddress, type PanelName } from '../state/address';
import { clearFilters, pick, relist, show, useView } from '../state/view';
import { reading } from './match';

/** Everything that narrows the rows, whichever panel it came from. */
export function FilterChips() {
  const { where, area, picks, columns, client } = useView();
  if (!where && !area && !columns && Object.keys(picks).length === 0) return null;
  return (
    <div className="chips line wrapping" role="group" aria-label="Active filters">
      {where && <FilterChip filter={where} panel="conditions" onRemove={() => relist({ where: null })} />}
      {area && (
        <TextChip
          text={`Area: ${area.name}${fitsInAddress(area) ? '' : ' (too large for the link)'}`}
          panel="map"
          onRemove={() => relist({ area: null })}
        />
      )}
      {Object.entries(picks).map(([field, filter]) => (
        <FilterChip key={field} filter={filter} panel="facets" onRemove={() => pick(field, null)} />
      ))}
      {columns && <FilterChip filter={columns} dialect={client} onRemove={() => relist({ columns: null })} />}
      <Button sx={{ height: 24, fontSize: 12 }} onClick={clearFilters}>Clear all</Button>
    </div>
  );
}

interface ChipProps {
  panel?: PanelName;
  onRemove: () => void;
}

function FilterChip({ filter, dialect, ...chip }: ChipProps & { filter: object; dialect?: string }) {
  const { data, isError } = useQuery({ ...reading(useGrid().grid, filter, dialect), placeholderData: (previous) => previous });
  return <TextChip text={isError ? 'Invalid filter' : (data?.text ?? '…') || 'Unfinished filter'} {...chip} />;
}

const TextChip = ({ text, panel, onRemove }: ChipProps & { text: string }) => (
  <Chip
    label={text} title={text} sx={{ maxWidth: 'min(520px, 100%)', background: 'var(--tint)' }}
    deleteIcon={<X aria-label="Remove" />} onDelete={onRemove} onClick={panel && (() => show({ panel }))}
  />
);
