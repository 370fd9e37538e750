using System.Net.Sockets;
using GridApi.Core.Errors;
using Npgsql;

namespace GridApi.Postgres.Execution;

/// <summary>
/// Describes a failure for a log. Messages are left out, since PostgreSQL's and .NET's both repeat the offending values.
/// </summary>
internal static class RedactedError
{
    /// <summary>
    /// The chain of causes. A setup error keeps its message, which GridApi wrote and which holds nothing from a request.
    /// </summary>
    public static string Of(Exception failure) =>
        failure is SetupException ? failure.Message : string.Join(" < ", Chain(failure).Select(Name));

    public static string StackOf(Exception failure) => string.Join('\n', Chain(failure).Reverse().Select(cause => cause.StackTrace));

    private static string Name(Exception failure) => failure switch
    {
        PostgresException error => $"SQLSTATE {error.SqlState} in {error.Routine ?? "a pooler"}",
        SocketException error => $"socket error {error.SocketErrorCode}",
        _ => failure.GetType().Name,
    };

    private static IEnumerable<Exception> Chain(Exception? failure)
    {
        for (; failure is not null; failure = failure.InnerException)
        {
            yield return failure;
        }
    }
}
