using System.Linq.Expressions;
using GridApi.EntityFrameworkCore.Building;
using Microsoft.EntityFrameworkCore;

namespace GridApi.EntityFrameworkCore;

/// <summary>Sets up one grid.</summary>
/// <typeparam name="TRow">Its entity type, or the type that its query selects.</typeparam>
public sealed partial class GridBuilder<TRow>
    where TRow : class
{
    private readonly GridDefinition grid;
    private readonly SetupErrors errors;

    internal GridBuilder(GridDefinition grid, SetupErrors errors)
    {
        this.grid = grid;
        this.errors = errors;
    }

    /// <summary>Sets up a field. Hiding, access and editing may also be set for an owned member or collection as a whole.</summary>
    /// <param name="member">
    /// A member, such as <c>o => o.Total</c> or <c>o => o.Address.City</c>. Naming a password, or a shadow property as in
    /// <c>o => EF.Property&lt;int&gt;(o, "BasketId")</c>, shows it.
    /// </param>
    /// <param name="configure">Its settings.</param>
    public GridBuilder<TRow> Field(Expression<Func<TRow, object?>> member, Action<GridFieldBuilder> configure) => Apply(() =>
    {
        ArgumentNullException.ThrowIfNull(configure);
        var path = PathOf(member);
        grid.Fields.TryAdd(path, new());
        configure(new(grid.Fields[path]));
    });

    /// <summary>Names the fields that tell rows apart, where the primary key is hidden or the query has none.</summary>
    /// <param name="members">One member, or several for a composite key.</param>
    public GridBuilder<TRow> Key(params Expression<Func<TRow, object?>>[] members) => Apply(() => grid.Key = [.. members.Select(PathOf)]);

    /// <summary>Adds a field to the default sort, which applies to requests that have none.</summary>
    /// <param name="member">The member to sort by.</param>
    /// <param name="descending">Whether the greatest comes first.</param>
    public GridBuilder<TRow> SortBy(Expression<Func<TRow, object?>> member, bool descending = false) =>
        Apply(() => grid.Sort.Add((new(PathOf(member), descending), IsMemberPath: true)));

    /// <summary>Adds any step that a request's sort can have to the default sort.</summary>
    /// <example><code>grid.SortBy(GridSort.By&lt;Order&gt;(o => o.ShippedOn) with { NullsFirst = true })</code></example>
    public GridBuilder<TRow> SortBy(GridSort sort)
    {
        ArgumentNullException.ThrowIfNull(sort);
        return Apply(() => grid.Sort.Add((sort, IsMemberPath: false)));
    }

    /// <summary>Serves the rows as a tree.</summary>
    /// <param name="parentKey">The member that holds the parent's key.</param>
    public GridBuilder<TRow> Tree(Expression<Func<TRow, object?>> parentKey) => Apply(() => grid.Parent = PathOf(parentKey));

    /// <summary>Adds a field that is an aggregate of each row's related rows, under their query filters.</summary>
    /// <typeparam name="TRelated">An entity type that is served too, or the type of an owned collection's items.</typeparam>
    /// <param name="name">The field's name in requests and rows.</param>
    /// <param name="relation">A collection, such as <c>c => c.Orders</c>.</param>
    /// <param name="function">An aggregate, such as <c>sum</c>.</param>
    /// <param name="member">What it takes of each related row. Only <c>count</c> can do without.</param>
    /// <param name="configure">The field's settings.</param>
    public GridBuilder<TRow> Rollup<TRelated>(
        string name,
        Expression<Func<TRow, IEnumerable<TRelated>>> relation,
        string function,
        Expression<Func<TRelated, object?>>? member = null,
        Action<GridFieldBuilder>? configure = null) => Apply(() =>
    {
        if (string.IsNullOrWhiteSpace(name) || grid.Rollups.Exists(other => other.Name == name))
        {
            throw grid.Error("A rollup's name is empty or taken. Give each a name of its own.");
        }

        grid.Rollups.Add(new(name, PathOf(relation), function, member is null ? null : PathOf(member), new()));
        configure?.Invoke(new(grid.Rollups[^1].Field));
    });

    /// <summary>Lets cached counts and row positions be used for this long after a write. The rows themselves are always current.</summary>
    /// <param name="seconds">For how long.</param>
    public GridBuilder<TRow> StaleSeconds(double seconds) => Apply(() =>
    {
        if (seconds is not (>= 0 and <= 1e9))
        {
            throw grid.Error("StaleSeconds takes seconds, from 0 up.");
        }
        grid.StaleSeconds = seconds;
    });

    /// <summary>
    /// Lets <c>explain</c> show SQL, plans and index advice, where they reveal no row or column that the caller cannot see.
    /// </summary>
    public GridBuilder<TRow> ExplainSql()
    {
        grid.ShowsSql = true;
        return this;
    }

    /// <summary>Shows the grid, and relations to it, only to callers who meet a policy.</summary>
    /// <param name="policy">The name of one of the application's authorization policies.</param>
    public GridBuilder<TRow> RequireAuthorization(string policy)
    {
        grid.Access.RequireToRead(policy);
        return this;
    }

    /// <summary>Takes inserts, changes and deletes, through the application's validators and <c>SaveChanges</c>.</summary>
    /// <param name="policy">The authorization policy that a writer must meet; null lets every reader write.</param>
    public GridBuilder<TRow> Editable(string? policy = null)
    {
        grid.Access.AllowWrites(policy);
        return this;
    }

    /// <summary>Changes a limit for this grid.</summary>
    /// <param name="name">As in a grid's description, such as <c>windowRows</c> or <c>timeoutSeconds</c>.</param>
    /// <param name="value">Its new value.</param>
    public GridBuilder<TRow> Limit(string name, double value) => Apply(() => grid.Limits.Set(name, value));

    private string PathOf(LambdaExpression member)
    {
        ArgumentNullException.ThrowIfNull(member);
        var steps = new Stack<string>();
        var node = member.Body is UnaryExpression { NodeType: ExpressionType.Convert } boxed ? boxed.Operand : member.Body;
        if (node is MethodCallExpression { Arguments: [_, ConstantExpression { Value: string shadow }] } call
            && call.Method.DeclaringType == typeof(EF))
        {
            return shadow;
        }

        for (; node is MemberExpression { Expression: { } owner } step; node = owner)
        {
            if (Nullable.GetUnderlyingType(owner.Type) is null)
            {
                steps.Push(step.Member.Name);
            }
        }

        if (node is not ParameterExpression || steps.Count == 0)
        {
            throw grid.Error($"{member} names no member. Name one, or compute the value in the grid's query.");
        }
        return string.Join('.', steps);
    }

    /// <summary>Applies a setting. A wrong one is recorded and skipped, so that the settings after it are checked too.</summary>
    private GridBuilder<TRow> Apply(Action setting)
    {
        errors.Collect(setting);
        return this;
    }
}
