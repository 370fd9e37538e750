import { decodeRows, type GridDescription, type Row } from '@gridapi/client';
import { cellText } from '../server/fields';

export function Cells({ description, row }: { description: GridDescription; row: Row }) {
  const [decoded = row] = decodeRows(description, [row]);
  return (
    <dl className="cells">
      {description.fields.map((field) => (
        <div key={field.name} role="group" aria-label={field.label}>
          <dt>{field.label}</dt>
          <dd>{cellText(description, field, decoded[field.name]) || <span className="muted">–</span>}</dd>
        </div>
      ))}
    </dl>
  );
}
