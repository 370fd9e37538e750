using System.Linq.Expressions;

namespace GridApi.EntityFrameworkCore.Paging;

/// <summary>Reads the part of a LINQ query that makes its rows.</summary>
internal static class Projection
{
    /// <summary>The lambda that makes the rows, as of the last <c>Select</c> or <c>Join</c>, or null if none does.</summary>
    public static LambdaExpression? Of(Expression query, Type row)
    {
        for (var node = query; node is MethodCallExpression { Arguments: [var source, ..] } call; node = source)
        {
            if (call.Method.DeclaringType == typeof(Queryable) && LambdaOf(call) is { } selector && selector.ReturnType == row)
            {
                return selector;
            }

            if (!source.Type.IsAssignableTo(typeof(IQueryable<>).MakeGenericType(row)))
            {
                break;
            }
        }

        return null;
    }

    /// <summary>An operator's last argument, if that is a lambda.</summary>
    public static LambdaExpression? LambdaOf(MethodCallExpression call) =>
        call.Arguments[^1] is UnaryExpression { Operand: LambdaExpression lambda } ? lambda : null;

    /// <summary>
    /// Rebuilds nested constructors and initializers. The function gets each value with its C# path, and gives what is to stand for it.
    /// Where it gives null, the value must be another such object, or else the result is null.
    /// </summary>
    public static Expression? Rebuild(Expression node, Func<string, Expression, Expression?> replace, string path = "")
    {
        if (path.Length > 0 && replace(path, node) is { } replaced)
        {
            return replaced;
        }

        var prefix = path.Length > 0 ? path + "." : "";
        switch (node)
        {
            case NewExpression { Arguments: [] }:
                return node;
            case NewExpression { Members: { } members } made:
                var arguments = made.Arguments.Zip(members, (value, member) => Rebuild(value, replace, prefix + member.Name)).ToList();
                return arguments.Contains(null) ? null : made.Update(arguments!);
            case MemberInitExpression init when init.Bindings.All(binding => binding is MemberAssignment):
                var assignments = init.Bindings.Cast<MemberAssignment>().ToList();
                var values = assignments.ConvertAll(assignment => Rebuild(assignment.Expression, replace, prefix + assignment.Member.Name));
                return Rebuild(init.NewExpression, (inner, value) => inner == path ? null : replace(inner, value), path)
                    is NewExpression creation && !values.Contains(null)
                    ? init.Update(creation, assignments.Zip(values, (assignment, value) => assignment.Update(value!)))
                    : null;
            default:
                return null;
        }
    }
}
