import { captionOf, isPickable, type Field, type FieldType } from '@gridapi/client';
import { useId, type ChangeEvent } from 'react';
import { ReferenceInput } from './ReferenceInput';

const pickers: Partial<Record<FieldType, string>> = { date: 'date', timestamp: 'datetime-local', timestamptz: 'datetime-local' };

/** The types that are typed as JSON, each with an example. A point may also be typed as its cell shows it. */
const examples: Partial<Record<FieldType, string>> = {
  json: '{"size": 2}', array: '["a", "b"]', geometry: '2.35, 48.86',
};

const yesOrNo = [{ value: true, label: 'Yes' }, { value: false, label: 'No' }];

const choicesOf = (field: Field) =>
  field.type in examples ? [] : field.options.length === 0 && field.type === 'boolean' ? yesOrNo : field.options;

const hintOf = ({ type, description }: Field) =>
  type === 'geometry' ? 'Longitude, latitude, or GeoJSON' : (examples[type] ?? description ?? undefined);

/** Numbers stay text, so that the server gets every digit. */
export function readCell(field: Field, text: string): unknown {
  if (isPickable(field)) return JSON.parse(text);
  const choices = choicesOf(field);
  if (choices.length > 0) return choices[Number(text)]?.value;
  if (field.type === 'timestamptz') return new Date(text);
  if (!(field.type in examples)) return text;
  const point = field.type === 'geometry' && /^\s*(-?\d+(?:\.\d+)?)\s*,\s*(-?\d+(?:\.\d+)?)\s*$/.exec(text);
  if (point) return { type: 'Point', coordinates: point.slice(1).map(Number) };
  try {
    return JSON.parse(text);
  } catch (cause) {
    const expected = field.type === 'geometry' ? 'a longitude and a latitude, or GeoJSON' : 'JSON';
    throw new SyntaxError(`${field.label} is not ${expected}. Write it like ${examples[field.type]}.`, { cause });
  }
}

interface Props {
  field: Field;
  text: string;
  errors?: string[];
  autoFocus: boolean;
  onChange: (text: string) => void;
}

export function CellInput({ field, text, errors, autoFocus, onChange }: Props) {
  const id = useId();
  const choices = choicesOf(field);
  const shared = {
    id, autoFocus, className: 'field', required: field.required, 'aria-invalid': errors !== undefined,
    'aria-describedby': errors && `${id}-errors`,
  };
  const onType = ({ target }: ChangeEvent<HTMLInputElement | HTMLSelectElement>) => onChange(target.value);
  const input = { ...shared, value: text, onChange: onType };
  const plain = choices.length > 0
    ? <select {...input}><option />{choices.map(({ label }, place) => <option key={place} value={place}>{label}</option>)}</select>
    : <input {...input} type={pickers[field.type] ?? 'text'} placeholder={hintOf(field)} />;
  return (
    <div className="cell-input">
      <label className="muted" htmlFor={id}>{captionOf(field)}{field.required && <span aria-hidden> *</span>}</label>
      {isPickable(field) ? <ReferenceInput field={field} text={text} input={shared} onChange={onChange} /> : plain}
      {errors && <p className="danger" id={`${id}-errors`}>{errors.join(' ')}</p>}
    </div>
  );
}
