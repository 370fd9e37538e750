using GridApi.Core.Editing;
using GridApi.Core.Grids;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Translation;
using NodaTime;

namespace GridApi.Postgres.Bulk;

/// <summary>
/// The transaction of a bulk edit or an import. It can also write one row at a time, under all the rules of a single edit.
/// </summary>
internal sealed class ManyRowsEdit
{
    private readonly Grid grid;
    private readonly SqlEnvironment environment;
    private readonly EditRequest request;
    private readonly Instant now;
    private readonly EditSteps? steps;

    public ManyRowsEdit(Grid grid, ISqlRowTransaction transaction, SqlEnvironment environment, ManyRowsOptions options)
    {
        this.grid = grid;
        this.environment = environment;
        request = new([], options.Zone, IsDryRun: false);
        now = Instant.FromDateTimeOffset(options.Now);
        Transaction = transaction;
        Sql = new(grid, environment);
        Binder = new(grid, grid.Editing!, options.Zone, now);
        steps = grid.Extensions.EditSteps.Count > 0 ? new(grid, Binder, options.Services, transaction.Session.Cancellation) : null;
    }

    public ISqlRowTransaction Transaction { get; }

    public SetSql Sql { get; }

    /// <summary>Collects the validation errors. Once it has one, <see cref="ApplyAsync"/> only validates.</summary>
    public ChangeBinder Binder { get; }

    /// <summary>One <c>editableWhen</c>, bound as for a single edit.</summary>
    public RowPredicate? PredicateOf(EditableWhen? when)
    {
        var onlyThatRule = grid.Editing! with { When = when, Fields = new Dictionary<string, FieldEditing>() };
        return new ChangeBinder(grid, onlyThatRule, request.Zone, now).Predicates.SingleOrDefault();
    }

    public RowReader CreateRowReader() => new(grid, Transaction.Session, new(grid, environment), Transaction.Notifications);

    /// <summary>Validates and writes one row, and tells whether anything was written.</summary>
    public async Task<bool> ApplyAsync(Change change)
    {
        var hasWritten = await new EditExecutor(grid, request, Binder, Transaction, steps).ApplyAloneAsync(change);
        Transaction.ForgetRows();
        return hasWritten;
    }

    /// <summary>Checks the deferred constraints, reporting their errors at the given write. Commits unless it is a dry run.</summary>
    public async Task FinishAsync(RowWrite typical, bool isDryRun)
    {
        await Transaction.CheckDeferredAsync([typical]);
        await (isDryRun ? Transaction.FinishDryRunAsync() : Transaction.CommitAsync([]));
    }
}

/// <summary>The request's time zone, its one reading of the clock, and its services for the application's edit steps.</summary>
internal sealed record ManyRowsOptions(DateTimeZone Zone, DateTimeOffset Now, IServiceProvider Services);
