using GridApi.Core.Binding;
using GridApi.Core.Binding.Values;
using GridApi.Core.Grids;

namespace GridApi.Core.Editing;

/// <summary>Where edits are stored.</summary>
internal interface IRowStore
{
    /// <summary>Runs the work once, in one transaction under the grid's timeout. What it does not commit is undone.</summary>
    Task<T> TransactAsync<T>(Grid grid, Func<IRowTransaction, Task<T>> work, CancellationToken ct);
}

/// <summary>One transaction on one grid. It finds only rows that the caller may read, and refuses with a request's errors.</summary>
internal interface IRowTransaction
{
    /// <summary>Keeps others from changing the row until the transaction ends, then reads it and tries the tests on it.</summary>
    Task<StoredRow?> LockAsync(SentKey key, IReadOnlyList<RowTest> tests);

    Task<StoredRow?> ReadAsync(SentKey key);

    /// <summary>Whether the column's type takes the value unchanged. Only the store can tell for domains, ranges and extensions.</summary>
    Task<bool> CanHoldAsync(Assignment cell);

    /// <summary>Gives the key that the row has now, or had last.</summary>
    Task<SentKey> WriteAsync(RowWrite write);

    /// <summary>Checks the constraints that would wait for the commit.</summary>
    Task CheckDeferredAsync(IReadOnlyList<RowWrite> writes);

    Task CommitAsync(IReadOnlyList<SavedChange> changes);
}

/// <summary>An <c>editableWhen</c>, and the grid that it is bound on, which no role or policy has narrowed.</summary>
internal sealed record RowTest(Grid Grid, Condition Condition);

/// <summary>A cell's new value; null clears it.</summary>
internal sealed record Assignment(Field Field, Literal? Value);

/// <summary>A change that has passed its rules, with only the cells that differ from those stored.</summary>
internal sealed record RowWrite(Change Change, IReadOnlyList<Assignment> Cells);

/// <summary>A row as it was, which is null for an insert, and as it is, which is null for a delete.</summary>
internal sealed record SavedChange(ChangeAction Action, StoredRow? Before, StoredRow? After);
