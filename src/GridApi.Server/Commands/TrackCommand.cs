using System.CommandLine;
using GridApi.AspNetCore.Runtime;
using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Introspection;
using GridApi.Postgres.Replicas;
using GridApi.Postgres.Tracking;

namespace GridApi.Server.Commands;

/// <summary><c>gridapi track</c>: prints the SQL that installs or removes the change logs of some grids' tables.</summary>
internal sealed class TrackCommand : Command
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(30);

    public TrackCommand() : base("track", "Print the SQL that gives grids' tables a change log, which keeps them quick under writes.")
    {
        var grids = new Argument<string[]>("GRID") { Description = "The grids whose tables get a log.", Arity = ArgumentArity.OneOrMore };
        var connection = new ConnectionOption();
        var config = new Option<string>("--config") { Description = "The settings file that the server uses.", HelpName = "grids.json" };
        var remove = new Option<bool>("--remove") { Description = "Print the SQL that removes the logs instead." };
        Add(grids);
        Add(connection);
        Add(config);
        Add(remove);
        SetAction(async (parsed, cancellation) =>
        {
            var settings = parsed.GetValue(config) is { } path ? await SettingsFile.ReadAsync(path, cancellation) : null;
            var script = await WriteAsync(
                parsed.GetRequiredValue(grids), connection.Read(parsed), settings, parsed.GetValue(remove), cancellation);
            await FileOutput.PrintAsync(script + Environment.NewLine, cancellation);
        });
    }

    /// <summary>Writes the SQL script. It grants the connection's role the right to read the logs.</summary>
    public static async Task<string> WriteAsync(
        IEnumerable<string> names, string connection, string? settings, bool removes, CancellationToken cancellation)
    {
        await using var database = new Database(ConnectionSources.Create(connection));
        var served = await GridLoader.LoadAsync(database, SettingsReader.Read(settings), cancellation);
        var servedGrids = served.Unrestricted;
        var grids = names
            .Select(name => servedGrids.Find(name) ?? throw new SetupException(ErrorText.Unknown("grid", name, servedGrids.Names)))
            .DistinctBy(grid => grid.Table.FullName)
            .ToList();
        if (removes)
        {
            return ChangeLogScript.InTransaction("Removes GridApi's change logs.", grids.Select(grid => ScriptFor(grid.Table).Remove()));
        }

        grids.ForEach(RequireTrackable);
        var role = await database.RunAsync(
            Timeout, session => session.ScalarAsync<string>(new("SELECT current_user::text")), new(cancellation));
        var parts = new List<string>();
        foreach (var table in grids.Select(grid => grid.Table))
        {
            var virtualColumns = await VirtualColumns.ReadAsync(database, table, cancellation);
            parts.Add(ScriptFor(table).Install([.. ColumnsOf(table, served).Except(virtualColumns)], role));
        }

        return ChangeLogScript.InTransaction("Adds GridApi's change logs. Run it again after adding or renaming columns.", parts);
    }

    private static ChangeLogScript ScriptFor(Table table) => new(table.Schema, table.Name);

    /// <summary>The columns that some grid shows, and those that row filters and events need. Other hidden ones are left out.</summary>
    private static IEnumerable<string> ColumnsOf(Table table, ServedGrids served)
    {
        var wanted = served.Unrestricted
            .Where(grid => grid.Table.FullName == table.FullName)
            .SelectMany(grid => grid.Fields.Select(field => field.Column))
            .Concat(NotificationColumns.Of(table, served).Select(column => column.Name))
            .ToHashSet();
        return table.Columns
            .Where(column => wanted.Contains(column.Name) && ChangeLogFormat.CanHold(column.Type))
            .Select(column => column.Name);
    }

    private static void RequireTrackable(Grid grid)
    {
        if (ChangeLogFormat.WhyUntrackable(grid.Table) is { } reason)
        {
            throw new SetupException(
                $"The grid {ErrorText.Quote(grid.Name)} cannot be tracked, since it {reason}. Leave it out, and use staleSeconds for it.");
        }
    }
}
