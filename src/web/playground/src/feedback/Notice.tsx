import { CircularProgress } from '@mui/material';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

/** Fills a space that has nothing to show, and says why. */
export function Notice({ icon: Icon, title, text, children }: { icon: LucideIcon; title: string; text: string; children?: ReactNode }) {
  return (
    <div className="notice stack">
      <Icon />
      <strong>{title}</strong>
      <p>{text}</p>
      {children}
    </div>
  );
}

export const Loading = () => <div className="notice stack"><CircularProgress size={20} aria-label="Loading" /></div>;
