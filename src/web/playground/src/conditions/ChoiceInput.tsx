import { Autocomplete, TextField } from '@mui/material';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { hasFacet } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { useSettled } from '../state/useSettled';
import { useEditor } from './editor-context';
import type { InputProps } from './FixedValue';
import { valuesOf } from './operands';
import { conditionsAround } from './rules';

type Choice = string | { value: unknown; label: string; count?: number };

const valueOf = (choice: Choice) => (typeof choice === 'string' ? choice : choice.value);
const textOf = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value));

/** Takes any text, and offers the values that the neighbouring conditions leave. */
export function ChoiceInput({ field, arity, path, value, disabled, isInvalid, onChange }: InputProps) {
  const { grid } = useGrid();
  const { rules, fields } = useEditor();
  const [isOpen, setOpen] = useState(false);
  const [typed, setTyped] = useState('');
  const search = useSettled(typed);
  const facets = [{ field: field.name, search, limit: 30, buckets: 0 }];
  const query = { filter: conditionsAround(rules, path, fields), facets, labels: Boolean(field.reference) };
  const facet = useQuery({
    queryKey: ['rows', grid.name, 'choices', query],
    queryFn: ({ signal }) => grid.facets(query, { signal }),
    enabled: isOpen && hasFacet(field),
    placeholderData: keepPreviousData,
  });

  const choiceOf = (one: unknown) => ({ value: one, label: field.options.find((option) => option.value === one)?.label ?? textOf(one) });
  const isList = arity === 'list';
  const options = (facet.data?.[field.name]?.values ?? []).filter((option) => isList || option.value !== null);
  const values = valuesOf(value).filter((one) => one !== undefined);
  return (
    <Autocomplete<Choice, boolean, true, true>
      key={arity} className="choices" freeSolo openOnFocus disableClearable multiple={isList} disabled={disabled}
      options={options.map((option) => ({ ...choiceOf(option.value), ...option }))}
      filterOptions={(all) => all}
      loading={facet.isFetching}
      value={isList ? values.map(choiceOf) : values[0] === undefined ? '' : textOf(values[0])}
      isOptionEqualToValue={(one, other) => valueOf(one) === valueOf(other)}
      onOpen={() => setOpen(true)}
      onClose={() => setOpen(false)}
      onChange={(_, next) => onChange(Array.isArray(next) ? next.map(valueOf) : valueOf(next))}
      onInputChange={(_, text, reason) => {
        setTyped(reason === 'input' ? text : '');
        if (reason === 'input' && !isList) onChange(text === '' ? undefined : text);
      }}
      slotProps={{ popper: { placement: 'bottom-start', style: { minWidth: 220 } } }}
      renderOption={({ key, ...item }, option) => typeof option !== 'string' && (
        <li key={key} {...item}>
          <span className="grow clipped">{option.label}</span>
          <span className="muted number">{option.count?.toLocaleString()}</span>
        </li>
      )}
      renderInput={(input) => (
        <TextField
          {...input} error={isInvalid} placeholder={values.length > 0 ? '' : 'Value'}
          slotProps={{ ...input.slotProps, htmlInput: { ...input.slotProps.htmlInput, 'aria-label': 'Value' } }}
        />
      )}
    />
  );
}
