using System.Collections;
using System.Data.Common;
using System.Linq.Expressions;
using GridApi.Core.Grids;
using GridApi.EntityFrameworkCore.Mapping;
using Microsoft.EntityFrameworkCore;

namespace GridApi.EntityFrameworkCore.Paging;

/// <summary>
/// Reads only the keys of a window, and then has EF Core load those rows through the application's query. So a row may hold whatever
/// EF Core can load: collections, included or owned entities, derived types, and values that are computed in memory.
/// </summary>
internal sealed class KeyedRowLoader<T> : RowLoader<T>
    where T : class
{
    private static readonly EqualityComparer<object> SameKey = EqualityComparer<object>.Create(
        StructuralComparisons.StructuralEqualityComparer.Equals, StructuralComparisons.StructuralEqualityComparer.GetHashCode);

    private readonly ParameterExpression row;
    private readonly List<Expression> keyParts;
    private readonly Func<DbDataReader, object?[]> readKey;
    private readonly Func<T, object?[]> keyOf;

    public KeyedRowLoader(IReadOnlyList<Field> key, MappedGrid mapped, CellReaders cells) : base(key)
    {
        var members = key.Select(field => mapped.CellOf(field).Member).ToList();
        var values = members.ConvertAll(member => cells.Read(key, member.Path, member.Value.Type));
        if (key.Count == 0 || values.Contains(null))
        {
            throw mapped.Query.Grid.Error(
                "Its rows hold more than SQL values that JSON shows, so they are loaded by key, but the query gives none. "
                + "Select the primary key of its first table too.");
        }

        row = mapped.Query.Row;
        keyParts = members.ConvertAll(member => member.Value);
        readKey = Compile<DbDataReader>(values!, cells.Reader);
        keyOf = Compile<T>(keyParts, row);
    }

    public override object Read(DbDataReader reader, DbContext context) => readKey(reader);

    /// <summary>Loads the rows in the order of their keys. One that the query no longer returns is left out.</summary>
    public override async ValueTask<List<T>> FinishAsync(List<object> read, IQueryable<T> query, CancellationToken ct)
    {
        if (read.Count == 0)
        {
            return [];
        }

        // Each part of a composite key is tested alone, which may load some rows that are not wanted.
        var predicates = keyParts.Select((part, index) => (Expression)IsAmong(part, read.ConvertAll(key => ((object?[])key)[index])));
        var wanted = query.AsNoTracking().Where(Expression.Lambda<Func<T, bool>>(predicates.Aggregate(Expression.AndAlso), row));
        var loaded = (await wanted.ToListAsync(ct)).ToDictionary(item => keyOf(item), SameKey);
        return [.. read.Select(loaded.GetValueOrDefault).OfType<T>()];
    }

    private static MethodCallExpression IsAmong(Expression part, List<object?> values)
    {
        var list = (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(part.Type))!;
        values.ForEach(value => list.Add(value));

        // A captured value becomes a parameter.
        Expression<Func<IList>> captured = () => list;
        return Expression.Call(Expression.Convert(captured.Body, list.GetType()), nameof(IList.Contains), null, part);
    }

    private static Func<TFrom, object?[]> Compile<TFrom>(IEnumerable<Expression> values, ParameterExpression from) =>
        Expression.Lambda<Func<TFrom, object?[]>>(
            Expression.NewArrayInit(typeof(object), values.Select(value => Expression.Convert(value, typeof(object)))), from).Compile();
}
