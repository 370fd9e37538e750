using System.Runtime.CompilerServices;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Typed;

namespace GridApi.Client;

/// <summary>A typed grid on top of the JSON of its routes, so that it means the same over HTTP and within the process.</summary>
internal class GridSource<T>(IGridChannel channel, JsonSerializerOptions? json) : IGridSource<T>
    where T : class
{
    private const string ValuesPath = "changes[0].values.";

    // The JSON that each row was read from, which has its version and its cells before any change in place. It lives as long as the row.
    private static readonly ConditionalWeakTable<T, Origin> Origins = [];

    private readonly RowJson<T> rows = RowJson<T>.For(json);
    private Description? description;

    public async Task<GridPage<T>> QueryAsync(GridQueryOptions query, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(query);
        var reply = await channel.SendAsync(GridRoute.Query, await BodyOfAsync(query), cancellationToken);
        return new()
        {
            Rows = [.. reply.GetProperty("rows").EnumerateArray().Select(Read)],
            Start = reply.GetProperty("start").GetInt64(),
            RowCount = reply.GetProperty("rowCount").Deserialize<long?>(),
            RowCountIsExact = reply.GetProperty("rowCountIsExact").GetBoolean(),
            HasMore = reply.GetProperty("hasMore").GetBoolean(),
            Next = reply.GetProperty("next").GetString(),
            Previous = reply.GetProperty("previous").GetString(),
            Totals = reply.TryGetProperty("totals", out var totals) ? PlainValues.MembersOf(totals) : null,
        };
    }

    public async Task<GridFacet> FacetAsync(string field, GridQueryOptions? query = null, CancellationToken cancellationToken = default)
    {
        var given = new InputValue(await BodyOfAsync(query ?? new()), InputPath.Root);
        JsonElement? Member(string name) => given[name].IsNull ? null : given[name].Json;
        var body = new
        {
            Facets = new[] { new { field, Limit = Member("limit") } },
            Filter = Member("filter"),
            Dialect = Member("dialect"),
            Search = Member("search"),
            TimeZone = Member("timeZone"),
        };
        var facet = (await SendAsync(GridRoute.Facets, body, cancellationToken)).GetProperty("facets").EnumerateObject().Single().Value;
        var buckets = facet.TryGetProperty("buckets", out var listed) ? listed.EnumerateArray().ToList() : [];
        return new()
        {
            Values = [.. facet.GetProperty("values").EnumerateArray().Select(item => (ValueOf(item, "value"), CountOf(item)))],
            HasMore = facet.GetProperty("hasMore").GetBoolean(),
            Buckets = buckets.ConvertAll(bucket => (ValueOf(bucket, "from")!, ValueOf(bucket, "to")!, CountOf(bucket))),
        };
    }

    public async Task<T> InsertAsync(T row, CancellationToken cancellationToken = default)
    {
        var grid = await DescribeAsync(cancellationToken);
        var values = rows.Write(row, grid.Fields.Where(field => field.Insertable).Select(field => field.Name))
            .Where(cell => cell.Value.ValueKind is not JsonValueKind.Null && !(grid.Key.Contains(cell.Key) && IsZero(cell.Value)));
        return Read(await ChangeAsync(new { Action = "insert", Values = values.ToDictionary() }, cancellationToken));
    }

    public async Task<T> UpdateAsync(T original, T edited, CancellationToken cancellationToken = default)
    {
        var grid = await DescribeAsync(cancellationToken);
        var names = grid.Fields.ConvertAll(field => field.Name);
        if (!Origins.TryGetValue(original, out var origin))
        {
            throw new ArgumentException("This object was not read from a source. Pass the row that a query gave.", nameof(original));
        }

        var before = origin.SavedCells ?? rows.Write(rows.Read(origin.Row), names);
        var after = rows.Write(edited, names);
        var changed = after.Where(cell => !JsonElement.DeepEquals(cell.Value, before[cell.Key])).ToDictionary();
        var change = new { Action = "update", Key = KeyOf(original, grid), Values = changed, Version = VersionOf(original) };
        var stored = await ChangeAsync(change, cancellationToken);

        // A form that is bound to the edited object may save it again.
        Origins.AddOrUpdate(edited, new(stored, after));
        return Read(stored);
    }

    public async Task DeleteAsync(T row, CancellationToken cancellationToken = default)
    {
        var grid = await DescribeAsync(cancellationToken);
        await ChangeAsync(new { Action = "delete", Key = KeyOf(row, grid), Version = VersionOf(row) }, cancellationToken);
    }

    private static async ValueTask<JsonElement> BodyOfAsync(GridQueryOptions query)
    {
        try
        {
            var body = await query.ToBodyAsync(new());
            return body.ValueKind is JsonValueKind.Undefined ? JsonElement.Parse("{}") : body;
        }
        catch (RequestException problem)
        {
            throw new GridRequestException(problem);
        }
    }

    private static object? ValueOf(JsonElement item, string member) => PlainValues.Of(item.GetProperty(member));

    private static long CountOf(JsonElement item) => item.GetProperty("count").GetInt64();

    private static bool IsZero(JsonElement key) => key.GetRawText() is "0" or "\"00000000-0000-0000-0000-000000000000\"";

    private static string? VersionOf(T row) =>
        Origins.TryGetValue(row, out var origin) && origin.Row.TryGetProperty(RowMembers.Version, out var version)
            ? version.GetString()
            : null;

    private object KeyOf(T row, Description grid)
    {
        var cells = Origins.TryGetValue(row, out var origin)
            ? grid.Key.ToDictionary(name => name, origin.Row.GetProperty)
            : rows.Write(row, grid.Key);
        if (grid.Key.Find(name => !cells.ContainsKey(name)) is { } missing)
        {
            throw new ArgumentException($"{typeof(T).Name} has no property for the key {ErrorText.Quote(missing)}. Add one.", nameof(row));
        }

        return grid.Key is [var only] ? cells[only] : grid.Key.ConvertAll(name => cells[name]);
    }

    private T Read(JsonElement cells)
    {
        var row = rows.Read(cells);
        Origins.AddOrUpdate(row, new(cells));
        return row;
    }

    private async Task<JsonElement> ChangeAsync(object change, CancellationToken ct)
    {
        try
        {
            return (await SendAsync(GridRoute.Changes, new { Changes = new[] { change } }, ct)).GetProperty("rows")[0];
        }
        catch (GridRequestException failure) when (failure.Problem.Errors.Count > 0)
        {
            // The caller sent one row, and knows nothing of a batch.
            var errors = failure.Problem.Errors.Select(error => error with
            {
                Path = error.Path.StartsWith(ValuesPath, StringComparison.Ordinal) ? error.Path[ValuesPath.Length..] : "$",
            });
            throw new GridRequestException(RequestException.Of(failure.Problem.Code, [.. errors]));
        }
    }

    private Task<JsonElement> SendAsync(GridRoute route, object body, CancellationToken ct) =>
        channel.SendAsync(route, JsonSerializer.SerializeToElement(body, GridQueryOptions.BodyJson), ct);

    private async Task<Description> DescribeAsync(CancellationToken ct) =>
        description ??= (await channel.SendAsync(GridRoute.Description, default, ct)).Deserialize<Description>(JsonSerializerOptions.Web)!;

    /// <param name="Row">The row as the grid last sent it.</param>
    /// <param name="SavedCells">The object's cells when it was last saved, which the grid may have stored in another form.</param>
    private sealed record Origin(JsonElement Row, Dictionary<string, JsonElement>? SavedCells = null);

    private sealed record Description(List<string> Key, List<DescribedField> Fields);

    private sealed record DescribedField(string Name, bool Insertable);
}
