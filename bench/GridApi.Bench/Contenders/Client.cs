using System.Diagnostics;

namespace GridApi.Bench.Contenders;

/// <summary>Asks one contender for windows over one connection.</summary>
internal sealed class Client(Contender contender, HttpConnection connection, string? token) : IDisposable
{
    /// <summary>Checks only the status, to stay light under load.</summary>
    public void Fetch(Window window)
    {
        var request = contender.Request(window);
        connection.Exchange(token is null ? request : request.Replace("\r\nHost:", $"\r\nAuthorization: Bearer {token}\r\nHost:"));
        if (!connection.IsOk)
            throw new InvalidDataException($"{contender.Name} refused {window}:\n{connection.Head}{connection.Body}");
    }

    public Answer Ask(Window window)
    {
        var start = Stopwatch.GetTimestamp();
        Fetch(window);
        return new(contender, window, Stopwatch.GetElapsedTime(start).TotalMilliseconds, connection.Head, connection.Body);
    }

    public void Dispose() => connection.Dispose();
}
