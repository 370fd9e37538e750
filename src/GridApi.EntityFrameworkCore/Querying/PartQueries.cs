using System.Linq.Expressions;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Members;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>Builds the queries for many-to-many links and owned collections. EF Core writes their SQL, so query filters apply.</summary>
internal static class PartQueries
{
    /// <summary>The rows that join the two sides of a many-to-many navigation.</summary>
    public static FlatQuery LinksOf(ISkipNavigation navigation, GridDefinition owner)
    {
        var join = navigation.JoinEntityType;
        object[] name = join.HasSharedClrType ? [join.Name] : [];
        var set = typeof(DbContext).GetMethod(nameof(DbContext.Set), Type.GetTypeArray(name))!.MakeGenericMethod(join.ClrType);
        var row = Expression.Parameter(join.ClrType, "row");
        return new(
            new(owner.Name, join.ClrType, context => (IQueryable)set.Invoke(context, name)!) { IsWholeSet = true },
            row,
            [.. navigation.ForeignKey.Properties.Union(navigation.Inverse.ForeignKey.Properties).Select(key => Member.Hidden(row, key))]);
    }

    /// <summary>The items of an owned or complex collection, of those owners that the grid has. Null where they show nothing.</summary>
    public static FlatQuery? ItemsOf(ItemCollection collection, FlatQuery owner, DbContext context, AppJson json)
    {
        var ownerGrid = owner.Grid;
        var itemType = collection.Items.ClrType;
        var rowType = typeof(OwnedRow<,>).MakeGenericType(ownerGrid.RowType, itemType);
        var ownerOf = rowType.GetProperty(nameof(OwnedRow<,>.Owner))!;
        var itemOf = rowType.GetProperty(nameof(OwnedRow<,>.Item))!;
        var row = Expression.Parameter(rowType, "row");
        var item = Expression.Parameter(itemType, "item");
        var selectorType = Expression.GetFuncType(ownerGrid.RowType, typeof(IEnumerable<>).MakeGenericType(itemType));
        var items = Expression.Lambda(selectorType, collection.Member.Value, owner.Row);
        var pair = Expression.Lambda(
            Expression.MemberInit(Expression.New(rowType), Expression.Bind(ownerOf, owner.Row), Expression.Bind(itemOf, item)),
            owner.Row,
            item);
        IQueryable Query(DbContext requestContext)
        {
            var rows = ownerGrid.Query(requestContext);
            return rows.Provider.CreateQuery(Expression.Call(
                typeof(Queryable), nameof(Queryable.SelectMany), [ownerGrid.RowType, itemType, rowType], rows.Expression, items, pair));
        }

        var grid = new GridDefinition($"{ownerGrid.Name}.{collection.Member.Name}", rowType, Query) { Limits = ownerGrid.Limits };
        grid.Access.ToRead.AddRange(
            [.. ownerGrid.Access.ToRead, .. ownerGrid.SettingsAlong(collection.Member.Path).SelectMany(field => field.Access.ToRead)]);
        var shown = new MemberReader(context, json, grid).ReadItem(Expression.Property(row, itemOf), collection.Items);
        var keys = owner.Entity!.FindPrimaryKey()!.Properties.Select(key => Member.Hidden(Expression.Property(row, ownerOf), key));
        return shown.Count > 0 ? new(grid, row, [.. shown, .. keys]) : null;
    }

    private sealed class OwnedRow<TOwner, TItem>
    {
        public required TOwner Owner { get; init; }

        public required TItem Item { get; init; }
    }
}
