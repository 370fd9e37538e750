import { IconButton } from '@mui/material';
import { X } from 'lucide-react';
import { useState, type KeyboardEvent, type PointerEvent } from 'react';
import { Boundary } from '../feedback/Boundary';
import type { PanelName } from '../state/address';
import { show } from '../state/view';
import { panels } from './panels';

const narrowest = 300;
const arrowSteps: Record<string, number> = { ArrowLeft: 24, ArrowRight: -24 };

export function SidePanel({ name }: { name: PanelName }) {
  const { title, Body } = panels[name];
  const [widths, setWidths] = useState<Partial<Record<PanelName, number>>>({});
  const width = widths[name] ?? panels[name].width;
  const resize = (next: number) => setWidths({ ...widths, [name]: Math.min(Math.max(next, narrowest), innerWidth) });
  const drag = (event: PointerEvent) => event.currentTarget.hasPointerCapture(event.pointerId) && resize(innerWidth - event.clientX);
  const step = (event: KeyboardEvent) => resize(width + (arrowSteps[event.key] ?? 0));
  return (
    <aside className="panel" aria-label={title} style={{ width }}>
      <div
        className="splitter" role="separator" tabIndex={0} aria-label="Panel width" aria-orientation="vertical"
        aria-valuenow={width} aria-valuemin={narrowest} aria-valuemax={innerWidth}
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)} onPointerMove={drag} onKeyDown={step}
      />
      <header className="line">
        <h2 className="grow">{title}</h2>
        <IconButton aria-label="Close panel" onClick={() => show({ panel: null })}><X /></IconButton>
      </header>
      <div className="panel-body" key={name}><Boundary><Body /></Boundary></div>
    </aside>
  );
}
