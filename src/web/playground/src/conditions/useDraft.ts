import { GridApiError, type Filter } from '@gridapi/client';
import { useEffect, useState } from 'react';
import type { RuleGroupType } from 'react-querybuilder';
import { useGrid } from '../server/served-grid';
import { isSame } from '../state/address';
import { relist, useView } from '../state/view';
import { toFilter, toRules, type Fields } from './rules';

interface Faults {
  /** By the rule's id. */
  byRule: ReadonlyMap<string, string>;
  /** What belongs to no one rule, such as a limit. */
  general?: Error;
}

const noFaults: Faults = { byRule: new Map() };
const pauseMilliseconds = 250;

function locate(error: Error, owners: Map<string, string>): Faults {
  const byRule = new Map<string, string>();
  for (const [path, messages] of Object.entries(error instanceof GridApiError ? error.errors : {})) {
    const owner = [...owners].find(([place]) => path === place || path.startsWith(`${place}.`));
    if (owner) byRule.set(owner[1], messages.join(' '));
  }

  return byRule.size > 0 ? { byRule } : { byRule, general: error };
}

/** The rules being edited. They become the view's condition once the server accepts them; until then the rows stay as they are. */
export function useDraft(fields: Fields) {
  const { grid } = useGrid();
  const where = useView((view) => view.where);
  const [rules, setRules] = useState(() => toRules(where, fields));
  const [followed, setFollowed] = useState(where);
  const [faults, setFaults] = useState(noFaults);
  const [isChecking, setChecking] = useState(false);

  function replace(filter: Filter | null) {
    setRules(toRules(filter, fields));
    setFaults(noFaults);
    setChecking(false);
  }

  if (followed !== where) {
    setFollowed(where);
    if (!isSame(where, toFilter(rules, fields))) replace(where);
  }

  useEffect(() => {
    if (!isChecking) return;
    const owners = new Map<string, string>();
    const stop = new AbortController();
    const filter = toFilter(rules, fields, owners);
    function settle(error?: Error) {
      if (stop.signal.aborted) return;
      setChecking(false);
      setFaults(error ? locate(error, owners) : noFaults);
      if (!error) relist({ where: filter });
    }

    const check = () => void grid.explain({ filter, dialect: 'canonical' }, { signal: stop.signal }).then(() => settle(), settle);
    const timer = setTimeout(check, pauseMilliseconds);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [grid, fields, rules, isChecking]);

  return {
    rules,
    faults,
    isApplied: !isChecking && faults === noFaults,
    edit: (next: RuleGroupType) => {
      setRules(next);
      setChecking(true);
    },
    load: (filter: Filter | null) => {
      replace(filter);
      relist({ where: filter });
    },
  };
}
