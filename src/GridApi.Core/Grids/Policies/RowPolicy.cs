using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Grids.Policies;

/// <summary>Which of a grid's rows one caller may see.</summary>
internal sealed class RowPolicy
{
    private readonly IRowFilter filter;
    private readonly Caller caller;
    private readonly TimeProvider clock;
    private readonly Condition? first;

    /// <summary>The policies of the grids that the filter reads must be among the others already.</summary>
    public RowPolicy(IRowFilter filter, Caller caller, TimeProvider clock, IReadOnlyDictionary<string, RowPolicy> others)
    {
        (this.filter, this.caller, this.clock, Others) = (filter, caller, clock, others);

        // A related grid that shows no rows for want of a claim would make 'none' true of every row here.
        first = filter.Related.Any(grid => others.GetValueOrDefault(grid.Name) is { first: null }) ? null : TryBind();
    }

    /// <summary>The grid with its hidden fields, on which <see cref="Condition"/> is bound.</summary>
    public Grid Grid => filter.Grid;

    /// <summary>Null where they are not known, as where a row may be its own related row.</summary>
    public VisibilityColumns? VisibilityColumns => MayRead(Grid.Table) ? null : filter.VisibilityColumns;

    /// <summary>The caller's policies by their grids' names, which hold for the related rows that this one reads.</summary>
    public IReadOnlyDictionary<string, RowPolicy> Others { get; }

    /// <summary>As of now. One unfit claim makes the whole of it false, wherever in the filter it stands.</summary>
    public Condition Condition => (first is not null && filter.HasVariables ? TryBind() : first) ?? Condition.False;

    /// <summary>The columns that it wants equal to one value, whatever else it asks, and that a new row may be given.</summary>
    public IEnumerable<(Field Field, Literal Value)> FixedCells(TableWriteInfo table) => Condition.Conjuncts()
        .Select(part => part switch
        {
            Comparison { Op: Op.Eq, Operand: FieldOperand cell, Value: Literal value } => (cell.Field, value),
            ListPredicate { Operand: FieldOperand cell, Values: [var value] } => (cell.Field, value),
            _ => default,
        })
        .Where(fixes => fixes.Field is { Column: { } column, Path: null } && table.Columns[column].CanInsert)
        .DistinctBy(fixes => fixes.Field.Column);

    private bool MayRead(Table table) => filter.VisibilityColumns is null || filter.Related.Any(grid =>
        !grid.Table.ChangesOnlyByWrites
        || grid.Table.FullName == table.FullName
        || Others.GetValueOrDefault(grid.Name)?.MayRead(table) is true);

    private Condition? TryBind()
    {
        try
        {
            return filter.Bind(caller, Instant.FromDateTimeOffset(clock.GetUtcNow()));
        }
        catch (RequestException)
        {
            return null;
        }
    }
}
