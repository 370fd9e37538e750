using System.CommandLine;
using GridApi.Server.Demo;
using GridApi.Server.Hosting;

namespace GridApi.Server.Commands;

internal sealed class DemoCommand() : ListeningCommand("demo", "Serve sample cities, countries and orders.", Connection)
{
    private const string SampleQuery =
        """{"filter":{"field":"country","op":"eq","value":"IE"},"sort":[{"field":"population","direction":"desc"}],"limit":3}""";

    // The environment gives no default: the demo writes, and DATABASE_URL may well be a production database.
    private static readonly Option<string> Connection = new("--connection")
    {
        Description = "A database to keep the data in, in the schema gridapi_demo. Without it, the demo runs a private PostgreSQL.",
    };

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var connection = parsed.GetValue(Connection);
        var options = ReadOptions(parsed, connection ?? "", DemoFiles.Settings()) with { IsDemo = true };
        GridServer.CheckAddresses(options);

        await using var cluster = connection is null ? await DemoCluster.StartAsync(Console.Out, cancellation) : null;
        options = options with { Connection = cluster?.ConnectionString ?? options.Connection };
        await DemoLoader.EnsureLoadedAsync(options.Connection, Console.Out, cancellation);
        Console.WriteLine(DemoFiles.Credit);
        await ServeAsync(options, cancellation);
    }

    protected override string SampleRequest(string gridsUrl) => $"{gridsUrl}/cities/query -d '{SampleQuery}'";
}
