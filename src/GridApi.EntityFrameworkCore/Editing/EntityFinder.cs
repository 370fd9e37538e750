using System.Linq.Expressions;
using System.Reflection;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.EntityFrameworkCore.Members;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>Loads a locked row's entity through the grid's own query.</summary>
internal static class EntityFinder
{
    private static readonly MethodInfo Load =
        typeof(EntityFinder).GetMethod(nameof(LoadAsync), BindingFlags.NonPublic | BindingFlags.Static)!;

    public static Task<object?> FindAsync(DbContext context, MappedGrid grid, IReadOnlyList<object> identity, CancellationToken ct) =>
        (Task<object?>)Load.MakeGenericMethod(grid.Query.Grid.RowType).Invoke(null, [context, grid, identity, ct])!;

    /// <summary>
    /// Stops tracking an entity that has the same key as a new one. EF Core would throw, where the database should report a conflict.
    /// </summary>
    public static void DetachSameKey(DbContext context, object entity)
    {
        var added = context.Entry(entity);
        var key = added.Metadata.FindPrimaryKey()!;
        bool HasSameKey(EntityEntry entry) => entry.Metadata.FindPrimaryKey() == key && key.Properties.All(property =>
            property.GetKeyValueComparer().Equals(entry.CurrentValues[property], added.CurrentValues[property]));

        var duplicate = added.IsKeySet ? context.ChangeTracker.Entries().FirstOrDefault(HasSameKey) : null;
        duplicate?.State = EntityState.Detached;
    }

    private static async Task<object?> LoadAsync<T>(
        DbContext context, MappedGrid grid, IReadOnlyList<object> identity, CancellationToken ct)
        where T : class
    {
        // An entity that is already tracked holds values from before the lock, so it is detached and loaded again.
        var key = grid.Query.Entity!.FindPrimaryKey()!.Properties;
        if (context.Set<T>().Local.FindEntry(key, identity) is { } earlier)
        {
            earlier.State = EntityState.Detached;
        }

        var row = Expression.Parameter(typeof(T), "row");
        var predicate = key.Zip(identity, (property, value) => (Expression)IsEqual(MemberReader.ValueOf(row, property), value))
            .Aggregate(Expression.AndAlso);
        return await ((IQueryable<T>)grid.Query.Grid.Query(context)).AsTracking()
            .SingleOrDefaultAsync(Expression.Lambda<Func<T, bool>>(predicate, row), ct);
    }

    // A captured value becomes a parameter, and a key's type need not have ==.
    private static MethodCallExpression IsEqual(Expression member, object value)
    {
        Expression<Func<object>> captured = () => value;
        var typed = Expression.Convert(captured.Body, member.Type);
        return Expression.Call(
            typeof(object), nameof(Equals), null, Expression.Convert(member, typeof(object)), Expression.Convert(typed, typeof(object)));
    }
}
