using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Editing;

/// <summary>Where one request's edits are stored.</summary>
internal interface IRowStore
{
    /// <summary>Runs the work once, in one transaction under the grid's timeout. What it does not commit is undone.</summary>
    Task<T> TransactAsync<T>(Grid grid, Func<IRowTransaction, Task<T>> work);
}

/// <summary>
/// One transaction on one grid. It finds only rows that the caller may read, and throws its rejections as request errors.
/// </summary>
internal interface IRowTransaction
{
    /// <summary>
    /// Locks the row until the transaction ends, then reads it and evaluates the predicates on it.
    /// A row that the role may not update cannot be locked. It is read all the same, and may still be deleted.
    /// </summary>
    Task<StoredRow?> LockAsync(InputKey key, IReadOnlyList<RowPredicate> predicates);

    Task<StoredRow?> ReadAsync(InputKey key);

    /// <summary>Why the column would reject or alter the value, or null. Only the store can tell for domains and extensions.</summary>
    Task<string?> CheckValueAsync(Assignment cell);

    /// <summary>Makes the write, and throws if the database declined it.</summary>
    Task<WriteResult> WriteAsync(RowWrite write);

    /// <summary>Makes deferrable constraints wait for <see cref="CheckDeferredAsync"/>.</summary>
    Task DeferConstraintsAsync();

    /// <summary>Checks the constraints that would wait for the commit.</summary>
    Task CheckDeferredAsync(IReadOnlyList<RowWrite> writes);

    /// <summary>Takes the commit's place in a dry run. Throws if the commit would make a check that nothing else can.</summary>
    Task FinishDryRunAsync();

    Task CommitAsync(IReadOnlyList<SavedChange> changes);
}

/// <summary>
/// An <c>editableWhen</c> predicate and the grid that it is bound on: the full grid, before any role or policy applies.
/// </summary>
internal sealed record RowPredicate(Grid Grid, Condition Condition);

/// <summary>A cell's new value; null clears it.</summary>
internal sealed record Assignment(Field Field, Literal? Value);

/// <summary>A change that has passed its rules, with only the cells that differ from those stored.</summary>
internal sealed record RowWrite(Change Change, IReadOnlyList<Assignment> Cells);

/// <summary>The result of a write.</summary>
/// <param name="Key">The key that the row has now, or had last. Null for a new row that the database stored without showing it.</param>
internal sealed record WriteResult(InputKey? Key)
{
    /// <summary>The row as it was written, if it no longer passes its SQL view's WHERE clause and so cannot be read back.</summary>
    public StoredRow? OutsideView { get; init; }

    /// <summary>Whether nothing was written, because someone else changed a row that could not be locked.</summary>
    public bool IsStale { get; init; }
}

/// <summary>A row before a change, which is null for an insert, and after it, which is null for a delete.</summary>
internal sealed record SavedChange(ChangeAction Action, StoredRow? Before, StoredRow? After);
