using System.Data.Common;
using System.Linq.Expressions;
using GridApi.Core.Grids;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;

namespace GridApi.EntityFrameworkCore.Paging;

/// <summary>
/// Makes rows straight from the window's cells, with no second query. That is possible where the fields hold all that a row is made of:
/// each value of its projection, or each property of its entity type.
/// </summary>
internal sealed class FlatRowLoader<T>(IReadOnlyList<Field> fields, Func<DbDataReader, DbContext, T> make) : RowLoader<T>(fields)
    where T : class
{
    /// <summary>Creates a loader, or returns null where a row holds more than its fields.</summary>
    public static FlatRowLoader<T>? TryCreate(Expression query, IReadOnlyList<Field> fields, CellReaders cells, DbContext context)
    {
        if (Projection.Of(query, typeof(T))?.Body is { NodeType: ExpressionType.New or ExpressionType.MemberInit } projection)
        {
            return Projection.Rebuild(projection, (path, value) => cells.Read(fields, path, value.Type)) is { } row
                ? new(fields, Expression.Lambda<Func<DbDataReader, DbContext, T>>(
                    row, cells.Reader, Expression.Parameter(typeof(DbContext))).Compile())
                : null;
        }

        return PlainEntityOf(query) is { } entity ? TryCreate(entity, fields, cells, context) : null;
    }

    public override object Read(DbDataReader reader, DbContext context) => make(reader, context);

    public override ValueTask<List<T>> FinishAsync(List<object> read, IQueryable<T> query, CancellationToken ct) =>
        new(read.ConvertAll(row => (T)row));

    private static FlatRowLoader<T>? TryCreate(IEntityType entity, IReadOnlyList<Field> fields, CellReaders cells, DbContext context)
    {
        var values = entity.GetProperties()
            .Select(property => property.IsShadowProperty()
                ? Expression.Default(property.ClrType)
                : cells.Read(fields, property.Name, property.ClrType))
            .ToList();
        if (values.Contains(null))
        {
            return null;
        }

        var owner = Expression.Parameter(typeof(DbContext), "context");
        var row = EntityMaterializer.Build(entity, values!, owner, context);
        return new(fields, Expression.Lambda<Func<DbDataReader, DbContext, T>>(row, cells.Reader, owner).Compile());
    }

    /// <summary>The entity type of a query that gives one set's entities, with nothing in them but their own properties.</summary>
    private static IEntityType? PlainEntityOf(Expression query)
    {
        while (query is MethodCallExpression { Arguments: [var source, ..] } call
            && call.Method.Name is "Where" or "AsNoTracking" or "AsTracking" or "IgnoreQueryFilters" or "TagWith" or "Distinct" or "Take")
        {
            query = source;
        }

        return query is EntityQueryRootExpression { EntityType: var entity }
            && !entity.GetDirectlyDerivedTypes().Any()
            && !entity.GetComplexProperties().Any()
            && !entity.GetNavigations().Concat<INavigationBase>(entity.GetSkipNavigations()).Any(navigation => navigation.IsEagerLoaded)
            ? entity
            : null;
    }
}
