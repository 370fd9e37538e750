using System.Net.Sockets;
using GridApi.Postgres.Cells;
using Npgsql;

namespace GridApi.Postgres.Execution;

/// <summary>A pooled connection was already dead when it was leased, so a read may be retried on another.</summary>
internal sealed class DeadConnectionException(Exception cause) : Exception(cause.Message, cause);

/// <summary>Classifies failures by what may fix them: waiting, another connection, or reading the catalog again.</summary>
internal static class FailureClassifier
{
    // PgBouncer gives every error the SQLSTATE 08P01, even a rejected login, so only the message tells them apart. Its messages are
    // never translated.
    private static readonly string[] PoolerOutages =
    [
        "cannot connect to server", "server login has been failing", "client_login_timeout", "query_wait_timeout", "server conn crashed",
        "no more connections allowed", "connections exceeded", "shutting down", "is disabled", "does not allow connections",
        "connect failed", "connect timeout", "server DNS lookup failed", "the database system is",
    ];

    /// <summary>
    /// Whether waiting may fix the failure: the server is unreachable, starting, stopping or full. A rejected login is no outage.
    /// </summary>
    public static bool IsOutage(Exception? failure) => failure switch
    {
        null or FileNotFoundException or DirectoryNotFoundException or System.Security.Authentication.AuthenticationException => false,
        PostgresException { SqlState: PostgresErrorCodes.ProtocolViolation } error =>
            PoolerOutages.Any(words => error.MessageText.Contains(words, StringComparison.Ordinal)),
        PostgresException error => error.SqlState is ['5', '7', 'P', not '4', _] or ['0', '8', '0', ..] or "53300",
        SocketException or IOException or TimeoutException or OperationCanceledException => true,
        AggregateException hosts => hosts.InnerExceptions.All(IsOutage),
        _ => IsOutage(failure.InnerException),
    };

    /// <summary>Whether a platform has disabled, removed or revoked a function of PostgreSQL's own.</summary>
    public static bool IsUnavailableFunction(PostgresException error) => error.SqlState
        is PostgresErrorCodes.FeatureNotSupported or PostgresErrorCodes.UndefinedFunction or PostgresErrorCodes.InsufficientPrivilege;

    public static bool IsLostConnection(Exception failure) =>
        failure is PostgresException { SqlState: ['5', '7', 'P', ..] or ['0', '8', '0', ..] }
            or NpgsqlException { InnerException: IOException or SocketException };

    /// <summary>
    /// Whether a statement may have been written for a schema that has since changed. PostGIS reports a changed SRID as XX000.
    /// </summary>
    public static bool SuggestsSchemaChange(Exception? failure) =>
        failure is RetypedCellException or PostgresException { SqlState: ['4', '2', ..] or "0A000" or "3F000" or "XX000" }
        || (failure is not null && SuggestsSchemaChange(failure.InnerException));
}
