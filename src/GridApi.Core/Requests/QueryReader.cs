using System.Globalization;
using GridApi.Core.Dialects;
using GridApi.Core.Dialects.Columns;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using NodaTime;

namespace GridApi.Core.Requests;

/// <summary>Reads the body of a query.</summary>
internal static class QueryReader
{
    private const int MaxStaleSeconds = 3600;

    public static readonly string[] Members =
        [.. SelectionMembersWith("sort", "fields", "count"), "parent", "labels", .. WindowReader.Members, .. GroupReader.Members];

    public static Query Read(InputValue body, Grid grid)
    {
        if (!body.IsNull)
        {
            body.AllowOnly(Members);
        }

        var sort = body["sort"];
        var query = ReadSelection(body, ReadContext(body, grid), WindowReader.Read(body, grid.Limits));
        query = GroupReader.Read(body, grid) is { } groups ? query with { Groups = groups } : query;
        return query with { Sort = SortReader.Read(sort), SortPath = sort.Path, Level = ReadLevel(body, grid) };
    }

    // A null parent asks for a tree's roots. But a generated client sends null for every member that is unset, even on a flat grid.
    private static TreeLevel? ReadLevel(InputValue body, Grid grid)
    {
        var parent = body["parent"];
        var isUnset = parent.IsNull && grid.Tree is null && WindowReader.Members.All(body.Has);
        return parent.IsMissing || isUnset ? null : new(parent);
    }

    public static DialectContext ReadContext(InputValue body, Grid grid) => new(grid, TimeZones.Read(body["timeZone"]))
    {
        SearchFields = ReadNames(body["searchFields"]) ?? [],
        VisibleFields = ReadNames(body["visibleFields"]),
    };

    /// <summary>
    /// The names of the members that select rows, which every route that reads rows accepts, and the given ones. The order is the one
    /// in which an error lists them.
    /// </summary>
    public static string[] SelectionMembersWith(params string[] others) =>
        ["filter", "dialect", "search", "searchFields", .. others, "timeZone", "weekStart", "staleSeconds"];

    /// <summary>
    /// Reads the selection of a route that has no window, such as an export. A browser grid's <c>filterModel</c> narrows it further.
    /// </summary>
    public static Query ReadSelectionWithFilterModel(InputValue body, DialectContext context)
    {
        var query = ReadSelection(body, context, new(0, 0, InputPath.Root));
        var model = body["filterModel"];
        var modelFilter = FilterReader.Read(model, dialect: default, context);
        return query with { Filter = ClientColumn.Join(model.Path, Junction.And, [modelFilter, query.Filter]) };
    }

    /// <summary>Reads the members that the routes share: all of a query's but its sort, window, groups and parent.</summary>
    public static Query ReadSelection(InputValue body, DialectContext context, Window window) => new()
    {
        Filter = FilterReader.Read(body["filter"], body["dialect"], context),
        Dropped = context.Dropped,
        Dialect = context.Dialect,
        Search = SearchFilter.Read(body["search"], context.Grid.Limits),
        SearchFields = context.SearchFields,
        Fields = ReadNames(body["fields"]),
        WantsLabels = body["labels"].OptionalBoolean() ?? false,
        Window = window,
        Count = ReadCount(body["count"]),
        TimeZone = context.Zone,
        WeekStart = ReadWeekStart(body["weekStart"]),
        MaxAge = ReadMaxAge(body["staleSeconds"]),
    };

    private static TimeSpan ReadMaxAge(InputValue input)
    {
        if (input.IsNull)
        {
            return TimeSpan.Zero;
        }

        // A URL sends every value as text.
        var text = input.IsString ? input.AsString() : input.Json.GetRawText();
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds);
        if (!isNumber || seconds is not (>= 0 and <= MaxStaleSeconds))
        {
            throw input.Expected($"a number of seconds from 0 to {MaxStaleSeconds}");
        }

        return TimeSpan.FromSeconds(seconds);
    }

    private static IsoDayOfWeek ReadWeekStart(InputValue day) =>
        day.IsNull ? IsoDayOfWeek.Monday : Enum.Parse<IsoDayOfWeek>(day.AsChoice("week start", "monday", "sunday", "saturday"), true);

    private static CountMode ReadCount(InputValue count) =>
        count.IsNull ? CountMode.Auto : Enum.Parse<CountMode>(count.AsChoice("count", "auto", "exact", "estimated", "none"), true);

    /// <summary>Reads a list of field names, or a text that separates them by commas.</summary>
    public static List<FieldName>? ReadNames(InputValue names) => names switch
    {
        { IsNull: true } => null,
        { IsString: true } => [.. SortReader.Split(names.AsString()).Select((name, index) => new FieldName(name, names.Path[index]))],
        _ => [.. names.Items().Select(FieldName.Read)],
    };
}
