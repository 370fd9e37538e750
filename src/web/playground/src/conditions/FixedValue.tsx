import type { Field } from '@gridapi/client';
import type { Path } from 'react-querybuilder';
import { isDated, isNumeric } from '../server/fields';
import { ChoiceInput } from './ChoiceInput';
import { valuesOf } from './operands';
import type { Arity } from './operators';

export interface InputProps {
  field: Field;
  arity: Arity;
  path: Path;
  value: unknown;
  disabled: boolean;
  isInvalid: boolean;
  onChange: (value: unknown) => void;
}

export function FixedValue(props: InputProps) {
  const { field, arity, onChange } = props;
  const [first, second] = valuesOf(props.value);
  if (arity === 'pair') {
    return (
      <>
        <PlainInput {...props} label="From" value={first} onChange={(low) => onChange([low, second])} />
        <PlainInput {...props} label="To" value={second} onChange={(high) => onChange([first, high])} />
      </>
    );
  }

  const isTyped = (isNumeric(field) || isDated(field)) && field.options.length === 0 && !field.reference;
  return arity === 'one' && isTyped ? <PlainInput {...props} label="Value" value={first} /> : <ChoiceInput {...props} />;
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
