using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Core.Settings.Extending;
using GridApi.Postgres.Exporting;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Hosting;

/// <summary>The server's lists are the source. Every copy in a schema or a TypeScript type must have the same names.</summary>
public sealed partial class PublishedListTests
{
    private const string OpenApi = "src/GridApi.AspNetCore/OpenApi/schemas.json";
    private const string Settings = "src/GridApi.Server/grids.schema.json";
    private const string Client = "src/web/client/src/api/";

    private static readonly Dictionary<string, IEnumerable<string>> Lists = new()
    {
        ["operators"] = Enum.GetValues<Op>().Select(op => op.Name()),
        ["aggregates"] = Aggregate.All.Select(aggregate => aggregate.Name),
        ["dialects"] = BuiltInClients.Dialects.Select(dialect => dialect.Name),
        ["export formats"] = ExportFormat.All.Select(format => format.Name),
        ["field types"] = Enum.GetNames<FieldType>().Select(name => name.ToLowerInvariant()),
        ["limits"] = LimitSetting.All.Select(limit => limit.Name),
        ["error codes"] = typeof(ErrorCode).GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(code => ((ErrorCode)code.GetValue(null)!).Name),
    };

    [Theory]
    [InlineData("operators", OpenApi, "Operator/enum")]
    [InlineData("aggregates", OpenApi, "Aggregate/properties/fn/enum")]
    [InlineData("dialects", OpenApi, "Dialect/enum")]
    [InlineData("export formats", OpenApi, "ExportFormat/enum")]
    [InlineData("field types", OpenApi, "Field/properties/type/enum")]
    [InlineData("error codes", OpenApi, "Problem/properties/code/enum")]
    [InlineData("operators", Settings, "definitions/namedLeaf/properties/op/enum")]
    [InlineData("aggregates", Settings, "definitions/field/properties/rollup/properties/fn/enum")]
    [InlineData("limits", Settings, "definitions/limits/properties")]
    public void A_schema_has_the_server_s_list(string list, string file, string path)
    {
        var node = path.Split('/').Aggregate(JsonNode.Parse(Repository.Read(file)), (parent, name) => parent?[name]);
        var names = node is JsonObject members ? members.Select(member => member.Key) : node.Deserialize<string[]>() ?? [];

        AssertSame(Lists[list], names, $"{path} in {file}");
    }

    // The client takes dialects, limits and error codes as any string, so it has no copy of those.
    [Theory]
    [InlineData("operators", "description.ts", "type Operator =", "any", "none")]
    [InlineData("field types", "description.ts", "type FieldType =")]
    [InlineData("aggregates", "queries.ts", " fn:")]
    [InlineData("export formats", "queries.ts", " format?:")]
    public void A_TypeScript_union_has_the_server_s_list(string list, string file, string declaration, params string[] extras)
    {
        var union = Regex.Match(Repository.Read(Client + file), $"{Regex.Escape(declaration)}([^;]*);").Groups[1].Value;
        var names = StringLiteral().Matches(union).Select(literal => literal.Groups[1].Value);

        AssertSame(Lists[list].Concat(extras), names, $"'{declaration.Trim()}' in {Client}{file}");
    }

    private static void AssertSame(IEnumerable<string> source, IEnumerable<string> copy, string where)
    {
        var additions = source.Except(copy).Select(name => $"add '{name}'");
        var removals = copy.Except(source).Select(name => $"remove '{name}'");
        var changes = string.Join(", ", additions.Concat(removals));
        Assert.True(changes.Length == 0, $"At {where}: {changes}.");
    }

    [GeneratedRegex("'([^']*)'")]
    private static partial Regex StringLiteral();
}
