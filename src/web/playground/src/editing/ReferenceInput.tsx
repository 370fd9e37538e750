import { formatCell, searchLabels, type Field } from '@gridapi/client';
import { Autocomplete } from '@mui/material';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState, type InputHTMLAttributes } from 'react';
import { client } from '../server/connection';
import { useSettled } from '../state/useSettled';

interface Props {
  field: Field;
  /** The key as JSON, or empty. */
  text: string;
  input: InputHTMLAttributes<HTMLInputElement> & { id: string };
  onChange: (text: string) => void;
}

/** Chooses a foreign key's value by the name of its row. */
export function ReferenceInput({ field, text, input, onChange }: Props) {
  const [isOpen, setOpen] = useState(false);
  const [typed, setTyped] = useState('');
  const search = useSettled(typed);
  const found = useQuery({
    queryKey: ['rows', field.reference?.grid, 'labels', field.name, search],
    queryFn: ({ signal }) => searchLabels(client, field, search, { signal }),
    enabled: isOpen,
    placeholderData: keepPreviousData,
  });
  const labelOf = (key: string) => formatCell(field, JSON.parse(key));
  return (
    <Autocomplete<string>
      id={input.id} openOnFocus={!input.autoFocus} autoHighlight value={text || null} loading={found.isFetching}
      options={found.data?.map(({ value }) => JSON.stringify(value)) ?? []} filterOptions={(all) => all}
      getOptionKey={(key) => key} getOptionLabel={labelOf} noOptionsText={found.error?.message ?? 'Nothing matches'}
      onOpen={() => setOpen(true)} onClose={() => setOpen(false)} onChange={(_, key) => onChange(key ?? '')}
      onInputChange={(_, next, reason) => setTyped(reason === 'input' ? next : '')}
      renderInput={({ slotProps }) => (
        <div ref={slotProps.input.ref}>
          <input {...slotProps.htmlInput} {...input} placeholder="Type to find" style={{ width: '100%' }} />
        </div>
      )}
    />
  );
}
