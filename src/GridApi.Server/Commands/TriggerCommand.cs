using System.CommandLine;
using GridApi.AspNetCore.Runtime;
using GridApi.Core.Errors;
using GridApi.Core.Settings;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Introspection;
using GridApi.Postgres.Replicas;

namespace GridApi.Server.Commands;

internal sealed class TriggerCommand : Command
{
    public TriggerCommand() : base("trigger", "Print the SQL that reports writes made outside GridApi to a grid's events.")
    {
        var grid = new Argument<string>("GRID") { Description = "The grid whose table gets the triggers." };
        var connection = new ConnectionOption();
        var config = new Option<string>("--config") { Description = "The settings file that the server uses.", HelpName = "grids.json" };
        Add(grid);
        Add(connection);
        Add(config);
        SetAction(async (parsed, cancellation) =>
        {
            var settings = parsed.GetValue(config) is { } path ? await SettingsFile.ReadAsync(path, cancellation) : null;
            var script = await WriteAsync(parsed.GetRequiredValue(grid), connection.Read(parsed), settings, cancellation);
            await FileOutput.PrintAsync(script + Environment.NewLine, cancellation);
        });
    }

    public static async Task<string> WriteAsync(string name, string connection, string? settings, CancellationToken cancellation)
    {
        await using var database = new Database(ConnectionSources.Create(connection));
        var served = await GridLoader.LoadAsync(database, SettingsReader.Read(settings), cancellation);
        var grids = served.Unrestricted;
        var grid = grids.Find(name) ?? throw new SetupException(ErrorText.Unknown("grid", name, grids.Names));
        return TriggerScript.For(grid, served, await VirtualColumns.ReadAsync(database, grid.Table, cancellation));
    }
}
