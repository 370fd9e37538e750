using GridApi.Core.Schema;
using GridApi.Postgres.Tracking;

namespace GridApi.Postgres.Introspection;

/// <summary>Finds the change logs that <c>gridapi track</c> has installed, and that the role may read.</summary>
internal static class ChangeLogReader
{
    private const string Sql = $"""
        SELECT n.nspname, c.relname, t.tgname, convert_from(substring(t.tgargs FOR length(t.tgargs) - 1), 'SQL_ASCII'),
               {LogState.DefinitionSql},
               ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = c.oid AND attgenerated = 'v')
        FROM pg_trigger t
        JOIN pg_class c ON c.oid = t.tgrelid
        JOIN pg_namespace n ON n.oid = c.relnamespace
        JOIN pg_class l ON l.relnamespace = n.oid AND l.relname = t.tgname
        WHERE starts_with(t.tgname, '{ChangeLogFormat.Prefix}') AND t.tgparentid = 0 AND t.tgnargs = 1 AND t.tgenabled = 'A'
            AND has_table_privilege(l.oid, 'SELECT') AND has_table_privilege(c.oid, 'SELECT') AND NOT row_security_active(c.oid)
        """;

    /// <summary>Gives each tracked table its log, and leaves the logs themselves out, so that no setting can serve one.</summary>
    public static async Task<List<Table>> AddAsync(CatalogSource source, List<Table> tables)
    {
        var triggers = await source.ReadAsync(Sql, row => new Trigger(
            row.GetString(0), row.GetString(1), row.GetString(2), row.GetString(3), row.GetString(4), row.GetFieldValue<string[]>(5)));

        // The function finds its table by name, so the log of a table that has been renamed gets no entries.
        var byTable = triggers
            .Where(trigger => trigger.Name == ChangeLogFormat.NameFor(trigger.Schema, trigger.Table))
            .ToDictionary(trigger => (trigger.Schema, trigger.Table));
        return
        [
            .. tables
                .Where(table => !table.Name.StartsWith(ChangeLogFormat.Prefix, StringComparison.Ordinal))
                .Select(table => byTable.TryGetValue(table.FullName, out var trigger) ? table with { Log = LogOf(table, trigger) } : table),
        ];
    }

    private static ChangeLog? LogOf(Table table, Trigger trigger)
    {
        if (ChangeLogFormat.ReadArgument(trigger.Argument) is not { } logged)
        {
            return null;
        }

        // A trigger cannot read a virtual generated column.
        var usable = table.Columns
            .Where(column => ChangeLogFormat.CanHold(column.Type) && !trigger.VirtualColumns.Contains(column.Name))
            .Select(column => column.Name)
            .ToHashSet();
        var columns = Array.ConvertAll(logged, name => usable.Contains(name) ? name : null);
        return new(table.Schema, trigger.Name, table.Name, columns, trigger.Definition);
    }

    private sealed record Trigger(string Schema, string Table, string Name, string Argument, string Definition, string[] VirtualColumns);
}
