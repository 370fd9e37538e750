using System.Buffers;
using System.Text;
using System.Text.Json;
using GridApi.AspNetCore.Pipeline;
using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using GridApi.Postgres.Windows;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Hosting;

/// <summary>The runner takes a request that never was HTTP through the same stages.</summary>
public sealed class InProcessTests(InProcessTests.Notes notes) : IClassFixture<InProcessTests.Notes>
{
    [Fact]
    public async Task A_query_gives_its_rows() =>
        Assert.Equal("""[{"id":2}]""", await QueryAsync("notes", new { filter = "id > 1", fields = new[] { "id" } }));

    [Fact]
    public async Task A_failure_is_thrown_as_the_problem_that_HTTP_would_send()
    {
        var tooLarge = await Assert.ThrowsAsync<RequestException>(() => QueryAsync("notes", new { end = 1_000_000 }));
        var unknown = await Assert.ThrowsAsync<RequestException>(() => QueryAsync("nothing", new { }));

        Assert.Equal((ErrorCode.LimitExceeded, ErrorCode.NotFound), (tooLarge.Code, unknown.Code));
    }

    [Fact]
    public async Task A_query_that_meets_a_new_schema_is_attempted_again()
    {
        await notes.Database.ExecuteAsync("alter table notes add stars int default 5");

        Assert.Equal("""[{"id":1,"stars":5}]""", await QueryAsync("notes", new { fields = new[] { "stars" }, end = 1 }));
    }

    [Fact]
    public async Task A_call_is_admitted_under_the_rate_limit()
    {
        await QueryAsync("rare", new { });

        Assert.Equal(ErrorCode.TooManyRequests, (await Assert.ThrowsAsync<RequestException>(() => QueryAsync("rare", new { }))).Code);
    }

    private async Task<string> QueryAsync(string grid, object body)
    {
        var services = notes.Server.Services;
        var context = new RequestContext(new InProcessTransport(services, default) { Route = "query", GridName = grid });
        using var rows = new Rows();
        await services.GetRequiredService<RequestRunner>().RunAsync(context, () => RequestRunner.QueryAsync(
            context,
            found => new(QueryReader.Read(InputValue.Of(body, InputPath.Root), found)),
            QueryBinder.Bind,
            (_, query) => context.Runtime.Windows.WriteRowsAsync(query, rows, context)));
        return rows.Finish();
    }

    public sealed class Notes() : ServedDatabase(
        "create table notes (id int primary key); insert into notes values (1), (2)",
        """{"grids": {"notes": {}, "rare": {"table": "notes", "limits": {"requestsPerMinute": 1}}}}""");

    private sealed class Rows : IRowOutput, IDisposable
    {
        private readonly ArrayBufferWriter<byte> bytes = new();

        public Rows()
        {
            Json = new(bytes);
            Json.WriteStartArray();
        }

        public Utf8JsonWriter Json { get; }

        public void NameStrategy(string name)
        {
        }

        public ValueTask FlushIfFullAsync(CancellationToken ct) => default;

        public string Finish()
        {
            Json.WriteEndArray();
            Json.Flush();
            return Encoding.UTF8.GetString(bytes.WrittenSpan);
        }

        public void Dispose() => Json.Dispose();
    }
}
