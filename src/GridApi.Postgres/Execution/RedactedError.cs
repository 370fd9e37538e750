using System.Net.Sockets;
using GridApi.Core.Errors;
using Npgsql;

namespace GridApi.Postgres.Execution;

/// <summary>Words a failure for a log. Messages are left out, since PostgreSQL's and .NET's both repeat the values at fault.</summary>
internal static class RedactedError
{
    /// <summary>A fault of the setup is in our own words, and holds nothing of a request's.</summary>
    public static string Of(Exception failure) =>
        failure is SetupException ? failure.Message : string.Join(" < ", Chain(failure).Select(Name));

    public static string StackOf(Exception failure) => string.Join('\n', Chain(failure).Reverse().Select(each => each.StackTrace));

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
