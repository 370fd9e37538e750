using GridApi.Core.Schema;

namespace GridApi.Postgres.Introspection;

/// <summary>Merges what several roles see of one database into a catalog of all that any of them may use.</summary>
internal static class CatalogUnion
{
    public static Catalog Of(IReadOnlyList<Catalog> catalogs) => catalogs[0] with
    {
        Tables =
        [
            .. catalogs.SelectMany(catalog => catalog.Tables).GroupBy(table => table.FullName).Select(same => Of([.. same]))
                .OrderBy(table => table.Schema, StringComparer.Ordinal).ThenBy(table => table.Name, StringComparer.Ordinal),
        ],
        Schemas = [.. catalogs.SelectMany(each => each.Schemas).GroupBy(schema => schema.Name).Select(same => same.Aggregate(Either))],
        TextSearchConfigs = [.. catalogs.SelectMany(catalog => catalog.TextSearchConfigs).Distinct()],
        SearchPath = [.. catalogs.OrderByDescending(each => each.SearchPath.Count).SelectMany(each => each.SearchPath).Distinct()],
    };

    public static TableWriteInfo Of(IReadOnlyList<TableWriteInfo> same) => same[0] with
    {
        Columns = same[0].Columns.ToDictionary(column => column.Key, column => column.Value with
        {
            CanInsert = same.Any(table => table.Columns.GetValueOrDefault(column.Key) is { CanInsert: true }),
            CanUpdate = same.Any(table => table.Columns.GetValueOrDefault(column.Key) is { CanUpdate: true }),
        }),
        CanDelete = same.Any(table => table.CanDelete),
        CanLock = same.Any(table => table.CanLock),
    };

    private static DatabaseSchema Either(DatabaseSchema one, DatabaseSchema other) =>
        one with { IsUsable = one.IsUsable || other.IsUsable, Unreadable = [.. one.Unreadable.Intersect(other.Unreadable)] };

    private static Table Of(IReadOnlyList<Table> same)
    {
        var widestFirst = same.OrderByDescending(table => table.Columns.Count).ToList();
        return widestFirst[0] with
        {
            Columns = [.. widestFirst.SelectMany(table => table.Columns).DistinctBy(column => column.Name)],
            PrimaryKey = same.MaxBy(table => table.PrimaryKey.Count)!.PrimaryKey,
            ForeignKeys =
            [
                .. widestFirst.SelectMany(table => table.ForeignKeys)
                    .DistinctBy(key => string.Join('\0', [.. key.Columns, key.TargetSchema, key.TargetTable, .. key.TargetColumns])),
            ],
            InferredKeys = [.. widestFirst.SelectMany(table => table.InferredKeys)],
            Log = same.Select(table => table.Log).FirstOrDefault(log => log is not null),
            HasRowAddress = same.Any(table => table.HasRowAddress),
            HasRowSecurity = same.Any(table => table.HasRowSecurity || table.Kind is TableKind.View or TableKind.ForeignTable),
        };
    }
}
