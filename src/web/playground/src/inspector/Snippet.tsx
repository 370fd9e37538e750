import { Button } from '@mui/material';
import { Check, Copy } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { announce } from '../state/activity';

const longestShown = 5000;

interface Props {
  title: string;
  text: string;
  copy?: { label: string; text: string };
  children?: ReactNode;
}

export function Snippet({ title, text, copy = { label: 'Copy', text }, children }: Props) {
  const [copied, setCopied] = useState<string>();
  async function write() {
    try {
      await navigator.clipboard.writeText(copy.text);
      setCopied(copy.text);
    } catch {
      announce('The browser did not allow copying. It needs HTTPS or localhost, and your permission.');
    }
  }

  return (
    <section className="section stack" aria-label={title}>
      <div className="line">
        <h3 className="grow">{title}</h3>
        <Button sx={{ height: 22, fontSize: 12 }} onClick={() => void write()}>
          {copied === copy.text ? <Check /> : <Copy />}{copy.label}
        </Button>
      </div>
      {children}
      <pre className="code" tabIndex={0}>
        {text.length > longestShown ? `${text.slice(0, longestShown)}\n… Copy it to get the rest.` : text}
      </pre>
    </section>
  );
}
