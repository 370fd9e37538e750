using System.Text.Json.Nodes;

namespace GridApi.AspNetCore.OpenApi;

/// <summary>
/// Puts the schemas in a form from which Kiota and NSwag generate working C#. C# has no unions, so the kinds of filter become one
/// recursive object with all of their members. An optional number, boolean or enum takes null, or NSwag would send its zero.
/// </summary>
internal static class GeneratorSchemas
{
    private const string Prefix = "#/components/schemas/";
    private const string Filter = "Filter";

    private static readonly string[] Requests = ["Query", "Export", "FacetRequest", "FilterDraft", "SortItem", "Changes", Filter];

    public static void Adapt(JsonObject schemas)
    {
        schemas[Filter] = MergeFilters(schemas);
        foreach (var (name, schema) in schemas)
        {
            if (name != Filter && schema!["properties"]?["filter"] is JsonObject filter && filter.ToJsonString().Contains(Prefix + Filter))
            {
                schema["properties"]!["filter"] = AnyFilter();
            }
        }

        schemas["FacetRequest"]!["properties"]!["filter"] = AnyFilter();
        Array.ForEach(Requests, name => AllowNulls(schemas[name]!, schemas));

        // NSwag cannot read a list of enums that are written as names.
        schemas["Field"]!["properties"]!["operators"]!["items"] = new JsonObject { ["type"] = "string" };
    }

    private static JsonObject MergeFilters(JsonObject schemas)
    {
        var members = new JsonObject();
        var kinds = schemas[Filter]!["anyOf"]!.AsArray().Select(kind => Resolve(kind!, schemas)["properties"]).OfType<JsonObject>();
        foreach (var (name, member) in kinds.SelectMany(kind => kind))
        {
            members.TryAdd(name, member!.DeepClone());
        }

        var operators = schemas["Operator"]!["enum"]!.AsArray().Concat(schemas["RelationFilter"]!["properties"]!["op"]!["enum"]!.AsArray());
        members["op"] = new JsonObject { ["type"] = "string", ["enum"] = new JsonArray([.. operators.Select(name => name!.DeepClone())]) };
        return new()
        {
            ["type"] = "object",
            ["description"] = "A tree of conditions. Give `field` with `op` and `value`, or one other member, or one of the grid's named "
                + "leaves. `{}` and empty groups drop out.",
            ["properties"] = members,
            ["additionalProperties"] = new JsonObject { ["description"] = "The value of a named leaf." },
        };
    }

    private static JsonObject AnyFilter() => new()
    {
        ["oneOf"] = new JsonArray(
            new JsonObject { ["$ref"] = Prefix + Filter },
            new JsonObject { ["type"] = "string", ["description"] = "The text form: `country = 'IE' AND population > 50000`." },
            new JsonObject { ["type"] = "array", ["items"] = new JsonObject { ["description"] = "An entry of another dialect." } },
            new JsonObject { ["type"] = "null" }),
    };

    private static void AllowNulls(JsonNode schema, JsonObject schemas)
    {
        var required = schema["required"]?.AsArray().Select(name => (string)name!) ?? [];
        var members = schema["properties"]?.AsObject() ?? [];
        foreach (var (name, member) in members.ToList())
        {
            if (member!["items"] is { } items)
            {
                AllowNulls(items, schemas);
            }

            if (required.Contains(name) || !IsValueType(Resolve(member, schemas)))
            {
                continue;
            }

            if (member["$ref"] is not null)
            {
                members[name] = new JsonObject { ["oneOf"] = new JsonArray(member.DeepClone(), new JsonObject { ["type"] = "null" }) };
                continue;
            }

            member["type"] = new JsonArray(member["type"]!.DeepClone(), "null");
            member["enum"]?.AsArray().Add(null);
        }
    }

    private static bool IsValueType(JsonNode schema) => schema["type"] is JsonValue type
        && ((string?)type is "integer" or "number" or "boolean" || schema["enum"] is not null || schema["format"] is not null);

    private static JsonNode Resolve(JsonNode schema, JsonObject schemas) =>
        (string?)schema["$ref"] is { } reference ? schemas[reference[Prefix.Length..]]! : schema;
}
