using System.CommandLine;
using GridApi.Server.Hosting;

namespace GridApi.Server.Commands;

internal sealed class InitCommand : Command
{
    public InitCommand() : base("init", "Print a starting grids.json for a database.")
    {
        var connection = new ConnectionOption();
        var schema = new SchemaOption();
        var copySchema = new Option<bool>("--copy-schema")
        {
            Description = $"Write {SettingsSchema.FileName} to the current folder, and refer to that copy.",
        };
        Add(connection);
        Add(schema);
        Add(copySchema);
        SetAction(async (parsed, cancellation) =>
        {
            await using var settings = new StringWriter();
            var reference = parsed.GetValue(copySchema) ? SettingsSchema.CopyTo(".") : null;
            var skipped = await StarterSettings.WriteAsync(connection.Read(parsed), settings, reference, schema.Read(parsed), cancellation);
            await FileOutput.PrintJsonAsync(settings.ToString(), cancellation);
            skipped.ForEach(Console.Error.WriteLine);
        });
    }
}
