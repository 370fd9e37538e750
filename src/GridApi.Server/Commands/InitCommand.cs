using System.CommandLine;
using GridApi.Server.Hosting;

namespace GridApi.Server.Commands;

internal sealed class InitCommand : Command
{
    public InitCommand() : base("init", "Print a starting grids.json for a database.")
    {
        var connection = new ConnectionOption();
        var copySchema = new Option<bool>("--copy-schema")
        {
            Description = $"Write {SettingsSchema.FileName} to the current folder, and refer to that copy.",
        };
        Add(connection);
        Add(copySchema);
        SetAction((parsed, cancellation) => StarterSettings.WriteAsync(
            connection.Read(parsed), Console.Out, parsed.GetValue(copySchema) ? SettingsSchema.CopyTo(".") : null, cancellation));
    }
}
