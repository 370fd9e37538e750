import { ToggleButton, ToggleButtonGroup } from '@mui/material';
import { Lock } from 'lucide-react';
import { useState } from 'react';
import { Failure } from '../feedback/Failure';
import { EditorContext } from './editor-context';
import { RuleTree } from './RuleTree';
import { SavedFilters } from './SavedFilters';
import { TextForm } from './TextForm';
import { useDraft } from './useDraft';
import { useFields } from './useFields';
import './conditions.css';

export default function ConditionsPanel() {
  const fields = useFields();
  const { rules, faults, isApplied, edit, load } = useDraft(fields);
  const [showsNames, setShowsNames] = useState(false);
  const [isReadOnly, setReadOnly] = useState(false);
  return (
    <>
      <div className="section stack">
        <div className="line" style={{ justifyContent: 'space-between' }}>
          <ToggleButtonGroup
            aria-label="Field captions" value={showsNames} onChange={(_, next: boolean | null) => setShowsNames(next ?? showsNames)}
          >
            <ToggleButton value={false}>Labels</ToggleButton>
            <ToggleButton value>Technical names</ToggleButton>
          </ToggleButtonGroup>
          <ToggleButton value="lock" color="primary" selected={isReadOnly} onChange={() => setReadOnly(!isReadOnly)}>
            <Lock />Read-only
          </ToggleButton>
        </div>
        <EditorContext value={{ fields, rules, showsNames, faults: faults.byRule }}>
          <RuleTree isReadOnly={isReadOnly} onChange={edit} />
        </EditorContext>
        {faults.general && <Failure error={faults.general} onRetry={() => edit(rules)} />}
      </div>
      <TextForm isReadOnly={isReadOnly} onRead={load} />
      <SavedFilters isReadOnly={isReadOnly} canSave={isApplied} onLoad={load} />
    </>
  );
}
