using System.CommandLine;

namespace GridApi.Server.Commands;

/// <summary>The option <c>--schema</c>, which does what <c>schemas</c> does in the settings.</summary>
internal sealed class SchemaOption : Option<string[]>
{
    public SchemaOption() : base("--schema")
    {
        Description = "A schema whose tables and views are all served, or '*' for every schema. Repeat it for more.";
        HelpName = "name";
    }

    public string[] Read(ParseResult parsed) => parsed.GetValue(this) ?? [];
}
