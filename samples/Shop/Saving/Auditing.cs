using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Shop.Model;

namespace Shop.Saving;

/// <summary>Gives a new row its tenant, keeps a deleted order, and records each change in the same transaction.</summary>
internal sealed class Auditing(Visitor visitor) : SaveChangesInterceptor
{
    public override ValueTask<InterceptionResult<int>> SavingChangesAsync(
        DbContextEventData eventData, InterceptionResult<int> result, CancellationToken cancellationToken = default)
    {
        var context = eventData.Context!;
        foreach (var entry in context.ChangeTracker.Entries<TenantRow>().ToList())
        {
            // A change of an owned address leaves its customer unchanged.
            var hasMoved = entry.References.Any(it => it.TargetEntry is { State: EntityState.Modified, Entity: Address });
            var state = entry.State is EntityState.Unchanged && hasMoved ? EntityState.Modified : entry.State;
            if (state is EntityState.Unchanged)
            {
                continue;
            }

            entry.Entity.Tenant = visitor.Tenant;
            if (entry is { State: EntityState.Deleted, Entity: Order order })
            {
                entry.State = EntityState.Modified;
                order.IsDeleted = true;
            }

            var change = $"{state} {entry.Metadata.ClrType.Name}" + (state is EntityState.Added ? "" : $" {entry.Entity.Id}");
            context.Add(new AuditEntry { Tenant = visitor.Tenant, At = DateTimeOffset.UtcNow, User = visitor.Name, Change = change });
        }

        return new(result);
    }
}
