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
        SetAction(async (parsed, cancellation) =>
        {
            await using var settings = new StringWriter();
            await StarterSettings.WriteAsync(
                connection.Read(parsed), settings, parsed.GetValue(copySchema) ? SettingsSchema.CopyTo(".") : null, cancellation);
            await FileOutput.PrintJsonAsync(settings.ToString(), cancellation);
        });
    }
}
