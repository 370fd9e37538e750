import type { GridSummary } from '@gridapi/client';
import { Dialog, DialogContent, DialogTitle, useColorScheme } from '@mui/material';
import { BookOpen, KeyRound, Moon, Sun, Table2 } from 'lucide-react';
import { useState, type MouseEvent } from 'react';
import { token } from '../server/connection';
import { blankView, toAddress } from '../state/address';
import { openGrid } from '../state/view';
import logo from './logo.svg';
import { TokenForm } from './TokenForm';

const longList = 15;

const reveal = (entry: HTMLElement | null) => entry?.scrollIntoView({ block: 'nearest', inline: 'nearest' });

/** The grids by schema. Those without one come first. */
function bySchema(grids: GridSummary[]): { schema?: string; names: string[] }[] {
  const schemas = [...new Set(grids.map(({ schema }) => schema))].sort();
  return schemas.map((schema) => ({ schema, names: grids.filter((grid) => grid.schema === schema).map(({ name }) => name) }))
    .sort((one, other) => Number(one.schema !== undefined) - Number(other.schema !== undefined));
}

export function Sidebar({ grids, chosen }: { grids: GridSummary[]; chosen?: string }) {
  const [sought, setSought] = useState('');
  const found = grids.filter(({ schema = '', name }) => `${schema}.${name}`.toLowerCase().includes(sought.toLowerCase()));

  return (
    <div className="sidebar">
      <div className="brand line"><img src={logo} alt="" width={22} height={22} /><span>GridApi</span></div>
      {grids.length > longList && (
        <input className="field" aria-label="Find a grid" placeholder="Find a grid" onChange={(event) => setSought(event.target.value)} />
      )}
      <nav aria-label="Grids">
        {bySchema(found).map(({ schema, names }) => (
          <div key={schema ?? ''} role="group" aria-label={schema}>
            <h3 className={schema ? 'clipped' : 'wide-only'}>{schema ?? 'Grids'}</h3>
            {names.map((name) => <GridEntry key={name} name={name} isChosen={name === chosen} />)}
          </div>
        ))}
      </nav>
      <a className="entry" href="swagger" aria-label="Swagger UI"><BookOpen /><span>Swagger UI</span></a>
      {token && <TokenEntry />}
      <ThemeEntry />
    </div>
  );
}

function GridEntry({ name, isChosen }: { name: string; isChosen: boolean }) {
  function open(event: MouseEvent) {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    openGrid(name);
  }

  return (
    <a
      ref={isChosen ? reveal : undefined} className="entry" title={name} href={toAddress({ ...blankView, grid: name })}
      aria-current={isChosen && 'page'} onClick={open}
    >
      <Table2 /><span className="clipped">{name}</span>
    </a>
  );
}

function TokenEntry() {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button className="plain entry" aria-label="Token" onClick={() => setOpen(true)}><KeyRound /><span>Token</span></button>
      <Dialog open={isOpen} onClose={() => setOpen(false)}>
        <DialogTitle>Change the token</DialogTitle>
        <DialogContent><TokenForm /></DialogContent>
      </Dialog>
    </>
  );
}

function ThemeEntry() {
  const { colorScheme, setMode } = useColorScheme();
  const [Icon, label, next] = colorScheme === 'dark' ? [Sun, 'Light theme', 'light' as const] : [Moon, 'Dark theme', 'dark' as const];
  return <button className="plain entry" aria-label={label} onClick={() => setMode(next)}><Icon /><span>{label}</span></button>;
}
