using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Grids.Policies;

/// <summary>A grid's row filter, from which a <see cref="RowPolicy"/> is made for each caller.</summary>
internal interface IRowFilter
{
    /// <summary>The grid with its hidden fields, which the filter may use.</summary>
    Grid Grid { get; }

    /// <summary>The grids whose rows it reads through relations.</summary>
    HashSet<Grid> Related { get; }

    /// <summary>The columns that it reads, or null where they are unknown because it reads a computed field or a rollup.</summary>
    VisibilityColumns? VisibilityColumns { get; }

    /// <summary>Whether it uses a variable, such as <c>today</c>, and so must be bound again for each request.</summary>
    bool HasVariables { get; }

    /// <summary>The condition for one caller. It throws a <c>RequestException</c> for a claim that is missing or invalid.</summary>
    Condition Bind(Caller caller, Instant now);
}
