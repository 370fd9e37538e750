using GridApi.Core.Grids.Policies;
using GridApi.Postgres.Sql;
using Npgsql;
using NpgsqlTypes;

namespace GridApi.Postgres.Execution;

/// <summary>Statements that are sent to PostgreSQL together, as one batch.</summary>
internal sealed class RoundTrip(NpgsqlConnection connection, IReadOnlyList<Statement> statements) : IDisposable
{
    private readonly NpgsqlBatch batch = new(connection) { Timeout = 0 };

    /// <summary>The identity that the batch itself is about to set, or null where there is none or it is in force already.</summary>
    public DatabaseIdentity? PendingIdentity { get; init; }

    /// <summary>The batch is prepared only when all of its statements are hot, since Npgsql prepares all or none.</summary>
    public async Task<NpgsqlDataReader> SendAsync(HotStatements? hot, CancellationToken ct)
    {
        // Every statement's use is counted, so this must not stop at the first that is not hot.
        var isHot = hot is not null && statements.Count(statement => hot.Use(statement) is not null) == statements.Count;
        foreach (var statement in statements)
        {
            batch.BatchCommands.Add(ToCommand(statement, isHot ? hot!.Suffix : ""));
        }

        if (isHot)
        {
            await PrepareAsync(ct);
        }

        return await batch.ExecuteReaderAsync(ct);
    }

    /// <summary>How many rows the last statements fetched or moved over. Their reader must have been disposed.</summary>
    public long RowsPassed(int lastStatements) =>
        batch.BatchCommands.TakeLast<NpgsqlBatchCommand>(lastStatements).Sum(command => (long)command.Rows);

    /// <summary>The statement that an error belongs to, or null where Npgsql does not say.</summary>
    public Statement? Failed(NpgsqlException error) =>
        error.BatchCommand is { } command && batch.BatchCommands.IndexOf(command) is >= 0 and var index ? statements[index] : null;

    public void Dispose() => batch.Dispose();

    // Preparing resolves names before the batch has set its role, and the connection's own role may have no right to their schemas. It is
    // then retried in a transaction with the role set. A prepared statement outlives the rollback, so that happens once for each
    // statement and connection.
    private async Task PrepareAsync(CancellationToken ct)
    {
        try
        {
            await batch.PrepareAsync(ct);
        }
        catch (PostgresException error) when (PendingIdentity is { Role: not null } && error.SqlState is ['4', '2', ..])
        {
            await using var transaction = await connection.BeginTransactionAsync(ct);
            await IdentitySql.SetForTransactionAsync(connection, PendingIdentity, ct);
            await batch.PrepareAsync(ct);
        }
    }

    private static NpgsqlBatchCommand ToCommand(Statement statement, string suffix)
    {
        var command = new NpgsqlBatchCommand(statement.Sql + suffix);
        var used = statement.UsedParameters();
        for (var index = 0; index < used.Length; index++)
        {
            command.Parameters.Add(ToParameter(statement.Parameters[index], used[index]));
        }

        return command;
    }

    private static NpgsqlParameter ToParameter(SqlParameter parameter, bool isUsed)
    {
        if (parameter.Typed?.Clone() is { } typed)
        {
            typed.ParameterName = "";
            return typed;
        }

        // A parameter takes its type from its cast, so one that the SQL does not use needs a type of its own.
        return isUsed
            ? new NpgsqlParameter<string> { TypedValue = parameter.Text, NpgsqlDbType = NpgsqlDbType.Unknown }
            : new NpgsqlParameter<string> { TypedValue = "", NpgsqlDbType = NpgsqlDbType.Text };
    }
}
