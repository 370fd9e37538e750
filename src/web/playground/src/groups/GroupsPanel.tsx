import { Autocomplete, TextField } from '@mui/material';
import { Sigma } from 'lucide-react';
import { Notice } from '../feedback/Notice';
import { useGrid } from '../server/served-grid';
import { isSame } from '../state/address';
import { show, useView } from '../state/view';
import { aggregateChoices, aggregateLabel, levelChoices, levelLabel } from './choices';
import { GroupRows } from './GroupRows';
import './groups.css';

export default function GroupsPanel() {
  const { description } = useGrid();
  const groupBy = useView((view) => view.groupBy);
  const aggregates = useView((view) => view.aggregates);
  return (
    <>
      <div className="section stack" style={{ gap: 12, paddingTop: 16 }}>
        <Choices
          label="Group by" options={levelChoices(description)} value={groupBy}
          labelOf={(level) => levelLabel(description, level)} onChange={(next) => show({ groupBy: next })}
        />
        <Choices
          label="Totals" options={aggregateChoices(description)} value={aggregates}
          labelOf={(aggregate) => aggregateLabel(description, aggregate)} onChange={(next) => show({ aggregates: next })}
        />
      </div>
      {groupBy.length === 0
        ? <Notice icon={Sigma} title="No groups yet" text="Choose fields to group by. The database totals every matching row." />
        : (
          <div className="scrolling" style={{ flex: '1 1 0' }}>
            <table className="table groups" aria-label="Groups">
              <thead>
                <tr>
                  <th>{groupBy.map((level) => levelLabel(description, level)).join(' › ')}</th>
                  <th className="number">Rows</th>
                  {aggregates.map((aggregate) => aggregateLabel(description, aggregate)).map((label) => (
                    <th key={label} className="number">{label}</th>
                  ))}
                </tr>
              </thead>
              <tbody><GroupRows key={JSON.stringify(groupBy)} path={[]} /></tbody>
            </table>
          </div>
        )}
    </>
  );
}

interface ChoicesProps<T> {
  label: string;
  options: T[];
  value: T[];
  labelOf: (option: T) => string;
  onChange: (value: T[]) => void;
}

function Choices<T>({ label, options, value, labelOf, onChange }: ChoicesProps<T>) {
  return (
    <Autocomplete
      multiple filterSelectedOptions autoHighlight options={options} value={value} getOptionLabel={labelOf} isOptionEqualToValue={isSame}
      onChange={(_, next) => onChange(next)} renderInput={(input) => <TextField {...input} label={label} />}
    />
  );
}
