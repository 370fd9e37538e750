import { combine } from '@atlaskit/pragmatic-drag-and-drop/combine';
import { draggable, dropTargetForElements, monitorForElements } from '@atlaskit/pragmatic-drag-and-drop/element/adapter';
import { QueryBuilderDnD } from '@react-querybuilder/dnd';
import { createPragmaticDndAdapter } from '@react-querybuilder/dnd/pragmatic-dnd';
import { GripVertical, Plus, X } from 'lucide-react';
import { useMemo } from 'react';
import { QueryBuilder, type Field, type OptionGroup, type RuleGroupType } from 'react-querybuilder';
import { useEditor, type Editor } from './editor-context';
import { OperandEditor } from './OperandEditor';
import { operatorsOf } from './operators';
import { jsonField } from './rules';
import 'react-querybuilder/dist/query-builder-layout.css';

const dragging = createPragmaticDndAdapter({ draggable, dropTargetForElements, monitorForElements, combine });
const controlElements = { valueEditor: OperandEditor };
const translations = {
  addRule: { label: <><Plus />Condition</>, title: 'Add a condition' },
  addGroup: { label: <><Plus />Group</>, title: 'Add a group' },
  removeRule: { label: <X />, title: 'Remove the condition' },
  removeGroup: { label: <X />, title: 'Remove the group' },
  dragHandle: { label: <GripVertical />, title: 'Drag to move' },
  notToggle: { label: 'NOT', title: 'Match the other rows' },
};

function menuOf(fields: Editor['fields'], showsNames: boolean): OptionGroup<Field>[] {
  const all = [...fields.values()];
  const groups = [...new Set(all.map((field) => field.group))].map((group) => ({
    label: group ?? '',
    options: all.filter((field) => field.group === group)
      .map((field) => ({ name: field.name, label: showsNames ? field.name : field.label, operators: operatorsOf(field) })),
  }));
  const anyFilter = { name: jsonField, label: 'Any filter', operators: [{ name: 'json', label: 'as JSON' }] };
  return [...groups, { label: 'Other', options: [anyFilter] }];
}

export function RuleTree({ isReadOnly, onChange }: { isReadOnly: boolean; onChange: (rules: RuleGroupType) => void }) {
  const { fields, rules, showsNames } = useEditor();
  const menu = useMemo(() => menuOf(fields, showsNames), [fields, showsNames]);
  return (
    <div className="rules" data-read-only={isReadOnly}>
      <QueryBuilderDnD dnd={dragging}>
        <QueryBuilder
          fields={menu} query={rules} onQueryChange={onChange} disabled={isReadOnly}
          controlElements={controlElements} translations={translations}
          showNotToggle addRuleToNewGroups enableMountQueryChange={false}
        />
      </QueryBuilderDnD>
      {rules.rules.length === 0 && <p className="muted">No conditions yet. Add one, or type it in the text form.</p>}
    </div>
  );
}
