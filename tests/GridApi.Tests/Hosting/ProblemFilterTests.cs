using System.Text;
using GridApi.AspNetCore.Controllers;
using GridApi.Core.Errors;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace GridApi.Tests.Hosting;

/// <summary>The failures that no request can cause on purpose.</summary>
public sealed class ProblemFilterTests
{
    [Fact]
    public async Task An_unexpected_failure_is_logged_and_not_shown()
    {
        var exchange = new Exchange();
        var (response, body) = await exchange.FailAsync(new InvalidOperationException("select secret"));
        Assert.Equal((500, "application/problem+json"), (response.StatusCode, response.ContentType));
        Assert.Contains("\"code\":\"internal_error\"", body);
        Assert.DoesNotContain("secret", body);
        Assert.Equal([LogLevel.Error], exchange.Logged);
    }

    [Fact]
    public async Task An_unavailable_database_says_when_to_retry()
    {
        var (response, _) = await new Exchange().FailAsync(new RequestException(ErrorCode.DatabaseUnavailable, "Down."));
        Assert.Equal((503, "1"), (response.StatusCode, response.Headers.RetryAfter.ToString()));
    }

    [Fact]
    public async Task A_client_that_hung_up_is_not_logged()
    {
        var exchange = new Exchange { RequestAborted = new(canceled: true) };
        Assert.Empty((await exchange.FailAsync(new OperationCanceledException())).Body);
        Assert.Empty(exchange.Logged);
    }

    [Fact]
    public async Task A_failure_after_the_first_part_breaks_the_connection()
    {
        var exchange = new Exchange { IsUnderWay = true };
        Assert.Empty((await exchange.FailAsync(new RequestException(ErrorCode.Timeout, "Slow."))).Body);
        Assert.True(exchange.IsAborted);
    }

    private sealed class Exchange : HttpResponseFeature, IHttpRequestLifetimeFeature, ILoggerProvider, ILogger
    {
        public List<LogLevel> Logged { get; } = [];

        public bool IsUnderWay { get; init; }

        public bool IsAborted { get; private set; }

        public override bool HasStarted => IsUnderWay;

        public CancellationToken RequestAborted { get; set; }

        public async Task<(HttpResponse Response, string Body)> FailAsync(Exception failure)
        {
            await using var services = new ServiceCollection().AddLogging(logging => logging.AddProvider(this)).BuildServiceProvider();
            using var body = new MemoryStream();
            var http = new DefaultHttpContext { RequestServices = services, Response = { Body = body } };
            http.Features.Set<IHttpResponseFeature>(this);
            http.Features.Set<IHttpRequestLifetimeFeature>(this);
            await new ProblemFilterAttribute().OnExceptionAsync(new(new(http, new(), new()), []) { Exception = failure });
            return (http.Response, Encoding.UTF8.GetString(body.ToArray()));
        }

        public void Abort() => IsAborted = true;

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable BeginScope<TState>(TState state) where TState : notnull => this;

        public bool IsEnabled(LogLevel logLevel) => true;

        void ILogger.Log<T>(LogLevel logLevel, EventId eventId, T state, Exception? exception, Func<T, Exception?, string> formatter) =>
            Logged.Add(logLevel);

        public void Dispose()
        {
        }
    }
}
