using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using GridApi.Core.Editing;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Importing.Files;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;
using Npgsql;

namespace GridApi.Postgres.Importing;

/// <summary>The staged rows that have one action and set the same fields, so that one statement can write them all.</summary>
internal sealed class RowShape(int id, ChangeAction action, IReadOnlyList<Field> fields, int firstRow)
{
    public int Id => id;

    public ChangeAction Action => action;

    /// <summary>The fields that are set. In the staging table an update's key comes before their texts.</summary>
    public IReadOnlyList<Field> Fields => fields;

    /// <summary>The numbers of its rows in the staging table, in ascending order.</summary>
    public List<int> Rows { get; } = [firstRow];
}

/// <summary>
/// A temporary table of an import's validated rows as texts, filled by binary COPY. It is made inside the transaction and dropped at
/// its end, so nothing is left on a pooled connection.
/// </summary>
internal sealed class StagingTable(Grid grid, Session session)
{
    public const string Name = "pg_temp.gridapi_import";

    // The signature of binary COPY, then no flags and no extension.
    private static readonly byte[] CopyHeader = [.. "PGCOPY\n"u8, 0xFF, .. "\r\n\0"u8, 0, 0, 0, 0, 0, 0, 0, 0];

    private readonly Dictionary<string, RowShape> shapes = [];
    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly List<(int Number, int Shape, RowLocation Location, string?[] Texts)> pending = [];
    private RowShape? lastShape;
    private int count;
    private int width;

    /// <summary>In the order of their first rows.</summary>
    public IEnumerable<RowShape> Shapes => shapes.Values.OrderBy(shape => shape.Id);

    public static Task<bool> IsAllowedAsync(Session session) =>
        session.ScalarAsync<bool>(Statement.Command("SELECT has_database_privilege(current_database(), 'TEMPORARY')"));

    public void Add(RowLocation location, ChangeAction action, List<Field> fields, string?[] texts)
    {
        count++;
        var hasLastShape = lastShape?.Action == action && lastShape.Fields.SequenceEqual(fields, ReferenceEqualityComparer.Instance);
        var key = hasLastShape ? null : $"{action}\0{string.Join('\0', fields.Select(field => field.Name))}";
        if (key is null || shapes.TryGetValue(key, out lastShape))
        {
            lastShape!.Rows.Add(count);
        }
        else
        {
            shapes[key] = lastShape = new(shapes.Count, action, [.. fields], count);
        }

        pending.Add((count, lastShape.Id, location, texts));
    }

    /// <summary>Sends the rows that have been added since the last call.</summary>
    public async Task FlushAsync()
    {
        if (pending.Count == 0)
        {
            return;
        }

        await WidenAsync(Math.Max(pending.Max(row => row.Texts.Length), 1));
        Encode();
        try
        {
            await using var copy = await session.Connection.BeginRawBinaryCopyAsync(
                $"COPY {Name} FROM STDIN (FORMAT binary)", session.Cancellation);
            await copy.WriteAsync(buffer.WrittenMemory, session.Cancellation);
        }
        catch (PostgresException error) when (error.SqlState is PostgresErrorCodes.UntranslatableCharacter)
        {
            throw ImportErrors.Unreadable(pending[0].Location.Line, FormattableString.Invariant(
                $"A character between here and line {pending[^1].Location.Line} is not in the database's encoding. Replace it."));
        }

        pending.Clear();
    }

    /// <summary>Lets a part of the rows be found without reading all of them.</summary>
    public Task IndexAsync() =>
        session.ExecuteAsync(Statement.Command($"CREATE INDEX IF NOT EXISTS gridapi_import_rows ON {Name} (shape, number)"));

    /// <summary>One staged row, as the write that a single edit would make.</summary>
    public async Task<(RowLocation Location, RowWrite Write)> ReadAsync(RowShape shape, int number)
    {
        var keyParts = shape.Action is ChangeAction.Update ? grid.Key.Count : 0;
        var texts = string.Concat(Enumerable.Range(0, keyParts + shape.Fields.Count).Select(index => $", c{index}"));
        await using var reader = await session.QueryAsync(Statement.Command(
            FormattableString.Invariant($"SELECT line, feature{texts} FROM {Name} WHERE shape = {shape.Id} AND number = {number}")));
        await reader.ReadAsync(session.Cancellation);
        var location = new RowLocation(reader.GetInt32(0), reader.GetInt32(1) is > 0 and var feature ? feature : null);
        Literal? Read(int index, Field field, DataType type) =>
            reader.IsDBNull(2 + index) ? null : new(reader.GetString(2 + index), type, location.Path[field.Name]);

        var keyLiterals = grid.Key.Select((field, index) => Read(index, field, SqlScope.ComparedAs(field.Type))!);
        var key = keyParts == 0 ? null : InputKey.Of([.. keyLiterals], grid, location.Path);
        var cells = shape.Fields.Select((field, index) => new Assignment(field, Read(keyParts + index, field, field.Type))).ToList();
        return (location, new(new(shape.Action, key, [], location.Path), cells));
    }

    private async Task WidenAsync(int needed)
    {
        if (needed <= width)
        {
            return;
        }

        var added = Enumerable.Range(width, needed - width).Select(index => $"c{index} text").ToList();
        await session.ExecuteAsync(Statement.Command(width == 0
            ? $"CREATE TEMPORARY TABLE {Name} (number int4, shape int4, line int4, feature int4, {string.Join(", ", added)}) ON COMMIT DROP"
            : $"ALTER TABLE {Name} ADD {string.Join(", ADD ", added)}"));
        width = needed;
    }

    private void Encode()
    {
        buffer.ResetWrittenCount();
        buffer.Write(CopyHeader);
        foreach (var (number, shape, location, texts) in pending)
        {
            ReadOnlySpan<int> numbers = [number, shape, location.Line, location.Feature ?? 0];
            WriteInt16(numbers.Length + width);
            foreach (var value in numbers)
            {
                WriteInt32(sizeof(int));
                WriteInt32(value);
            }

            for (var index = 0; index < width; index++)
            {
                WriteText(index < texts.Length ? texts[index] : null);
            }
        }

        WriteInt16(-1);
    }

    private void WriteText(string? text)
    {
        var bytes = buffer.GetSpan(sizeof(int) + Encoding.UTF8.GetMaxByteCount(text?.Length ?? 0));
        var length = text is null ? -1 : Encoding.UTF8.GetBytes(text, bytes[sizeof(int)..]);
        BinaryPrimitives.WriteInt32BigEndian(bytes, length);
        buffer.Advance(sizeof(int) + Math.Max(length, 0));
    }

    private void WriteInt16(int value)
    {
        BinaryPrimitives.WriteInt16BigEndian(buffer.GetSpan(sizeof(short)), (short)value);
        buffer.Advance(sizeof(short));
    }

    private void WriteInt32(int value)
    {
        BinaryPrimitives.WriteInt32BigEndian(buffer.GetSpan(sizeof(int)), value);
        buffer.Advance(sizeof(int));
    }
}
