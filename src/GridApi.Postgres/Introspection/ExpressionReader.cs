using GridApi.Core.Errors;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Introspection;

/// <summary>Asks PostgreSQL for the type and collation of each computed field, without reading a row.</summary>
internal static class ExpressionReader
{
    private const string SettingsSql = "SELECT set_config('transaction_read_only', 'on', true), set_config('jit', 'off', true)";

    public static async Task<Catalog> AddAsync(
        Catalog catalog, ApiSettings settings, NpgsqlConnection open, SearchPath? searchPath, CancellationToken cancellation)
    {
        // Only a rowFilter can use a hidden field.
        var computed = (settings.Grids ?? [])
            .SelectMany(grid => grid.Fields.Select(field => (grid, field)))
            .Where(each => each.field.Sql is not null && (!each.field.IsHidden || settings.HasRowFilters))
            .ToList();
        if (computed.Count == 0)
        {
            return catalog;
        }

        await using var transaction = await open.BeginTransactionAsync(cancellation);
        await (searchPath?.SetForTransactionAsync(open, cancellation) ?? Task.CompletedTask);
        var source = new CatalogSource(open, cancellation);
        await source.ReadAsync(SettingsSql, _ => true);
        var collations = await CollationSet.ReadAsync(source);
        var types = await TypeGraph.ReadAsync(source);
        var expressions = new Dictionary<(Table, string), Column>();
        foreach (var (grid, field) in computed)
        {
            var table = TableFinder.Find(catalog, grid);
            var path = field.InputPath["sql"];
            var (type, collation) = await ProbeAsync(source, table, field.Sql!, path);
            expressions[(table, field.Sql!)] = new(field.Name, types.Resolve(type), IsNullable: true, collations.Find(collation));
        }

        return catalog with { Expressions = expressions };
    }

    private static async Task<(uint Type, uint Collation)> ProbeAsync(CatalogSource source, Table table, string sql, InputPath path)
    {
        // A WHERE clause rejects aggregates, window functions and sets, which would not give one value for each row.
        var probe = $"""
            SELECT y.oid, CASE WHEN y.typcollation = 0 THEN 0::oid ELSE to_regcollation(pg_collation_for(e.value))::oid END
            FROM (SELECT) AS one
            LEFT JOIN (SELECT ({sql}) AS value FROM {SqlNames.Of(table)} WHERE ({sql}) IS NULL LIMIT 0) AS e ON TRUE
            JOIN pg_type y ON y.oid = pg_typeof(e.value)
            """;
        try
        {
            var rows = await source.ReadAsync(
                probe, row => (Type: row.GetFieldValue<uint>(0), Collation: row.IsDBNull(1) ? (uint?)null : row.GetFieldValue<uint>(1)));
            if (rows is not [(var type, { } collation)])
            {
                throw SettingError.At(path, "The expression mixes collations. Choose one with COLLATE.");
            }

            return (type, collation);
        }
        catch (PostgresException error) when (error.SqlState[..2] is "0A" or "22" or "3F" or "42" or "55" || error.SqlState is "08P01")
        {
            throw SettingError.At(
                path, $"PostgreSQL refuses this expression: {error.MessageText}. Write one that gives a value from one row's columns.");
        }
    }
}
