using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;

namespace GridApi.EntityFrameworkCore.Paging;

/// <summary>
/// The cache key of a LINQ query: its nodes in order, with their types and members but without their values. So every call from one
/// place in an application has the same key, and the key keeps no context or captured variable alive.
/// </summary>
internal sealed class QueryStructure : ExpressionVisitor, IEquatable<QueryStructure>
{
    private readonly List<(int Kind, object? Detail)> nodes = new(64);
    private readonly List<string?> parameters = [];
    private HashCode hash;

    public QueryStructure(Expression query) => Visit(query);

    public override Expression? Visit(Expression? node)
    {
        if (node is not null)
        {
            Add((int)node.NodeType, DetailOf(node));
        }

        return node is QueryRootExpression ? node : base.Visit(node);
    }

    public bool Equals(QueryStructure? other) => other is not null && nodes.SequenceEqual(other.nodes);

    public override bool Equals(object? obj) => Equals(obj as QueryStructure);

    public override int GetHashCode() => hash.ToHashCode();

    protected override Expression VisitParameter(ParameterExpression node)
    {
        if (!parameters.Contains(node.Name))
        {
            parameters.Add(node.Name);
        }

        Add(parameters.IndexOf(node.Name), null);
        return node;
    }

    protected override MemberBinding VisitMemberBinding(MemberBinding node)
    {
        Add((int)node.BindingType, node.Member);
        return base.VisitMemberBinding(node);
    }

    private static object? DetailOf(Expression node) => node switch
    {
        MemberExpression member => member.Member,
        MethodCallExpression call => call.Method,
        NewExpression { Constructor: { } constructor } => constructor,
        EntityQueryRootExpression root => (root.GetType(), root.EntityType),
        _ => node.Type,
    };

    private void Add(int kind, object? detail)
    {
        nodes.Add((kind, detail));
        hash.Add(kind);
        hash.Add(detail);
    }
}
