using System.Buffers;
using System.Text.Json;
using GridApi.Core.Binding;
using GridApi.Core.Facets;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Windows;

namespace GridApi.Postgres.Rows;

/// <summary>Adds labels to groups and facets. A window of rows selects its own.</summary>
/// <remarks>
/// Groups and facets may come from a cache that knows nothing of the related table. So they are written to memory first, their keys are
/// looked up, and they are copied to the reply with their labels. A label is therefore always current.
/// </remarks>
internal sealed class LabelService(Database database)
{
    /// <summary>Runs <paramref name="write"/>, which writes a window, and adds <c>_labels</c> to each group in it.</summary>
    public async Task<WindowResult> WriteWindowAsync(
        BoundQuery query, Func<IRowOutput, Task<WindowResult>> write, IRowOutput output, QueryContext context)
    {
        if (query is not { Query.WantsLabels: true, Groups: { Query.ListsGroups: true, Level: { } level } })
        {
            return await write(output);
        }

        using var buffer = new Buffer(output);
        buffer.Json.WriteStartArray();
        var result = await write(buffer);
        buffer.Json.WriteEndArray();
        var groups = buffer.Parse().EnumerateArray().ToList();

        // An aggregate may have taken the key's name, and a date bucket is not a foreign key.
        var showsKey = level.Operand is not BucketOperand
            && (query.Groups.Query.Options.OnNameClash is NameClash.KeepKey
                || query.Groups.Aggregates.All(aggregate => aggregate.Name != level.Name));
        var reference = showsKey ? LabelBinder.ForValues(query.Query, query.Grid, level.Field) : null;
        var labels = reference is null ? null : await LookUpAsync(query.Grid, reference, groups, level.Name, context);
        foreach (var (index, group) in groups.Index())
        {
            output.Json.WriteStartObject();
            CopyMembers(group, output.Json);
            output.Json.WriteStartObject(RowMembers.Labels);
            if (labels is not null)
            {
                output.Json.WriteString(level.Name, labels[index]);
            }

            output.Json.WriteEndObject();
            output.Json.WriteEndObject();
            await output.FlushIfFullAsync(context.Cancellation);
        }

        return result;
    }

    /// <summary>Runs <paramref name="write"/>, which writes facets, and adds <c>label</c> to the values of foreign keys.</summary>
    public async Task WriteFacetsAsync(BoundFacets request, Func<IRowOutput, Task> write, IRowOutput output, QueryContext context)
    {
        var references = request.Facets.Select(facet => LabelBinder.ForValues(request.Query, request.Grid, facet.Cell.Field)).ToList();
        if (references.TrueForAll(reference => reference is null))
        {
            await write(output);
            return;
        }

        using var buffer = new Buffer(output);
        buffer.Json.WriteStartObject();
        await write(buffer);
        buffer.Json.WriteEndObject();
        var facets = buffer.Parse().EnumerateObject().ToList();
        foreach (var (facet, reference) in facets.Zip(references))
        {
            var values = facet.Value.GetProperty("values").EnumerateArray().ToList();
            var labels = reference is null
                ? new string?[values.Count]
                : await LookUpAsync(request.Grid, reference, values, "value", context);
            output.Json.WriteStartObject(facet.Name);
            WriteValues(values, labels, output.Json);
            CopyMembers(facet.Value, output.Json, except: "values");
            output.Json.WriteEndObject();
        }
    }

    private static void WriteValues(List<JsonElement> values, string?[] labels, Utf8JsonWriter json)
    {
        json.WriteStartArray("values");
        foreach (var (value, label) in values.Zip(labels))
        {
            json.WriteStartObject();
            CopyMembers(value, json, except: label is null ? null : "label");
            if (label is not null)
            {
                json.WriteString("label", label);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void CopyMembers(JsonElement owner, Utf8JsonWriter json, string? except = null)
    {
        foreach (var member in owner.EnumerateObject().Where(member => member.Name != except))
        {
            member.WriteTo(json);
        }
    }

    private Task<string?[]> LookUpAsync(Grid grid, Reference reference, List<JsonElement> owners, string member, QueryContext context)
    {
        var keys = owners.ConvertAll(owner => owner.GetProperty(member));
        return database.RunAsync(
            grid.Limits.Timeout(), session => LabelLookup.ReadAsync(session, database.EnvironmentFor(context), reference, keys), context);
    }

    private sealed class Buffer : IRowOutput, IDisposable
    {
        private readonly ArrayBufferWriter<byte> bytes = new();
        private readonly IRowOutput reply;

        public Buffer(IRowOutput reply)
        {
            this.reply = reply;
            Json = new(bytes, CellJson.Options);
        }

        public Utf8JsonWriter Json { get; }

        public void NameStrategy(string name) => reply.NameStrategy(name);

        public ValueTask FlushIfFullAsync(CancellationToken ct) => default;

        public JsonElement Parse()
        {
            Json.Flush();
            return JsonElement.Parse(bytes.WrittenSpan, new() { MaxDepth = int.MaxValue });
        }

        public void Dispose() => Json.Dispose();
    }
}
