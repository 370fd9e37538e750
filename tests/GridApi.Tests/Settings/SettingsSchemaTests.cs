extern alias JsonSchemaNet;

using System.Text.Json;
using System.Text.Json.Nodes;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Settings;
using GridApi.Server.Hosting;
using GridApi.Tests.Commands;
using GridApi.Tests.Harness;
using JsonSchemaNet::Json.Schema;

namespace GridApi.Tests.Settings;

public sealed class SettingsSchemaTests(SettingsSchemaTests.Staff staff) : IClassFixture<SettingsSchemaTests.Staff>
{
    private const string SchemaPath = "src/GridApi.Server/grids.schema.json";

    /// <summary>Has an object of each kind that the schema describes.</summary>
    private const string Example = """
        {
          "grids": {
            "staff": {
              "defaultSort": [{ "field": "name" }, "-id"],
              "fields": {
                "name": { "options": [{ "value": "Ann" }, "Bo"], "validate": { "maxLength": 9 } },
                "reports": { "rollup": { "relation": "team", "fn": "count" } }
              },
              "relations": { "team": { "grid": "staff", "on": { "id": "boss" }, "many": true } },
              "filters": { "names": { "field": "name", "op": "in" } },
              "tree": { "parent": "boss" },
              "editable": true,
              "editableWhen": "id > 1",
              "rowFilter": { "or": [{ "field": "name", "op": "eq", "value": { "claim": "sub" } }, { "names": ["Bo"] }] },
              "roles": { "read": ["staff"] }
            }
          },
          "defaults": { "fields": { "password": { "hidden": true } } },
          "limits": { "depth": 8 },
          "auth": { "issuer": "tests", "audience": "grids", "signingKey": "a key of more than thirty-two bytes", "database": {} },
          "store": {},
          "events": {}
        }
        """;

    private static readonly JsonNode Document = JsonNode.Parse(Repository.Read(SchemaPath))!;
    private static readonly JsonSchema Schema = JsonSchema.FromText(Repository.Read(SchemaPath));

    [Fact]
    public async Task Each_object_has_the_members_that_the_server_accepts()
    {
        const string Stranger = "qqqqqqqqqqqqqqqqqqqq";
        var settings = JsonNode.Parse(Example)!;
        var objects = ClosedObjects(Document, settings).ToList();
        Assert.Equal(Paths(Descendants(Document).Where(IsClosed)), Paths(objects.Select(each => each.Schema)));

        foreach (var (schema, value) in objects)
        {
            // The server's refusal of an unknown member lists the ones that it knows there.
            value[Stranger] = 1;
            var error = await Assert.ThrowsAsync<SetupException>(() => TestServer.StartAsync(staff.Database, settings.ToJsonString()));
            Assert.False(Evaluate(settings.ToJsonString()).IsValid);
            value.Remove(Stranger);

            var accepted = error.Message.Split("Use one of: ")[^1].TrimEnd('.').Split(", ").ToHashSet();
            accepted.SymmetricExceptWith(schema["properties"]!.AsObject().Select(member => member.Key));
            Assert.True(accepted.Count == 0, $"{SchemaPath} and the server differ at {schema.GetPath()}: {string.Join(", ", accepted)}");
        }
    }

    [Fact]
    public void Each_member_is_described() => Assert.Empty(Paths(Descendants(Document).Where(IsClosed)
        .SelectMany(schema => schema["properties"]!.AsObject(), (_, member) => member.Value!)
        .Where(member => member["description"] is null)));

    [Fact]
    public void Operators_aggregates_and_default_limits_are_the_server_s()
    {
        var definitions = Document["definitions"]!;
        var functions = definitions["field"]!["properties"]!["rollup"]!["properties"]!["fn"]!["enum"].Deserialize<string[]>()!;

        Assert.Equal(Aggregate.All.Select(function => function.Name).Order(), functions.Order());
        Assert.Equal(
            Enum.GetValues<Op>().Select(op => op.Name()), definitions["namedLeaf"]!["properties"]!["op"]!["enum"].Deserialize<string[]>());
        Assert.All(LimitSetting.All, limit =>
            Assert.Equal(limit.ValueIn(new()), (double?)definitions["limits"]!["properties"]![limit.Name]?["default"]));
    }

    [Fact]
    public async Task The_example_and_the_demo_s_settings_are_valid()
    {
        await using var started = await TestServer.StartAsync(staff.Database, Example);

        AssertValid(Example);
        AssertValid(Repository.Read("src/GridApi.Server/Demo/grids.json"));
        AssertValid("""{"limits": {"depth": "${DEPTH}"}, "grids": {"a": {"explain": "${EXPLAIN}", "key": "id", "defaultSort": "-id"}}}""");
    }

    [Theory]
    [InlineData("""{"limits": {"depth": 101}}""")]
    [InlineData("""{"limits": {"nodes": "many"}}""")]
    [InlineData("""{"grids": {"a": {"explain": "maybe"}}}""")]
    [InlineData("""{"grids": {"a": {"relations": {"b": {"grid": "b"}}}}}""")]
    [InlineData("""{"auth": {"audience": "grids"}}""")]
    public void A_wrong_value_is_refused_by_both(string settings)
    {
        Assert.False(Evaluate(settings).IsValid);
        Assert.Throws<SetupException>(() => SettingsReader.Read(settings));
    }

    [Fact]
    public async Task Init_prints_valid_settings_that_lead_to_the_installed_schema()
    {
        await using var init = new GridApiProcess(["init", "--connection", staff.Database.ConnectionString]);
        Assert.Equal((0, ""), await init.WaitAsync());

        AssertValid(init.Output);
        var url = new Uri((string)JsonNode.Parse(init.Output)!["$schema"]!);
        Assert.Equal(Repository.Read(SchemaPath), await File.ReadAllTextAsync(url.LocalPath));
    }

    [Fact]
    public void A_copy_is_referred_to_from_its_own_folder()
    {
        var folder = Directory.CreateTempSubdirectory().FullName;
        var copied = File.ReadAllText(Path.Combine(folder, SettingsSchema.CopyTo(folder)));
        Directory.Delete(folder, recursive: true);

        Assert.Equal(Repository.Read(SchemaPath), copied);
        Assert.StartsWith("--copy-schema: ", Assert.Throws<SetupException>(() => SettingsSchema.CopyTo(folder)).Message);
    }

    private static EvaluationResults Evaluate(string settings) => Schema.Evaluate(
        JsonElement.Parse(settings, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }),
        new() { OutputFormat = OutputFormat.List });

    private static void AssertValid(string settings)
    {
        var result = Evaluate(settings);
        var faults = result.Details?.Where(each => each.Errors is not null).Select(each => each.InstanceLocation.ToString());
        Assert.True(result.IsValid, $"Invalid at: {string.Join(", ", faults ?? [])}");
    }

    private static bool IsClosed(JsonNode schema) => schema["additionalProperties"] is JsonValue;

    private static IEnumerable<string> Paths(IEnumerable<JsonNode> nodes) => nodes.Select(node => node.GetPath()).Distinct().Order();

    private static IEnumerable<JsonNode> Descendants(JsonNode? node) =>
        node is JsonObject members ? members.SelectMany(member => Descendants(member.Value)).Prepend(node) : [];

    private static IEnumerable<(JsonNode Schema, JsonObject Value)> ClosedObjects(JsonNode? schema, JsonNode? value) =>
        (schema as JsonObject, value) switch
        {
            (null, _) => [],
            var (found, _) when (string?)found["$ref"] is { } target =>
                ClosedObjects(Document["definitions"]![target.Split('/')[^1]], value),
            (var found, JsonArray items) => items.SelectMany(item => ClosedObjects(found["items"], item)),
            (var found, JsonObject members) => members
                .SelectMany(member => ClosedObjects(found["properties"]?[member.Key] ?? found["additionalProperties"], member.Value))
                .Concat(IsClosed(found) ? [(found, members)] : []),
            _ => [],
        };

    public sealed class Staff() : ServedDatabase("create table staff (id int primary key, name text, boss int)");
}
