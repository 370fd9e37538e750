import { Search } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { useGrid } from '../server/served-grid';
import { useSettled } from '../state/useSettled';
import { relist, useView } from '../state/view';

export function SearchBox() {
  const isSearchable = useGrid().description.fields.some((field) => field.searchable);
  const search = useView((view) => view.search);
  const [draft, setDraft] = useState({ over: search, text: search });
  if (draft.over !== search) setDraft({ over: search, text: search });
  const settled = useSettled(draft.text);
  useEffect(() => relist({ search: settled }), [settled]);

  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const focusOnSlash = (event: KeyboardEvent) => {
      if (event.key !== '/' || (event.target as Element).closest('input, textarea, select, [role=gridcell]')) return;
      event.preventDefault();
      input.current?.focus();
    };
    addEventListener('keydown', focusOnSlash);
    return () => removeEventListener('keydown', focusOnSlash);
  }, []);

  return (
    <div className="search">
      <Search />
      <input
        ref={input} className="field" type="search" aria-label="Search" aria-keyshortcuts="/" disabled={!isSearchable}
        placeholder={isSearchable ? 'Search' : 'No text to search'}
        value={draft.text} onChange={(event) => setDraft({ over: search, text: event.target.value })}
      />
    </div>
  );
}
