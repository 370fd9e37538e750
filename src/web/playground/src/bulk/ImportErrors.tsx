import { GridApiError } from '@gridapi/client';
import { useGrid } from '../server/served-grid';

/** A refused import's faults, by line and column. */
export function ImportErrors({ error }: { error: Error }) {
  const { fields } = useGrid().description;
  const faults = Object.entries(error instanceof GridApiError ? error.errors : {}).map(([path, messages]) => {
    const [, line, name] = /^line\[(\d+)\]\.?(.*)$/s.exec(path) ?? [];
    return { path, line, column: fields.find((field) => field.name === name)?.label ?? name, message: messages.join(' ') };
  });
  if (!faults.some(({ line }) => line)) return <p className="danger" role="alert">{error.message}</p>;
  return (
    <>
      <p className="danger" role="alert">Nothing can be imported until these are corrected.</p>
      <table className="import-errors">
        <thead><tr><th>Line</th><th>Column</th><th>Problem</th></tr></thead>
        <tbody>
          {faults.map(({ path, line, column, message }) => <tr key={path}><td>{line}</td><td>{column}</td><td>{message}</td></tr>)}
        </tbody>
      </table>
    </>
  );
}
