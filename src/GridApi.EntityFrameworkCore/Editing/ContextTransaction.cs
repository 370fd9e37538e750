using GridApi.AspNetCore.Store;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.EntityFrameworkCore.Members;
using GridApi.EntityFrameworkCore.Querying;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>Locks and reads rows as any edit does, on the context's connection, and writes them with <c>SaveChanges</c>.</summary>
internal sealed class ContextTransaction(
    Grid grid, MappedGrid mapped, EditScope scope, Session session, EditSql sql, NotificationSender notifications)
    : ISqlRowTransaction
{
    private readonly RowTransaction rows = new(grid, session, sql, notifications);
    private readonly RowReader reader = new(grid, session, sql, notifications);
    private readonly DbContext context = AppContextScope.Of(session.Context).Context;
    private readonly TrackedEntities trackedAtStart = new(AppContextScope.Of(session.Context).Context);
    private readonly IServiceProvider services = AppContextScope.Of(session.Context).Services;

    public Session Session => session;

    public NotificationSender Notifications => notifications;

    private AppJson Json => field ??= services.GetRequiredService<AppJson>();

    private ModelValues Model => field ??= new(grid, mapped, sql, session, Json);

    // Each save looks through every tracked entity, so keeping the saved ones would make the time quadratic in the rows.
    public void ForgetRows()
    {
        rows.ForgetRows();
        trackedAtStart.Restore(isEditCommitted: true);
    }

    public Task<StoredRow?> LockAsync(InputKey key, IReadOnlyList<RowPredicate> predicates) => rows.LockAsync(key, predicates);

    public Task<StoredRow?> ReadAsync(InputKey key) => rows.ReadAsync(key);

    public Task<string?> CheckValueAsync(Assignment cell) => rows.CheckValueAsync(cell);

    // Constraints are not deferred in the application's own transaction, since their modes could not be restored afterwards.
    public Task DeferConstraintsAsync() => scope.OwnsTransaction ? rows.DeferConstraintsAsync() : Task.CompletedTask;

    public Task CheckDeferredAsync(IReadOnlyList<RowWrite> writes) => scope.CheckDeferredAsync(() => rows.CheckDeferredAsync(writes));

    public Task FinishDryRunAsync() => rows.FinishDryRunAsync();

    public Task CommitAsync(IReadOnlyList<SavedChange> changes) => rows.CommitAsync(() => scope.CommitAsync(session.Cancellation));

    public async Task<WriteResult> WriteAsync(RowWrite write)
    {
        var change = write.Change;
        var errors = new EntityErrors(grid, mapped, change);
        try
        {
            var before = rows.RequireWritable(change);
            var verifier = new WriteVerifier(grid, session, sql, reader, write);
            await verifier.PrepareAsync(before);
            var entity = await ChangeEntityAsync(write, errors);
            var hasAffectedRow = await rows.Foreign.RunAsync(write, () => SaveAsync(entity, change, before));
            var result = hasAffectedRow ? new WriteResult(KeyOf(entity, change)) : await verifier.VerifyAsync(hasAffectedRow);
            await rows.Foreign.RequireInPartitionAsync(write, result);
            if (result is { Key: { } key, IsStale: false })
            {
                var isGone = hasAffectedRow && change.Action is ChangeAction.Delete;
                WriteExecutor.AddNotification(
                    notifications, before?.NotificationRow, isGone ? null : (await reader.ReadRowStateAsync(key))?.NotificationRow);
            }

            return result;
        }
        catch (DbUpdateConcurrencyException)
        {
            throw EditErrors.At(ErrorCode.Conflict, change.Path, "The row has changed since it was read. Read it, and edit it again.");
        }
        catch (Exception failure) when (failure is not RequestException && errors.OfRejection(failure) is { } refusal)
        {
            throw refusal;
        }
        catch (Exception failure) when (FilterStore.CauseOf(failure) is PostgresException error
            && new WriteErrors(grid).Explain(error, [write], DatabaseErrors.OriginOf(error, session)) is { } rejection)
        {
            throw rejection;
        }
        catch (DbUpdateException failure) when (ModelMismatch.IsTypeMismatch(failure))
        {
            throw ModelMismatch.Error(grid, null, failure);
        }
    }

    private async Task<object> ChangeEntityAsync(RowWrite write, EntityErrors errors)
    {
        var change = write.Change;
        var ct = session.Cancellation;
        var (values, identity) = await Model.ReadAsync(write);
        object? stored = null;
        if (change.Key is not null)
        {
            stored = await LoadAsync(write, identity) ?? throw EditErrors.NoRow(grid, change.Key);
        }

        if (change.Action is ChangeAction.Delete)
        {
            context.Remove(stored!);
            context.ChangeTracker.DetectChanges();
            return stored!;
        }

        var type = mapped.Query.Entity!;
        var isInsert = stored is null;
        var entity = new EntityMembers(Json, errors, isInsert).Apply(stored, type, values);
        foreach (var value in values.Where(value => value.Member.IsShadow))
        {
            context.Entry(entity).Property(value.Member.Property!).CurrentValue = value.Value;
        }

        await new EntityValidation(errors, Json, services, isInsert).RequireValidAsync(entity, type, ct);
        if (isInsert)
        {
            EntityFinder.DetachSameKey(context, entity);
            await context.AddAsync(entity, ct);
        }

        context.ChangeTracker.DetectChanges();
        return entity;
    }

    /// <summary>
    /// Saves the context's changes. Returns false if the entity's statement reported no affected row, in which case the caller must
    /// read the row to learn what happened.
    /// </summary>
    private async Task<bool> SaveAsync(object entity, Change change, RowState? before)
    {
        var mayReportNoRow = grid.Editing!.Table.Intercepted.Contains(change.Action) || before is { IsLocked: false };

        // EF Core's savepoint would roll back what a trigger did in place of the write. The edit's own scope still undoes a failure.
        var usedSavepoints = context.Database.AutoSavepointsEnabled;
        context.Database.AutoSavepointsEnabled = usedSavepoints && !mayReportNoRow;
        try
        {
            await context.SaveChangesAsync(session.Cancellation);
            return true;
        }
        catch (DbUpdateConcurrencyException failure) when (mayReportNoRow && IsWholeSave(failure, entity))
        {
            foreach (var entry in failure.Entries)
            {
                entry.State = EntityState.Detached;
            }

            return false;
        }
        finally
        {
            context.Database.AutoSavepointsEnabled = usedSavepoints;
        }
    }

    // SaveChanges stops at the failure, so other changes of the same save may not have been sent.
    private bool IsWholeSave(DbUpdateConcurrencyException failure, object entity)
    {
        var failed = failure.Entries.Select(entry => entry.Entity).ToHashSet(ReferenceEqualityComparer.Instance);
        return failed.Contains(entity)
            && context.ChangeTracker.Entries().All(entry => entry.State is EntityState.Unchanged || failed.Contains(entry.Entity));
    }

    private async Task<object?> LoadAsync(RowWrite write, List<object> identity)
    {
        try
        {
            return await EntityFinder.FindAsync(context, mapped, identity, session.Cancellation);
        }
        catch (Exception failure) when (ModelMismatch.IsCausedByRow(failure))
        {
            await Model.RequireReadableAsync(write);
            throw ModelMismatch.Error(grid, null, failure);
        }
    }

    private InputKey KeyOf(object entity, Change change)
    {
        if (change.Action is ChangeAction.Delete)
        {
            return change.Key!;
        }

        var parts = grid.Key.Select(field =>
        {
            var property = mapped.CellOf(field).Member.Property!;
            var value = context.Entry(entity).Property(property).CurrentValue
                ?? throw EditErrors.At(ErrorCode.InvalidRow, change.PathOf(field), AssignmentValidator.NeedsValue);
            return new Literal(StoredText.Of(value, property.GetRelationalTypeMapping()), field.Type, change.Path);
        });
        return InputKey.Of([.. parts], grid, change.Path);
    }
}
