using System.Linq.Expressions;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Members;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>
/// A grid's query, selecting one column for each member. EF Core would merge equal columns, and compute constants and whatever it cannot
/// translate in memory. So each member gets a made-up collation of its own, which is taken out of the SQL again.
/// </summary>
internal sealed class FlatQuery
{
    public const string Mark = "gridapi_cell_";

    private readonly LambdaExpression selector;

    public FlatQuery(GridDefinition grid, ParameterExpression row, IReadOnlyList<Member> members)
    {
        Grid = grid;
        Row = row;
        Members = members;
        selector = Expression.Lambda(Expression.ListInit(Expression.New(typeof(List<object>)), members.Select(Marked)), row);
    }

    public GridDefinition Grid { get; }

    /// <summary>What the members are read from.</summary>
    public ParameterExpression Row { get; }

    /// <summary>The rows' entity type, or null if they are not the entities of a grid.</summary>
    public IEntityType? Entity { get; private init; }

    public IReadOnlyList<Member> Members { get; }

    public IReadOnlyList<ItemCollection> Collections { get; private init; } = [];

    public static FlatQuery Of(GridDefinition grid, DbContext context, AppJson json)
    {
        var entity = context.Model.FindEntityType(grid.RowType);
        if (entity is null && (grid.IsWholeSet || grid.Access.IsEditable is true))
        {
            var hint = grid.IsWholeSet ? "Add it to the model, or give the grid a query." : "Only entities can be edited.";
            throw grid.Error($"{grid.RowType.Name} is not an entity type of {context.GetType().Name}. {hint}");
        }

        var row = Expression.Parameter(grid.RowType, "row");
        var reader = new MemberReader(context, json, grid);
        return new(grid, row, reader.Read(row, entity)) { Entity = entity, Collections = reader.Collections };
    }

    public static string MarkOf(int index) => FormattableString.Invariant($"{Mark}{index}");

    public IQueryable On(DbContext context) => Over(Grid.Query(context));

    public IQueryable Over(IQueryable rows)
    {
        var source = Grid.IsWholeSet ? rows.Expression : new ConstructorMembers(isOnlyForRecords: true).Visit(rows.Expression);
        return rows.Provider.CreateQuery<List<object>>(Expression.Call(
            typeof(Queryable), nameof(Queryable.Select), [Grid.RowType, typeof(List<object>)], source, Expression.Quote(selector)));
    }

    private static Expression Marked(Member member, int index) => Expression.Convert(
        Expression.Call(
            typeof(RelationalDbFunctionsExtensions),
            nameof(RelationalDbFunctionsExtensions.Collate),
            [member.Value.Type],
            Expression.Property(null, typeof(EF), nameof(EF.Functions)),
            member.Value,
            Expression.Constant(MarkOf(index))),
        typeof(object));
}
