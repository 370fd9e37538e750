using System.CommandLine;
using GridApi.Server.Hosting;

namespace GridApi.Server.Commands;

internal sealed class InitCommand : Command
{
    public InitCommand() : base("init", "Print a starting grids.json for a database.")
    {
        var connection = new ConnectionOption();
        Add(connection);
        SetAction((parsed, cancellation) => StarterSettings.WriteAsync(connection.Read(parsed), Console.Out, cancellation));
    }
}
