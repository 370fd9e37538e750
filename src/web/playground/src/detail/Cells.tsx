import { captionOf, decodeRows, type GridDescription, type Row } from '@gridapi/client';
import { cellText, shownFields } from '../server/fields';

export function Cells({ description, row }: { description: GridDescription; row: Row }) {
  const [decoded = row] = decodeRows(description, [row]);
  return (
    <dl className="cells">
      {shownFields(description).map((field) => (
        <div key={field.name} role="group" aria-label={field.label}>
          <dt title={field.description ?? undefined}>{captionOf(field)}</dt>
          <dd>{cellText(description, field, decoded[field.name]) || <span className="muted">–</span>}</dd>
        </div>
      ))}
    </dl>
  );
}
