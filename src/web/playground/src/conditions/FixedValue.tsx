import { formatCell, type Field } from '@gridapi/client';
import type { Path } from 'react-querybuilder';
import { isDated, isNumeric } from '../server/fields';
import { ChoiceInput } from './ChoiceInput';
import { valuesOf } from './operands';
import type { Arity } from './operators';

export interface InputProps {
  field: Field;
  operator: string;
  arity: Arity;
  path: Path;
  value: unknown;
  disabled: boolean;
  isInvalid: boolean;
  onChange: (value: unknown) => void;
}

export function FixedValue(props: InputProps) {
  const { field, operator, arity, onChange } = props;
  const [first, second] = valuesOf(props.value);
  if (arity === 'pair') {
    return (
      <>
        <PlainInput {...props} label="From" value={first} onChange={(low) => onChange([low, second])} />
        <PlainInput {...props} label="To" value={second} onChange={(high) => onChange([first, high])} />
      </>
    );
  }

  const hasCodes = field.options.some(({ value, label }) => label !== String(value));
  if (hasCodes && (operator === 'eq' || operator === 'ne')) return <OptionInput {...props} value={first} />;
  const isTyped = (isNumeric(field) || isDated(field)) && field.options.length === 0 && !field.reference;
  return arity === 'one' && isTyped ? <PlainInput {...props} label="Value" value={first} /> : <ChoiceInput {...props} />;
}

/** Chooses a code by its label. A value from the text form that is no option is listed too. */
function OptionInput({ field, value, disabled, isInvalid, onChange }: InputProps) {
  const isListed = value === undefined || field.options.some((option) => option.value === value);
  const options = isListed ? field.options : [{ value, label: formatCell(field, value) }, ...field.options];
  return (
    <select
      aria-label="Value" aria-invalid={isInvalid} disabled={disabled} value={options.findIndex((option) => option.value === value)}
      onChange={({ target }) => onChange(options[Number(target.value)]?.value)}
    >
      <option value={-1} />
      {options.map(({ label }, place) => <option key={place} value={place}>{label}</option>)}
    </select>
  );
}

function PlainInput({ field, label, value, disabled, isInvalid, onChange }: InputProps & { label: string }) {
  const text = String((value as string | number | undefined) ?? '');
  // A date picker would show a time from the text form as blank.
  const isDay = isDated(field) && /^(\d{4,6}-\d\d-\d\d)?$/.test(text);
  return (
    <input
      className="field" type={isDay ? 'date' : 'text'} aria-label={label} aria-invalid={isInvalid} placeholder={label} disabled={disabled}
      value={text} onChange={({ target }) => onChange(target.value.trim() === '' ? undefined : target.value)}
    />
  );
}
