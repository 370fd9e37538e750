using System.Buffers;
using System.Text;
using System.Text.Json;
using GridApi.Core.Editing;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Values;
using GridApi.Postgres.Bulk;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Windows;
using Npgsql;

namespace GridApi.Postgres.Importing;

/// <summary>For an upsert, locks and reads the existing rows that have the keys of one batch of the file.</summary>
internal sealed class StoredRows(Grid grid, ManyRowsEdit edit)
{
    /// <summary>
    /// For each key, the existing row with the given fields. It is null where the key is null, or the caller sees no such row.
    /// </summary>
    public async Task<StoredRow?[]> LockAsync(IReadOnlyList<IReadOnlyList<Literal>?> keys, IReadOnlyList<Field> fields)
    {
        var found = new StoredRow?[keys.Count];
        var keyedIndexes = Enumerable.Range(0, keys.Count).Where(index => keys[index] is not null).ToList();
        if (keyedIndexes.Count == 0)
        {
            return found;
        }

        var session = edit.Transaction.Session;
        var scope = edit.Sql.NewScope();
        var lists = grid.Key.Select((_, part) => scope.Parameters.AddList(keyedIndexes.Select(index => keys[index]![part].Text), "text"))
            .ToList();
        var (listed, on) = edit.Sql.JoinKeyLists(lists, scope);
        if (edit.Sql.CanLockManyRows)
        {
            await session.ExecuteAsync(edit.Sql.Lock($"FROM {listed}, {scope.From} WHERE {on}", scope));
        }

        var predicates = edit.Binder.Predicates;
        string[] selected =
        [
            .. fields.Select(field => CellFormats.For(field.Type).Select(scope.Of(new FieldOperand(field)))),
            .. predicates.Select(predicate => edit.Sql.MatchesPredicate(predicate, scope)),
            "listed.place",
        ];
        var sql = $"SELECT {string.Join(", ", selected)} FROM {listed}, {scope.From} WHERE {on}";
        await using var reader = await session.QueryAsync(new Statement(sql, scope.Parameters) { Kind = StatementKind.Command });
        using var cells = new CellTexts(fields);
        while (await reader.ReadAsync(session.Cancellation))
        {
            var row = new StoredRow(grid, cells.Read(reader), Version: null)
            {
                PredicateResults = [.. Enumerable.Range(fields.Count, predicates.Count).Select(reader.GetBoolean)],
            };
            found[keyedIndexes[(int)reader.GetInt64(selected.Length - 1) - 1]] = row;
        }

        return found;
    }

    /// <summary>Formats a row's cells as JSON texts, reusing one buffer.</summary>
    private sealed class CellTexts : IDisposable
    {
        private readonly ArrayBufferWriter<byte> bytes = new();
        private readonly IReadOnlyList<Field> fields;
        private readonly RowWriter writer;
        private readonly Utf8JsonWriter json;

        public CellTexts(IReadOnlyList<Field> fields)
        {
            this.fields = fields;
            writer = new(fields, [], []);
            json = new(bytes, CellJson.Options);
        }

        public Dictionary<string, string> Read(NpgsqlDataReader reader)
        {
            var cells = new Dictionary<string, string>(fields.Count);
            for (var ordinal = 0; ordinal < fields.Count; ordinal++)
            {
                bytes.ResetWrittenCount();
                json.Reset();
                writer.WriteCell(reader, ordinal, json);
                json.Flush();
                cells[fields[ordinal].Name] = Encoding.UTF8.GetString(bytes.WrittenSpan);
            }

            return cells;
        }

        public void Dispose()
        {
            json.Dispose();
            writer.Dispose();
        }
    }
}
