using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Values;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;
using GridApi.Postgres.Windows;
using Npgsql;

namespace GridApi.Postgres.Editing;

/// <summary>
/// One row of the table at a point in time: its notification columns, a fingerprint that changes with each write, and whether its key
/// repeats.
/// </summary>
/// <param name="NotificationRow">The row as a notification carries it.</param>
/// <param name="Fingerprint">A text that changes when the row is written.</param>
/// <param name="IsRepeated">Whether another row has its key, be that visible or not.</param>
internal sealed record RowState(string NotificationRow, string Fingerprint, bool IsRepeated)
{
    public bool IsLocked { get; init; }
}

/// <summary>Reads the results of an edit's statements.</summary>
internal sealed class RowReader(Grid grid, Session session, EditSql sql, NotificationSender notifications)
{
    public async Task<RowState?> ReadRowStateAsync(InputKey key)
    {
        await using var reader = await session.QueryAsync(sql.SelectState(key.Predicate, notifications));
        return await ReadStateAsync(reader);
    }

    public async Task<RowState?> ReadStateAsync(NpgsqlDataReader reader)
    {
        if (!await reader.ReadAsync(session.Cancellation))
        {
            return null;
        }

        var notificationRow = reader.GetString(0);
        var fingerprint = reader.GetString(1);
        var isRepeated = await reader.ReadAsync(session.Cancellation);
        return new(notificationRow, fingerprint, isRepeated);
    }

    public async Task<StoredRow?> ReadRowAsync(Statement statement, InputPath path)
    {
        await using var reader = await session.QueryAsync(statement);
        return await ReadRowAsync(reader, path);
    }

    public async Task<StoredRow?> ReadRowAsync(NpgsqlDataReader reader, InputPath path)
    {
        if (!await reader.ReadAsync(session.Cancellation))
        {
            return null;
        }

        var fields = sql.Fields;
        var count = fields.Count;
        using var writer = new RowWriter(fields, [], []);
        var cells = Enumerable.Range(0, count - 1)
            .ToDictionary(ordinal => fields[ordinal].Name, ordinal => StoredRow.ToJson(json => writer.WriteCell(reader, ordinal, json)));
        var row = new StoredRow(grid, cells, reader.IsDBNull(count - 1) ? null : reader.GetString(count - 1))
        {
            PredicateResults = [.. Enumerable.Range(count, reader.FieldCount - count).Select(reader.GetBoolean)],
        };
        if (await reader.ReadAsync(session.Cancellation))
        {
            throw EditErrors.NotUnique(path);
        }

        return row;
    }

    /// <summary>The key in the first columns of the current row, or null where a part of it is null.</summary>
    public InputKey? ReadKey(NpgsqlDataReader reader, InputPath path)
    {
        if (Enumerable.Range(0, grid.Key.Count).Any(reader.IsDBNull))
        {
            return null;
        }

        using var cells = new CellBuffer();
        var parts = grid.Key.Select((field, ordinal) =>
            new Literal(cells.ReadLiteral(reader, ordinal, CellFormats.For(field.Type)), SqlScope.ComparedAs(field.Type), path));
        return InputKey.Of([.. parts], grid, path);
    }

    public async Task<List<T>> ListAsync<T>(Statement statement, Func<NpgsqlDataReader, T> read)
    {
        await using var reader = await session.QueryAsync(statement);
        var rows = new List<T>();
        while (await reader.ReadAsync(session.Cancellation))
        {
            rows.Add(read(reader));
        }

        return rows;
    }
}
