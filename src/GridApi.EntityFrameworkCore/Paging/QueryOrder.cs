using System.Linq.Expressions;
using GridApi.Core.Composing;
using Microsoft.EntityFrameworkCore.Query;

namespace GridApi.EntityFrameworkCore.Paging;

/// <summary>Takes the <c>OrderBy</c> off a query, since a request's sort replaces it, and reads it as the default sort.</summary>
internal sealed class QueryOrder
{
    private readonly List<(LambdaExpression Key, LambdaExpression? Selector, bool Descending)> steps = [];
    private bool isComplete;

    public QueryOrder(Expression query) => Unordered = Strip(query, selector: null);

    public Expression Unordered { get; }

    /// <summary>Each step with the C# path of the row's member that holds its key. The path is null where no member does.</summary>
    public IEnumerable<(LambdaExpression Key, string? Path, bool Descending)> Steps =>
        steps.Select(step => (step.Key, PathOf(step.Key, step.Selector), step.Descending));

    private Expression Strip(Expression node, LambdaExpression? selector)
    {
        if (node is not MethodCallExpression { Arguments: [var source, ..] } call)
        {
            return node;
        }

        var name = call.Method.Name;
        if (name is "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending" && Projection.LambdaOf(call) is { } key)
        {
            if (!isComplete)
            {
                steps.Insert(0, (key, selector, name.EndsWith("Descending", StringComparison.Ordinal)));
            }

            isComplete |= name.StartsWith("OrderBy", StringComparison.Ordinal);
            return Strip(source, selector);
        }

        // Under any other operator, such as Take, the order decides which rows are returned, so it must stay.
        var isFirstSelect = name is "Select" && selector is null;
        return isFirstSelect || name is "Where" or "Include" or "ThenInclude" or "AsNoTracking" or "AsSplitQuery" or "TagWith"
            ? call.Update(call.Object, [Strip(source, isFirstSelect ? Projection.LambdaOf(call) : selector), .. call.Arguments.Skip(1)])
            : node;
    }

    private static string? PathOf(LambdaExpression key, LambdaExpression? selector)
    {
        if (selector is null)
        {
            return MemberNames.StepsOf(key.Body) is { } members ? string.Join('.', members.Select(member => member.Name)) : null;
        }

        var wanted = ReplacingExpressionVisitor.Replace(key.Parameters[0], selector.Parameters[0], key.Body);
        string? found = null;
        Projection.Rebuild(selector.Body, (path, value) =>
        {
            found ??= ExpressionEqualityComparer.Instance.Equals(value, wanted) ? path : null;
            return null;
        });
        return found;
    }
}
