using System.Globalization;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using NodaTime;

namespace GridApi.Core.Queries;

/// <summary>A request for a window of rows, read but not yet checked against a grid's limits and fields.</summary>
internal sealed record Query
{
    public Filter? Filter { get; init; }

    /// <summary>The conditions of the client's filter that were ignored, and so are not in <see cref="Filter"/>.</summary>
    public IReadOnlyList<DroppedCondition> Dropped { get; init; } = [];

    /// <summary>The name of the dialect that the filter was read in, where that is known.</summary>
    public string? Dialect { get; init; }

    public SearchFilter? Search { get; init; }

    /// <summary>The rows that are selected by key, or null for all rows that match.</summary>
    public KeySelection? Selection { get; init; }

    /// <summary>The fields to search; empty for all searchable fields.</summary>
    public IReadOnlyList<FieldName> SearchFields { get; init; } = [];

    /// <summary>The requested sort; empty for the grid's default sort.</summary>
    public IReadOnlyList<SortItem> Sort { get; init; } = [];

    /// <summary>The sort's path in the request, for errors.</summary>
    public InputPath SortPath { get; init; } = InputPath.Root["sort"];

    /// <summary>The fields to return, or null for all.</summary>
    public IReadOnlyList<FieldName>? Fields { get; init; }

    /// <summary>Whether foreign keys come with the names of the rows that they refer to.</summary>
    public bool WantsLabels { get; init; }

    /// <summary>Whether each row gets an <c>_id</c>.</summary>
    public bool HasRowIds { get; init; }

    /// <summary>The level of a tree to list, or null for a flat list.</summary>
    public TreeLevel? Level { get; init; }

    /// <summary>The key of the row whose position is asked for, in place of reading rows.</summary>
    public InputValue? LocatedKey { get; init; }

    /// <summary>What a request for facets counts, in place of reading rows.</summary>
    public IReadOnlyList<Facet> Facets { get; init; } = [];

    public required Window Window { get; init; }

    /// <summary>The groups, aggregates and pivots, or null without any.</summary>
    public GroupQuery? Groups { get; init; }

    public CountMode Count { get; init; }

    /// <summary>The request's <c>staleSeconds</c>: how old a cached count, position or aggregate may be.</summary>
    public TimeSpan MaxAge { get; init; }

    /// <summary>
    /// Whether the client treats the reply as all of the rows, so that the request is rejected if more match than the window holds.
    /// </summary>
    public bool NeedsAllRows { get; init; }

    /// <summary>Whether the reply leaves out its count, which the client would mistake for that of the top level.</summary>
    public bool OmitsCount { get; init; }

    public DateTimeZone TimeZone { get; init; } = DateTimeZone.Utc;

    public IsoDayOfWeek WeekStart { get; init; } = IsoDayOfWeek.Monday;

    /// <summary>The values of the application's variables, or null where it has none.</summary>
    public IAppVariables? AppVariables { get; init; }
}

internal enum CountMode { Auto, Exact, Estimated, None }

/// <summary>
/// The rows to return: a number of them from a position, or next to a cursor. <c>SizePath</c> is where the request gave the size.
/// </summary>
internal sealed record Window(long Start, long Size, InputPath SizePath)
{
    public InputCursor? Cursor { get; init; }

    /// <summary>The error for a request for all rows, where more match than this window holds.</summary>
    public RequestException TooManyRows() => RequestException.Limit(SizePath, string.Create(
        CultureInfo.InvariantCulture,
        $"This asks for all rows, and more match than the limit 'windowRows', {Size}. Ask for pages or blocks, or filter."));
}

internal sealed record InputCursor(string Text, bool IsBefore, InputPath Path);
