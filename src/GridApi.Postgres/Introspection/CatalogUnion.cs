using GridApi.Core.Schema;

namespace GridApi.Postgres.Introspection;

/// <summary>Merges what several roles see of one database into a catalog of all that any of them may use.</summary>
internal static class CatalogUnion
{
    /// <summary>The first catalog is that of the connection's own role.</summary>
    public static Catalog Of(IReadOnlyList<Catalog> catalogs)
    {
        var connected = catalogs[0].Tables.ToDictionary(table => table.FullName);
        var tables = catalogs.SelectMany(catalog => catalog.Tables)
            .GroupBy(table => table.FullName)
            .Select(perRole => Of([.. perRole], connected.GetValueOrDefault(perRole.Key)));
        var schemas = catalogs.SelectMany(catalog => catalog.Schemas).GroupBy(schema => schema.Name);
        var longestPathFirst = catalogs.OrderByDescending(catalog => catalog.SearchPath.Count);
        return catalogs[0] with
        {
            Tables = [.. tables.OrderBy(table => table.Schema, StringComparer.Ordinal).ThenBy(table => table.Name, StringComparer.Ordinal)],
            Schemas = [.. schemas.Select(perRole => perRole.Aggregate(Merge))],
            TextSearchConfigs = [.. catalogs.SelectMany(catalog => catalog.TextSearchConfigs).Distinct()],
            SearchPath = [.. longestPathFirst.SelectMany(catalog => catalog.SearchPath).Distinct()],
        };
    }

    public static TableWriteInfo Of(IReadOnlyList<TableWriteInfo> perRole) => perRole[0] with
    {
        Columns = perRole[0].Columns.ToDictionary(column => column.Key, column => column.Value with
        {
            CanInsert = perRole.Any(table => table.Columns.GetValueOrDefault(column.Key) is { CanInsert: true }),
            CanUpdate = perRole.Any(table => table.Columns.GetValueOrDefault(column.Key) is { CanUpdate: true }),
        }),
        CanDelete = perRole.Any(table => table.CanDelete),
        CanLock = perRole.Any(table => table.CanLock),
    };

    private static DatabaseSchema Merge(DatabaseSchema one, DatabaseSchema other) =>
        one with { IsUsable = one.IsUsable || other.IsUsable, Unreadable = [.. one.Unreadable.Intersect(other.Unreadable)] };

    private static Table Of(IReadOnlyList<Table> perRole, Table? connected)
    {
        var widestFirst = perRole.OrderByDescending(table => table.Columns.Count).ToList();
        return widestFirst[0] with
        {
            Columns = [.. widestFirst.SelectMany(table => table.Columns).DistinctBy(column => column.Name)],
            PrimaryKey = perRole.MaxBy(table => table.PrimaryKey.Count)!.PrimaryKey,
            ForeignKeys =
            [
                .. widestFirst.SelectMany(table => table.ForeignKeys)
                    .DistinctBy(key => string.Join('\0', [.. key.Columns, key.TargetSchema, key.TargetTable, .. key.TargetColumns])),
            ],
            InferredKeys = [.. widestFirst.SelectMany(table => table.InferredKeys)],

            // Events poll the log for all callers at once, as the connection's role.
            Log = connected?.Log,
            HasRowAddress = perRole.Any(table => table.HasRowAddress),
            HasRowSecurity = perRole.Any(table => table.HasRowSecurity || table.Kind is TableKind.View or TableKind.ForeignTable),
        };
    }
}
