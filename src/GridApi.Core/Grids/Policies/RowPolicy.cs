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

    // The filter as it was bound when the policy was made. Null if it could not be bound, and the caller then sees no rows.
    private readonly Condition? initial;

    /// <summary>Binds the filter for a caller. The policies of the grids that it reads must already be in <c>others</c>.</summary>
    public RowPolicy(IRowFilter filter, Caller caller, TimeProvider clock, IReadOnlyDictionary<string, RowPolicy> others)
    {
        this.filter = filter;
        this.caller = caller;
        this.clock = clock;
        Others = others;

        // A related grid that shows no rows because a claim is missing would make 'none' true of every row here.
        var readsUnboundPolicy = filter.Related.Any(grid => others.GetValueOrDefault(grid.Name) is { initial: null });
        initial = readsUnboundPolicy ? null : TryBind();
    }

    /// <summary>The grid with its hidden fields, on which <see cref="Condition"/> is bound.</summary>
    public Grid Grid => filter.Grid;

    /// <summary>The columns that decide whether a row is visible, or null if unknown, as where a row may be related to itself.</summary>
    public VisibilityColumns? VisibilityColumns => MayRead(Grid.Table) ? null : filter.VisibilityColumns;

    /// <summary>The caller's policies by grid name. They apply to the related rows that this policy reads.</summary>
    public IReadOnlyDictionary<string, RowPolicy> Others { get; }

    /// <summary>The condition at the current time. One missing or invalid claim anywhere in the filter makes all of it false.</summary>
    public Condition Condition => (initial is not null && filter.HasVariables ? TryBind() : initial) ?? Condition.False;

    /// <summary>The insertable columns that the policy always requires to equal one value, each with that value.</summary>
    public IEnumerable<(Field Field, Literal Value)> FixedCells(TableWriteInfo table) => Condition.Conjuncts()
        .Select(part => part switch
        {
            Comparison { Op: Op.Eq, Operand: FieldOperand cell, Value: Literal value } => (cell.Field, value),
            ListPredicate { Operand: FieldOperand cell, Values: [var value] } => (cell.Field, value),
            _ => default,
        })
        .Where(cell => cell.Field is { Column: { } column, Path: null } && table.Columns[column].CanInsert)
        .DistinctBy(cell => cell.Field.Column);

    /// <summary>Whether the filter may read other rows of the table, through a relation or something that is not known here.</summary>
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
