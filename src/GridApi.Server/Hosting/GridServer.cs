using System.Net.Sockets;
using GridApi.AspNetCore.Registration;
using GridApi.AspNetCore.Runtime;
using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Settings;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Replicas;
using GridApi.Server.Playground;

namespace GridApi.Server.Hosting;

/// <summary>A running web server over one database.</summary>
internal sealed class GridServer : IAsyncDisposable
{
    // Room for a filter in a URL. Past it Kestrel answers 414 by itself.
    private const int MaxRequestLineLength = 128 * 1024;

    // What a waiting request can make the server hold of its body. Kestrel's own bound is a mebibyte for each connection.
    private const int MaxUnreadBytes = 64 * 1024;

    // Kubernetes kills a process 30 seconds after it asked it to stop.
    private static readonly TimeSpan MaxDrainTime = TimeSpan.FromSeconds(25);

    private readonly WebApplication app;
    private readonly Database database;
    private bool isDisposed;

    private GridServer(WebApplication app, Database database, ApiSettings settings, ServedGrids? grids)
    {
        this.app = app;
        this.database = database;
        Addresses = [.. app.Urls];
        GridNames = grids?.Unrestricted.Names;
        Skipped = grids is null ? [] : SkippedTables.Describe(grids.Catalog, settings, grids.Unrestricted);
    }

    /// <summary>Where it listens, with the real port in place of 0.</summary>
    public IReadOnlyList<string> Addresses { get; }

    /// <summary>The names of the served grids, or null if the database was down at startup.</summary>
    public IReadOnlyList<string>? GridNames { get; }

    /// <summary>The tables that were not served at startup, and how to serve them, in one line for each cause.</summary>
    public IReadOnlyList<string> Skipped { get; }

    public IServiceProvider Services => app.Services;

    /// <summary>Rejects bad addresses and origins early, for a caller with slow work to do before the start.</summary>
    public static void CheckAddresses(ServerOptions options)
    {
        ListenAddress.ParseAll(options, SettingsReader.Read(options.Settings).Auth is not null);
        CorsOrigins.PolicyFor(options.CorsOrigins);
        PathPrefix.ParseOption(options.BasePath);
    }

    public static async Task<GridServer> StartAsync(ServerOptions options, CancellationToken ct = default)
    {
        CheckAddresses(options);
        var settings = SettingsReader.Read(options.Settings);
        settings = settings with { Discovery = settings.Discovery.WithSchemas(options.Schemas) };
        settings = options.IsEditable ? GridDiscovery.EditableByDefault(settings) : settings;
        InternalErrors.KeepConnections();
        var database = new Database(ConnectionSources.Create(options.Connection));
        WebApplication? app = null;
        try
        {
            var grids = await GridLoader.LoadIfUpAsync(database, settings, ct);
            app = Build(options, database, settings, grids);
            AddRoutes(app, options, settings.Auth is not null);
            await ListenAsync(app, options, ct);
            return new(app, database, settings, grids);
        }
        catch
        {
            await (app?.DisposeAsync() ?? default);
            await database.DisposeAsync();
            throw;
        }
    }

    /// <summary>Ends, without throwing, once a signal or the token has stopped the server.</summary>
    public Task WaitForShutdownAsync(CancellationToken ct = default) => app.WaitForShutdownAsync(ct);

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref isDisposed, true))
        {
            return;
        }

        await app.StopAsync();
        await app.DisposeAsync();
        await database.DisposeAsync();
    }

    private static WebApplication Build(ServerOptions options, Database database, ApiSettings settings, ServedGrids? grids)
    {
        // The empty builder reads no appsettings.json and no ASPNETCORE_ variable, either of which could open another address.
        var builder = WebApplication.CreateEmptyBuilder(
            new() { ApplicationName = typeof(GridServer).Assembly.GetName().Name, ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseSockets(sockets => sockets.MaxReadBufferSize = MaxUnreadBytes).ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestLineSize = MaxRequestLineLength;
            ListenAddress.ParseAll(options, settings.Auth is not null).ForEach(address => address.AddTo(kestrel));
        });
        if (options.LogsJson)
        {
            builder.Logging.AddJsonConsole(json =>
            {
                json.TimestampFormat = "O";
                json.UseUtcTimestamp = true;
            });
        }

        builder.Logging
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .SetMinimumLevel(LogLevel.Warning)
            // A failed start is reported in one line by the caller.
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            // At any level, this one starts an activity and a log scope for every request.
            .AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.None);
        builder.Services
            .Configure<HostOptions>(host => host.ShutdownTimeout = MaxDrainTime)
            .AddRouting()
            .AddPlayground()
            .AddCors(cors => cors.AddDefaultPolicy(CorsOrigins.PolicyFor(options.CorsOrigins)))
            .AddGridServer(options.Connection, database, settings, grids)
            .AddGridApiDocument();
        if (settings.Auth is { } auth)
        {
            builder.Services.AddBearerTokens(auth);
        }

        ReplyCompression.AddTo(builder.Services);
        OtlpExport.AddTo(builder.Services);
        options.ConfigureServices?.Invoke(builder.Services);
        return builder.Build();
    }

    private static void AddRoutes(WebApplication app, ServerOptions options, bool hasAuth)
    {
        if (!options.AllowAnonymous && !hasAuth)
        {
            app.Use(RequestGuards.RequireLoopbackHost);
        }

        if (options.CorsOrigins.Count > 0)
        {
            app.UseCors();
        }

        // The token check goes by the path, so the prefix must be gone by then.
        app.Use(new PathPrefix(PathPrefix.ParseOption(options.BasePath)).ApplyAsync);
        if (hasAuth)
        {
            app.Use(BearerTokens.RequireAsync);
        }

        app.UseResponseCompression();
        app.Use(RequestGuards.ExplainUnknownRoutes);
        app.UseWhen(http => http.Request.Path.StartsWithSegments("/swagger"), swagger => swagger.UseSwaggerUI(page =>
        {
            page.SwaggerEndpoint("../openapi/v1.json", "GridApi");
            page.DocumentTitle = "GridApi";
            page.EnableTryItOutByDefault();
        }));
        app.UseRouting();
        app.MapControllers();
        app.MapOpenApi();
        app.MapPlayground(options.IsDemo);
    }

    private static async Task ListenAsync(WebApplication app, ServerOptions options, CancellationToken ct)
    {
        try
        {
            await app.StartAsync(ct);
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            var cause = failure.GetBaseException().Message.TrimEnd('.');
            throw new SetupException($"Cannot listen on {options.Urls}: {cause}. Choose another address or port with --urls.", failure);
        }
    }
}
