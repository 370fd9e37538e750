using Microsoft.Extensions.Logging;

namespace GridApi.Tests.Harness;

/// <summary>Keeps a server's latest error, so that a failing test can show its cause.</summary>
internal sealed class ErrorLog : ILoggerProvider, ILogger
{
    public string Latest { get; private set; } = "";

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel is >= LogLevel.Error or LogLevel.Trace;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
            Latest = $"{formatter(state, exception)}\n{exception}";
    }

    public void Dispose() => Latest = "";
}
