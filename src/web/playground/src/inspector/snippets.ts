import type { RequestReport } from '@gridapi/client';
import { token } from '../server/connection';

const quote = (text: string) => `'${text.replaceAll("'", String.raw`'\''`)}'`;

/** The token is left to a variable, since a command gets pasted into chats and tickets. */
export const toCurl = ({ url, body = '' }: RequestReport) => [
  `curl ${quote(new URL(url, location.href).href)}`,
  "-H 'Content-Type: application/json'",
  ...(token ? ['-H "Authorization: Bearer $TOKEN"'] : []),
  `-d ${quote(body)}`,
].join(' \\\n  ');

const lineLength = 50;

/** JSON with whatever is short on one line. */
export function toReadableJson(value: unknown, indent = ''): string {
  const flat = JSON.stringify(value);
  if (flat.length <= lineLength || typeof value !== 'object' || value === null) return flat;
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const lines = Object.entries(value).map(([name, member]) =>
    `${inner}${isList ? '' : `${JSON.stringify(name)}: `}${toReadableJson(member, inner)}`);
  return `${isList ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}
