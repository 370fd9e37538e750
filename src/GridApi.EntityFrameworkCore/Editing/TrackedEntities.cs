using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>What a context tracks before an edit, so that a later <c>SaveChanges</c> stores nothing that was refused or tried.</summary>
internal sealed class TrackedEntities(DbContext context)
{
    private readonly List<(EntityEntry Entry, PropertyValues Values)> before =
        [.. context.ChangeTracker.Entries().Select(entry => (entry, entry.CurrentValues.Clone()))];

    /// <summary>The application's unsaved changes would otherwise go into the edit's save, and be undone with it.</summary>
    public static async Task<TrackedEntities> SaveAsync(DbContext context, CancellationToken ct)
    {
        if (context.ChangeTracker.HasChanges())
        {
            await context.SaveChangesAsync(ct);
        }

        return new(context);
    }

    public void Restore(bool isEditCommitted)
    {
        var earlier = before.Select(each => each.Entry.Entity).ToHashSet(ReferenceEqualityComparer.Instance);
        foreach (var entry in context.ChangeTracker.Entries().Where(entry => !earlier.Contains(entry.Entity)).ToList())
        {
            entry.State = EntityState.Detached;
        }

        foreach (var (entry, values) in isEditCommitted ? [] : before)
        {
            entry.CurrentValues.SetValues(values);
            entry.OriginalValues.SetValues(values);
            entry.State = EntityState.Unchanged;
        }
    }
}
