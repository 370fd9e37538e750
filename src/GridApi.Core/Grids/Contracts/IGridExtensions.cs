using GridApi.Core.Filters;
using GridApi.Core.Grids.Aggregates;

namespace GridApi.Core.Grids.Contracts;

/// <summary>What a grid's requests may use: the built-in lists, with what the application has added.</summary>
internal interface IGridExtensions
{
    IReadOnlyList<CustomOperator> Operators { get; }

    IReadOnlyList<Aggregate> Aggregates { get; }

    IReadOnlyList<IDialect> Dialects { get; }

    IReadOnlyList<(FieldVariable Variable, FieldTypes Types)> Variables { get; }

    /// <summary>
    /// The column ids that browser grids use for their tree column. A request that names one means the tree's label field.
    /// </summary>
    IReadOnlyList<string> TreeColumnNames { get; }

    /// <summary>Runs the application's query steps, or is null where it has none.</summary>
    FilterRewrite? RewriteFilter { get; }

    IReadOnlyList<Func<GridEdit, Task>> EditSteps { get; }

    Hints Hints { get; }

    CustomOperator? FindOperator(string name);
}

/// <summary>Gives the filter that is to run in place of the caller's.</summary>
internal delegate ValueTask<Filter?> FilterRewrite(Filter? filter, DialectContext context, IServiceProvider services, CancellationToken ct);
