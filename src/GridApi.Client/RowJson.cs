using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace GridApi.Client;

/// <summary>
/// Converts between a grid's flat rows and objects. A field such as <c>address.city</c> is a path of properties, whose names are
/// compared without letter case, underscores or hyphens. A field that has no such path is left out.
/// </summary>
internal sealed class RowJson<T>
{
    private static readonly ConditionalWeakTable<JsonSerializerOptions, RowJson<T>> ByOptions = [];

    private readonly JsonSerializerOptions options;
    private readonly ConcurrentDictionary<string, JsonPropertyInfo[]?> paths = new();

    private RowJson(JsonSerializerOptions appOptions) => options = CellOptions.From(appOptions);

    public static RowJson<T> For(JsonSerializerOptions? appOptions) =>
         ByOptions.GetValue(appOptions ?? JsonSerializerOptions.Web, key => new(key));

    public T Read(JsonElement row)
    {
        var root = new JsonObject();
        var nulls = new List<JsonPropertyInfo[]>();
        foreach (var cell in row.EnumerateObject())
        {
            if (PathOf(cell.Name) is not { } path)
            {
                continue;
            }

            if (cell.Value.ValueKind is JsonValueKind.Null)
            {
                nulls.Add(path);
            }
            else
            {
                var owner = path[..^1].Aggregate(root, PartOf);
                owner[path[^1].Name] = JsonSerializer.SerializeToNode(cell.Value, GridQueryOptions.BodyJson);
            }
        }

        nulls.ForEach(path => SetNull(root, path));
        return root.Deserialize<T>(options)!;
    }

    /// <summary>Serializes the row's cells for these fields. A field that the type lacks is left out.</summary>
    public Dictionary<string, JsonElement> Write(T row, IEnumerable<string> fields)
    {
        ArgumentNullException.ThrowIfNull(row);
        var cells = new Dictionary<string, JsonElement>();
        foreach (var field in fields)
        {
            if (PathOf(field) is [.., var last] path && path.All(step => step.Get is not null))
            {
                var value = path.Aggregate((object?)row, (owner, step) => owner is null ? null : step.Get!(owner));
                var cellOptions = last.CustomConverter is { } converter ? CellOptions.With(converter, options) : options;
                cells[field] = JsonSerializer.SerializeToElement(value, value is null ? typeof(object) : last.PropertyType, cellOptions);
            }
        }

        return cells;
    }

    private static JsonObject PartOf(JsonObject owner, JsonPropertyInfo step) => (owner[step.Name] ??= new JsonObject()).AsObject();

    // As in EF Core, an optional part is null when all of its cells are.
    private static void SetNull(JsonObject owner, JsonPropertyInfo[] path)
    {
        foreach (var step in path[..^1])
        {
            if (owner[step.Name] is null && step.IsGetNullable)
            {
                owner[step.Name] = null;
                return;
            }

            owner = PartOf(owner, step);
        }

        owner[path[^1].Name] = null;
    }

    private static string Fold(string name) => string.Concat(name.Where(letter => letter is not ('_' or '-'))).ToLowerInvariant();

    private JsonPropertyInfo[]? PathOf(string field) => paths.GetOrAdd(field, name => Find(typeof(T), name));

    private JsonPropertyInfo[]? Find(Type type, string name)
    {
        var properties = options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type).Properties;

        // GridApi's own members of a row, such as _version, must not be taken for a property named Version.
        JsonPropertyInfo? Named(string wanted) => properties.FirstOrDefault(property => property.Name == wanted)
            ?? properties.FirstOrDefault(property => !wanted.StartsWith('_') && Fold(property.Name) == Fold(wanted));

        if (Named(name) is { } whole)
        {
            return [whole];
        }

        return name.Split('.', 2) is [var head, var tail] && Named(head) is { } part && Find(part.PropertyType, tail) is { } rest
            ? [part, .. rest]
            : null;
    }
}
