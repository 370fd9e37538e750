using FluentValidation;
using GridApi.AspNetCore.Store;
using GridApi.Core.Binding.Values;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.EntityFrameworkCore.Serving;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>Locks and reads rows as any edit does, on the context's connection, and writes them with <c>SaveChanges</c>.</summary>
internal sealed class ContextTransaction(Grid grid, MappedGrid mapped, EditScope scope, Session session, EditSql sql, NoticeSender notices)
    : IRowTransaction
{
    private readonly RowTransaction rows = new(grid, session, sql, notices);
    private readonly DbContext context = GridRequest.Current.Context;
    private readonly ModelValues model = new(grid, mapped, sql, session);

    public Task<StoredRow?> LockAsync(SentKey key, IReadOnlyList<RowTest> tests) => rows.LockAsync(key, tests);

    public Task<StoredRow?> ReadAsync(SentKey key) => rows.ReadAsync(key);

    public Task<bool> CanHoldAsync(Assignment cell) => rows.CanHoldAsync(cell);

    public Task CheckDeferredAsync(IReadOnlyList<RowWrite> writes) => scope.CheckDeferredAsync(() => rows.CheckDeferredAsync(writes));

    public Task CommitAsync(IReadOnlyList<SavedChange> changes) => rows.CommitAsync(() => scope.KeepAsync(session.Cancellation));

    public async Task<SentKey> WriteAsync(RowWrite write)
    {
        var change = write.Change;
        var validation = new EntityValidation(grid, mapped, change);
        try
        {
            var old = change.Key is null ? null : await ReadForNoticeAsync(change.Key);
            var entity = await SaveAsync(write, validation);
            var key = change.Action is ChangeAction.Delete ? change.Key! : KeyOf(entity, change);
            var now = change.Action is ChangeAction.Delete ? null : await ReadForNoticeAsync(key);
            notices.Add(change.Action.ToString().ToLowerInvariant(), old, now);
            return key;
        }
        catch (DbUpdateConcurrencyException)
        {
            throw EditRefusals.At(ErrorCode.Conflict, change.Place, "The row has changed since it was read. Read it, and edit it again.");
        }
        catch (ValidationException refusal) when (refusal.Errors.Any())
        {
            throw validation.Refusal(refusal.Errors);
        }
        catch (Exception failure) when (FilterStore.CauseOf(failure) is PostgresException error
            && new WriteErrors(grid).Explain(error, [write], DatabaseErrors.OriginOf(error, session)) is { } refusal)
        {
            throw refusal;
        }
        catch (DbUpdateException failure) when (ModelMisfit.IsOfType(failure))
        {
            throw ModelMisfit.Refusal(grid, null, failure);
        }
    }

    private async Task<object> SaveAsync(RowWrite write, EntityValidation validation)
    {
        var (change, ct) = (write.Change, session.Cancellation);
        var (values, identity) = await model.ReadAsync(write);
        var entity = change.Key is null
            ? EntityMembers.Create(mapped.Query.Entity!, values)
            : await LoadAsync(write, identity) ?? throw EditRefusals.NoRow(grid, change.Key);
        if (change.Action is ChangeAction.Delete)
        {
            context.Remove(entity);
        }
        else
        {
            values.ForEach(value => EntityMembers.Set(entity, value, values));
            await validation.RequireValidAsync(entity, ct);
            if (change.Action is ChangeAction.Insert)
            {
                await context.AddAsync(entity, ct);
            }
        }

        context.ChangeTracker.DetectChanges();
        await context.SaveChangesAsync(ct);
        return entity;
    }

    private async Task<object?> LoadAsync(RowWrite write, List<object> identity)
    {
        try
        {
            return await EntityFinder.FindAsync(context, mapped, identity, session.Cancellation);
        }
        catch (Exception failure) when (ModelMisfit.IsOfRow(failure))
        {
            await model.RequireReadableAsync(write);
            throw ModelMisfit.Refusal(grid, null, failure);
        }
    }

    private async Task<string?> ReadForNoticeAsync(SentKey key)
    {
        await using var reader = await session.QueryAsync(sql.ReadForNotice(key.Test, notices));
        return await reader.ReadAsync(session.Cancellation) ? reader.GetString(0) : null;
    }

    private SentKey KeyOf(object entity, Change change)
    {
        var parts = grid.Key.Select(field =>
        {
            var property = mapped.CellOf(field).Member.Property!;
            var value = context.Entry(entity).Property(property).CurrentValue
                ?? throw EditRefusals.At(ErrorCode.InvalidRow, change.PlaceOf(field), Core.Validation.AssignmentValidator.NeedsValue);
            return new Literal(StoredText.Of(value, property.GetRelationalTypeMapping()), field.Type, change.Place);
        });
        return SentKey.Of([.. parts], grid, change.Place);
    }
}
