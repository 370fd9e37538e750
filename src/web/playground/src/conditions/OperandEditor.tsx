import type { Field } from '@gridapi/client';
import type { ValueEditorProps } from 'react-querybuilder';
import { useEditor } from './editor-context';
import { FixedValue, type InputProps } from './FixedValue';
import { isOtherField, isVariable, operandOf, type Variable } from './operands';
import { arityOf } from './operators';
import { jsonField, parseJson } from './rules';

/** A rule's right-hand side, and under it whatever the server finds wrong with the rule. */
export function OperandEditor(props: ValueEditorProps) {
  const { rule, path, disabled = false } = props;
  const { fields, faults } = useEditor();
  const operand = operandOf(rule);
  const field = fields.get(rule.field);
  const arity = arityOf(rule.operator);
  const json = rule.field === jsonField ? ((operand.value ?? '') as string) : undefined;
  const fault = json && !parseJson(json) ? 'This is not JSON, so it takes no part.' : faults.get(rule.id ?? '');
  const onChange = (value: unknown) => props.handleOnChange({ ...operand, value });
  const { ignoreCase, ignoreAccents } = operand;
  const ignored = [ignoreCase && 'ignores case', ignoreCase === false && 'matches case', ignoreAccents && 'ignores accents'];
  return (
    <>
      <div className="operand">
        {json !== undefined && (
          <input
            className="field" aria-label="Filter as JSON" disabled={disabled} value={json}
            onChange={({ target }) => onChange(target.value)}
          />
        )}
        {field && arity !== 'none' && (
          <Operand {...{ field, arity, path, disabled, onChange }} operator={rule.operator} value={operand.value} isInvalid={!!fault} />
        )}
      </div>
      {ignored.some(Boolean) && <small className="remark muted">This {ignored.filter(Boolean).join(' and ')}.</small>}
      {fault && <small className="remark danger" role="alert">{fault}</small>}
    </>
  );
}

const variableOf = ({ name, args }: Field['variables'][number]): Variable =>
  ({ variable: name, ...(args > 0 && { args: Array.from({ length: args }, () => 1) }) });

function Operand(props: InputProps) {
  const { field, arity, value, disabled, onChange } = props;
  const { fields, showsNames } = useEditor();
  const caption = (item: { name: string; label: string }) => (showsNames ? item.name : item.label);
  const peers = arity === 'one' ? [...fields.values()].filter((other) => other.type === field.type && other !== field) : [];
  const source = isVariable(value) ? 'variable' : isOtherField(value) ? 'field' : 'value';
  const starts: Record<string, unknown> = {
    variable: field.variables[0] && variableOf(field.variables[0]),
    field: peers[0] && { field: peers[0].name },
  };
  const options = (items: { name: string; label: string }[], chosen: string) =>
    (items.some(({ name }) => name === chosen) ? items : [{ name: chosen, label: chosen }, ...items])
      .map((item) => <option key={item.name} value={item.name}>{caption(item)}</option>);
  return (
    <>
      <select
        className="source" aria-label="Kind of value" disabled={disabled} value={source}
        onChange={({ target }) => onChange(starts[target.value])}
      >
        <option value="value">Value</option>
        <option value="variable" disabled={!starts.variable}>Variable</option>
        <option value="field" disabled={!starts.field}>Field</option>
      </select>
      {source === 'value' && <FixedValue {...props} />}
      {isOtherField(value) && (
        <select
          aria-label="Other field" disabled={disabled} value={value.field}
          onChange={({ target }) => onChange({ field: target.value })}
        >
          {options(peers, value.field)}
        </select>
      )}
      {isVariable(value) && (
        <select
          aria-label="Variable" disabled={disabled} value={value.variable}
          onChange={({ target }) => onChange(variableOf(field.variables.find(({ name }) => name === target.value)!))}
        >
          {options(field.variables, value.variable)}
        </select>
      )}
      {isVariable(value) && value.args?.map((argument, place, all) => (
        <input
          key={place} className="field argument" aria-label="How many" inputMode="numeric" disabled={disabled} value={String(argument)}
          onChange={({ target }) => onChange({ ...value, args: all.with(place, target.value) })}
        />
      ))}
    </>
  );
}
