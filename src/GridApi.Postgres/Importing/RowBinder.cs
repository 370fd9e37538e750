using System.Security.Cryptography;
using System.Text;
using GridApi.Core.Editing;
using GridApi.Core.Editing.Cells;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using GridApi.Postgres.Importing.Cells;
using GridApi.Postgres.Importing.Files;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Importing;

/// <summary>Turns a file's rows into changes. Only the cells that differ from a stored row are read, checked and written.</summary>
internal sealed class RowBinder(
    ImportColumns columns, ImportFormat format, ImportOptions options, CellNormalizer normalizer, ImportErrors errors)
{
    private readonly Grid grid = columns.Grid;

    // A hash takes less memory than a key, and at 64 bits two of a million keys collide once in 30 million files.
    private readonly Dictionary<long, int> lineOfKey = [];

    /// <summary>A row's key, or null for a row without one, which is new. It throws for a key that an earlier row had.</summary>
    public IReadOnlyList<Literal>? ReadKey(FileRow row)
    {
        var parts = new List<Literal>(grid.Key.Count);
        foreach (var field in grid.Key)
        {
            var cell = row[columns.PositionOf(field)];
            cell = cell.Kind is CellKind.Absent ? FileCell.Blank : normalizer.Normalize(cell, field, row.Location);
            if (cell.Kind is CellKind.Blank)
            {
                return null;
            }

            var literal = CellParser.Parse(normalizer.ToInput(cell, row.Location.Path[field.Name]), field.Type, options.Zone);
            parts.Add(literal with { Type = SqlScope.ComparedAs(field.Type) });
        }

        var text = string.Join('\0', parts.Select(part => part.Type.Name is "citext" ? part.Text.ToLowerInvariant() : part.Text));
        var hash = BitConverter.ToInt64(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
        if (!lineOfKey.TryAdd(hash, row.Location.Line))
        {
            throw RequestException.Invalid(
                parts[0].Origin, FormattableString.Invariant($"Line {lineOfKey[hash]} has this key too. Keep one of the two rows."));
        }

        return parts;
    }

    /// <summary>The row's change, or null if one of its cells cannot be read. A row that is stored already is updated.</summary>
    public Change? ToChange(FileRow row, IReadOnlyList<Literal>? key, StoredRow? stored)
    {
        var cells = new List<InputCell>();
        var isReadable = true;
        for (var position = 0; position < row.Cells.Length; position++)
        {
            var field = columns.Fields[position];
            var cell = row.Cells[position];
            if (cell.Kind is CellKind.Absent || (stored is not null && IsUntouched(cell, field, stored)))
            {
                continue;
            }

            try
            {
                cells.Add(new(field, normalizer.ToInput(normalizer.Normalize(cell, field, row.Location), row.Location.Path[field.Name])));
            }
            catch (RequestException error)
            {
                errors.Add(row.Location, error);
                isReadable = false;
            }
        }

        if (!isReadable)
        {
            return null;
        }

        var path = row.Location.Path;
        return stored is null
            ? new(ChangeAction.Insert, null, cells, path)
            : new(ChangeAction.Update, InputKey.Of(key!, grid, path), cells, path);
    }

    private bool IsUntouched(FileCell cell, Field field, StoredRow stored) =>
        grid.Key.Contains(field) || ExportedCell.IsCopy(cell, stored.Cells[field.Name], field.Type, format, options.Zone);
}
