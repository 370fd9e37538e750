using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Text.Json;

namespace GridApi.EntityFrameworkCore;

public sealed partial class GridBuilder<TRow>
{
    /// <summary>Shows these members and no others, so that a property which is added later is not published by itself.</summary>
    /// <param name="members">Values, owned members, collections and navigations. They must include the key.</param>
    public GridBuilder<TRow> OnlyFields(params Expression<Func<TRow, object?>>[] members) =>
        Apply(() => grid.OnlyFields = [.. grid.OnlyFields ?? [], .. members.Select(PathOf)]);

    /// <summary>Adds a read-only field that EF Core computes in SQL. Unlike a projection, it leaves the grid editable.</summary>
    /// <typeparam name="TValue">The field's type.</typeparam>
    /// <param name="name">The field's name in requests and rows.</param>
    /// <param name="value">Such as <c>o => o.Price * o.Units</c> or <c>o => o.Customer.Name</c>.</param>
    /// <param name="configure">The field's settings.</param>
    public GridBuilder<TRow> Computed<TValue>(
        string name, Expression<Func<TRow, TValue>> value, Action<GridFieldBuilder>? configure = null) => Apply(() =>
    {
        ArgumentNullException.ThrowIfNull(value);
        if (string.IsNullOrWhiteSpace(name) || typeof(TRow).GetMember(name).Length > 0 || !grid.Fields.TryAdd(name, new()))
        {
            throw grid.Error("A computed field's name is empty or taken. Give each a name of its own.");
        }

        grid.Computed.Add(new(name, value));
        configure?.Invoke(new(grid.Fields[name]));
    });

    /// <summary>Adds a relation for which the model has no navigation, as from a projection or a view.</summary>
    /// <typeparam name="TOther">The related grid's row type.</typeparam>
    /// <param name="name">The relation's name in paths and filters.</param>
    /// <param name="toGrid">The related grid's name.</param>
    /// <param name="on">Equal members of the two rows, joined by <c>&amp;&amp;</c>, such as <c>(o, c) => o.Country == c.Code</c>.</param>
    /// <param name="many">Whether a row may have several related rows.</param>
    public GridBuilder<TRow> Relation<TOther>(
        string name, string toGrid, Expression<Func<TRow, TOther, bool>> on, bool many = false) => Apply(() =>
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(on);
        var pairs = EqualMembers(on.Body, on.Parameters[0]).ToList();
        grid.Relations.Add(new(name, toGrid, pairs.ConvertAll(pair => pair.Own), pairs.ConvertAll(pair => pair.Other), many));
    });

    /// <summary>Adds a field that is a built-in aggregate of each row's related rows, under their query filters.</summary>
    /// <typeparam name="TRelated">An entity type that is served too, or the type of an owned collection's items.</typeparam>
    /// <param name="name">The field's name in requests and rows.</param>
    /// <param name="relation">A collection, such as <c>c => c.Orders</c>.</param>
    /// <param name="function">The aggregate.</param>
    /// <param name="member">What it takes of each related row. Only a count can do without.</param>
    /// <param name="configure">The field's settings.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in the type of a required parameter.")]
    public GridBuilder<TRow> Rollup<TRelated>(
        string name,
        Expression<Func<TRow, IEnumerable<TRelated>>> relation,
        RollupFunction function,
        Expression<Func<TRelated, object?>>? member = null,
        Action<GridFieldBuilder>? configure = null) =>
        Rollup(name, relation, JsonNamingPolicy.CamelCase.ConvertName(function.ToString()), member, configure);

    /// <summary>Orders tied rows by ascending key, whatever the sort's direction, as a browser's stable sort does.</summary>
    public GridBuilder<TRow> BreakTiesAscending()
    {
        grid.BreaksTiesAscending = true;
        return this;
    }

    /// <summary>Lets only the rows that match a filter be changed or deleted.</summary>
    /// <param name="filter">Over the grid's fields.</param>
    public GridBuilder<TRow> EditableWhen(GridFilter filter)
    {
        ArgumentNullException.ThrowIfNull(filter);
        grid.EditableWhen = GridFilter.AllOf(grid.EditableWhen, filter);
        return this;
    }

    /// <summary>Changes a limit for this grid.</summary>
    /// <param name="limit">Which one.</param>
    /// <param name="value">Its new value.</param>
    public GridBuilder<TRow> Limit(GridLimit limit, double value) => Limit(JsonNamingPolicy.CamelCase.ConvertName(limit.ToString()), value);

    private static Expression? RootOf(Expression? node) => node switch
    {
        MemberExpression member => RootOf(member.Expression),
        UnaryExpression cast => RootOf(cast.Operand),
        MethodCallExpression { Arguments: [var row, _] } => RootOf(row),
        _ => node,
    };

    private IEnumerable<(string Own, string Other)> EqualMembers(Expression condition, ParameterExpression row)
    {
        if (condition is BinaryExpression { NodeType: ExpressionType.AndAlso } both)
        {
            return [.. EqualMembers(both.Left, row), .. EqualMembers(both.Right, row)];
        }

        if (condition is not BinaryExpression { NodeType: ExpressionType.Equal } equal || RootOf(equal.Left) == RootOf(equal.Right))
        {
            throw grid.Error($"{condition} is no join. Compare a member of each row with ==.");
        }

        var (ownSide, otherSide) = RootOf(equal.Left) == row ? (equal.Left, equal.Right) : (equal.Right, equal.Left);
        return [(PathOf(Expression.Lambda(ownSide)), PathOf(Expression.Lambda(otherSide)))];
    }
}
