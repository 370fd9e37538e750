using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>
/// A snapshot of what a context tracks before an edit. Restoring it keeps a later <c>SaveChanges</c> from storing a rejected edit or a
/// dry run.
/// </summary>
internal sealed class TrackedEntities(DbContext context)
{
    private readonly List<(EntityEntry Entry, PropertyValues Values)> before =
        [.. context.ChangeTracker.Entries().Select(entry => (entry, entry.CurrentValues.Clone()))];

    /// <summary>
    /// Saves the application's pending changes and takes the snapshot. They would otherwise be saved with the edit, and rolled back
    /// with it.
    /// </summary>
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
        var earlier = before.Select(snapshot => snapshot.Entry.Entity).ToHashSet(ReferenceEqualityComparer.Instance);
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
