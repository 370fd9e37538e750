using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Execution;

/// <summary>Explains a statement that Citus cannot plan across shards.</summary>
internal static class ShardErrors
{
    /// <summary>The caller's error, or null if the error is not such a refusal.</summary>
    public static RequestException? Explain(PostgresException error, Statement? statement, Grid? grid)
    {
        if (statement is not { Facts.MayReadShards: true } || !IsRefusal(error))
        {
            return null;
        }

        // The column is named only as a field that the caller sees.
        var field = grid?.Fields.FirstOrDefault(candidate => candidate.Column is { } column && column == grid.Table.Distribution?.Column);
        var column = field is null ? "the distribution column" : $"the distribution column {ErrorText.Quote(field.Name)}";
        var hint = grid?.Tree is null
            ? $"Filter on one value of {column}, or ask the server's operator to co-locate the tables or to make one a reference table."
            : "A tree that spans shards cannot be filtered or totalled. List its rows flat, or ask the server's operator to make it "
                + $"a reference table or to give it a rowFilter on one value of {column}.";
        return RequestException.Invalid(InputPath.Root, $"Citus cannot run this request across shards. {hint}");
    }

    // Citus's planner also refuses with XX000. That code is not its own if a worker or PostGIS raised it, and PostgreSQL itself uses
    // 0A000 for a prepared statement whose table has changed.
    public static bool IsRefusal(PostgresException error) =>
        error.SqlState is PostgresErrorCodes.FeatureNotSupported or PostgresErrorCodes.InternalError
        && error.Routine is not ("ReportResultError" or "pg_error" or "RevalidateCachedQuery");
}
