using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Tracking;

/// <summary>
/// What the writers and the readers of a change log agree on. Users' databases hold this format, so a change to it needs a new
/// <see cref="Version"/>, and readers for the old one.
/// <para>
/// A log has one entry for each changed row: <c>xid</c>, the writing transaction; <c>at</c>, the time; <c>action</c>; and <c>old</c> and
/// <c>new</c>, the row's cells as text before and after. The trigger's argument is JSON with the version and the cells' column names.
/// </para>
/// </summary>
internal static class ChangeLogFormat
{
    public const int Version = 1;

    public const string Prefix = "gridapi_log_";

    public const char Insert = 'i';

    public const char Update = 'u';

    public const char Delete = 'd';

    /// <summary>
    /// The action of an entry that stands for changes which were not recorded. Readers must recompute what they have cached.
    /// </summary>
    public const char Reset = 'r';

    /// <summary>The action of an entry that records the pruning of others. Its new cells are their lowest and highest xid.</summary>
    public const char Pruned = 'p';

    /// <summary>The SQL for what stands in place of a cell that was too large to copy.</summary>
    public const string OmittedCell = @"E'\001'";

    /// <summary>A digest keeps the name within 63 bytes, and apart from that of any other table's log.</summary>
    public static string NameFor(string schema, string table) =>
        Prefix + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(SqlNames.Of(schema, table))), 0, 8);

    /// <summary>Why a table cannot have a log, as the end of a sentence about it. Null where it can.</summary>
    public static string? WhyUntrackable(Table table) => table switch
    {
        { Kind: not (TableKind.Table or TableKind.PartitionedTable) } => "is a view or a foreign table",
        { Distribution: not null } => "is in Citus's shards, which cannot have its trigger",
        { HasRowSecurity: true } => "is under row-level security, which a log could not apply to its copies of the rows",
        { Kind: TableKind.Table, HasChildren: true } => "has child tables, whose writes do not fire its triggers",
        { HasRowAddress: false } => "has foreign partitions, or is granted to this role only in part",
        _ => null,
    };

    /// <summary>Whether a cell's text reads back as the same value, whatever the writer's and the reader's settings.</summary>
    public static bool CanHold(DataType type) => type switch
    {
        // The text of money follows the locale, and that of char(n) loses its padding.
        _ when type.Is("money") || type.Is("bpchar") => false,
        { Kind: FieldType.Array or FieldType.Range } => type.Element is { } element && CanHold(element),
        { Kind: FieldType.Other } => type.Is("interval") || type.Is("inet") || type.Is("cidr") || type.Is("timetz"),
        { Kind: FieldType.Binary } => false,
        _ => true,
    };

    /// <summary>The trigger's argument. It is ASCII, so that it reads the same in any database encoding.</summary>
    public static string WriteArgument(IReadOnlyList<string> columns) => JsonSerializer.Serialize(new { version = Version, columns });

    /// <summary>The column names in a trigger's argument, or null for a version that this release cannot read.</summary>
    public static string[]? ReadArgument(string argument)
    {
        try
        {
            var parsed = JsonSerializer.Deserialize<Argument>(argument, JsonSerializerOptions.Web);
            return parsed is { Version: Version } ? parsed.Columns : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Argument(int Version, string[]? Columns);
}
