using System.Net;
using System.Text.Json;
using GridApi.Bench.Peers;
using Microsoft.AspNetCore.OData;
using Microsoft.EntityFrameworkCore;
using Npgsql;

// One process is one peer, so that none pays for another's services. The host and its logging are those of `gridapi serve`.
var peer = args.Single();
var connection = new NpgsqlConnectionStringBuilder(Environment.GetEnvironmentVariable("GRIDAPI_CONNECTION"))
{
    MaxAutoPrepare = 32,
    AutoPrepareMinUsages = 2,
};
await using var source = NpgsqlDataSource.Create(connection);

var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
{
    kestrel.AddServerHeader = false;
    kestrel.Listen(IPAddress.Loopback, 0);
});
builder.Logging
    .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
    .SetMinimumLevel(LogLevel.Warning)
    .AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.None);

var mvc = builder.Services
    .AddSingleton(source)
    .AddDbContextPool<OrdersContext>(context => context.UseNpgsql(source).UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking))
    .AddControllers()
    .AddJsonOptions(json => json.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower);
if (peer == "odata")
{
    mvc.AddOData(odata => odata
        .Filter().OrderBy().Count().SetMaxTop(WindowRequest.MaxRows)
        .AddRouteComponents("odata", OrdersEdm.Build()));
}

if (peer == "library")
{
    builder.Services.AddGridApi<OrdersContext>(api => api.Grid<Order>("orders"));
}

if (peer == "own-action")
{
    builder.Services.AddGridApi();
}

await using var app = builder.Build();
app.UseRouting();
app.MapControllers();
await app.StartAsync();
Console.WriteLine($"Listening on {app.Urls.Single()}");
await app.WaitForShutdownAsync();
