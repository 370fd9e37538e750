using GridApi.Core.Errors;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Introspection;

/// <summary>Asks PostgreSQL for the type and collation of each computed field, without reading a row.</summary>
internal static class ExpressionReader
{
    private const string Savepoint = "before_probes";
    private const string SettingsSql = "SELECT set_config('transaction_read_only', 'on', true), set_config('jit', 'off', true)";

    /// <summary>Adds the computed fields' types.</summary>
    /// <param name="catalog">The tables.</param>
    /// <param name="settings">The fields.</param>
    /// <param name="session">The connection to ask on.</param>
    /// <param name="identity">The role to ask as, or null for the connection's own.</param>
    /// <param name="rejected">Collects the errors of the expressions that PostgreSQL rejects. Without it, the first is thrown.</param>
    public static async Task<Catalog> AddAsync(
        Catalog catalog,
        ApiSettings settings,
        Session session,
        DatabaseIdentity? identity = null,
        Dictionary<(Table Table, string Sql), SetupException>? rejected = null)
    {
        // Only a rowFilter can use a hidden field.
        var computed = (settings.Grids ?? [])
            .SelectMany(grid => grid.Fields.Select(field => (grid, field)))
            .Where(pair => pair.field.Sql is not null && (!pair.field.IsHidden || settings.HasRowFilters))
            .ToList();
        if (computed.Count == 0)
        {
            return catalog;
        }

        var connection = session.Connection;
        var cancellation = session.Cancellation;
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        await (session.SearchPath?.SetForTransactionAsync(connection, cancellation) ?? Task.CompletedTask);
        await IdentitySql.SetForTransactionAsync(connection, identity, cancellation);
        var source = new CatalogSource(connection, cancellation);
        await source.ReadAsync(SettingsSql, _ => true);
        var collations = await CollationSet.ReadAsync(source);
        var types = await TypeGraph.ReadAsync(source);
        var expressions = new Dictionary<(Table, string), Column>();
        await transaction.SaveAsync(Savepoint, cancellation);
        foreach (var (grid, field) in computed)
        {
            var table = TableFinder.Find(catalog, grid);
            var path = field.InputPath["sql"];
            try
            {
                var (type, collation) = await ProbeAsync(source, table, field.Sql!, path);
                expressions[(table, field.Sql!)] = new(field.Name, types.Resolve(type), IsNullable: true, collations.Find(collation));
            }
            catch (SetupException error) when (rejected is not null)
            {
                rejected[(table, field.Sql!)] = error;
                await transaction.RollbackAsync(Savepoint, cancellation);
            }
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
