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

export function Sidebar({ names, chosen }: { names: string[]; chosen?: string }) {
  const [sought, setSought] = useState('');
  const open = (event: MouseEvent, name: string) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    openGrid(name);
  };
  return (
    <div className="sidebar">
      <div className="brand line"><img src={logo} alt="" width={22} height={22} /><span>GridApi</span></div>
      {names.length > 0 && <h3>Grids</h3>}
      {names.length > longList && (
        <input className="field" aria-label="Find a grid" placeholder="Find a grid" onChange={(event) => setSought(event.target.value)} />
      )}
      <nav aria-label="Grids">
        {names.filter((name) => name.toLowerCase().includes(sought.toLowerCase())).map((name) => (
          <a
            key={name}
            ref={name === chosen ? reveal : undefined}
            className="entry"
            title={name}
            href={toAddress({ ...blankView, grid: name })}
            aria-current={name === chosen && 'page'}
            onClick={(event) => open(event, name)}
          >
            <Table2 /><span className="clipped">{name}</span>
          </a>
        ))}
      </nav>
      <a className="entry" href="swagger" aria-label="Swagger UI"><BookOpen /><span>Swagger UI</span></a>
      {token && <TokenEntry />}
      <ThemeEntry />
    </div>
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
