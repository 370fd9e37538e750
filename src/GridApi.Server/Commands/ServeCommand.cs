using System.CommandLine;

namespace GridApi.Server.Commands;

internal sealed class ServeCommand()
    : ListeningCommand("serve", "Serve the tables and views of a database.", Connection, Config, Schema, Editable)
{
    private const string UsualFile = "grids.json";

    private static readonly ConnectionOption Connection = new();

    private static readonly SchemaOption Schema = new();

    private static readonly Option<string> Config = new("--config")
    {
        Description = "The settings file. Without it, every table and view on the role's search path is a read-only grid.",
        HelpName = UsualFile,
    };

    private static readonly Option<bool> Editable = new("--editable")
    {
        Description = "Allow edits in every grid that has a key, unless its settings say otherwise.",
    };

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var connection = Connection.ReadQuietly(parsed);
        var path = parsed.GetValue(Config);
        // Otherwise someone who hid a column in that file might believe that it is hidden.
        if (path is null && File.Exists(UsualFile))
            Console.WriteLine($"The {UsualFile} in this directory is not in use. To use it, pass --config {UsualFile}.");

        var settings = path is null ? null : await SettingsFile.ReadAsync(path, cancellation);
        var options = ReadOptions(parsed, connection, settings);
        await ServeAsync(options with { Schemas = Schema.Read(parsed), IsEditable = parsed.GetValue(Editable) }, cancellation);
    }

    protected override string SampleRequest(string gridsUrl) => gridsUrl;
}
