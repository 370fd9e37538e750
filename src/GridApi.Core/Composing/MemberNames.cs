using System.Linq.Expressions;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace GridApi.Core.Composing;

/// <summary>
/// Names the field that a chain of C# members stands for. A step is its <c>[JsonPropertyName]</c>, or else in camel case, which a
/// server also takes for a field in snake case or Pascal case.
/// </summary>
internal static class MemberNames
{
    public static string Of(LambdaExpression member)
    {
        ArgumentNullException.ThrowIfNull(member);
        var steps = StepsOf(member.Body) ?? throw new ArgumentException(
            $"{member} names no member. Name one, as in o => o.Address.City.", nameof(member));
        return string.Join('.', steps.Select(NameOf));
    }

    /// <summary>The field of a path as C# writes it, such as <c>Address.City</c>. A step that is no property stays as it is.</summary>
    public static string Of(Type row, string path)
    {
        var names = new List<string>();
        var owner = (Type?)row;
        foreach (var step in path.Split('.'))
        {
            if (owner is not null && Nullable.GetUnderlyingType(owner) is { } inner)
            {
                owner = inner;
                if (step == nameof(Nullable<>.Value))
                {
                    continue;
                }
            }

            var property = owner?.GetProperties().FirstOrDefault(candidate => candidate.Name == step);
            names.Add(property is null ? step : NameOf(property));
            owner = property?.PropertyType;
        }

        return string.Join('.', names);
    }

    /// <summary>The members that lead from a lambda's parameter to the value, or null if it is anything else.</summary>
    public static IReadOnlyCollection<MemberInfo>? StepsOf(Expression value)
    {
        var steps = new Stack<MemberInfo>();
        var node = value is UnaryExpression { NodeType: ExpressionType.Convert } boxed ? boxed.Operand : value;
        for (; node is MemberExpression { Expression: { } owner } step; node = owner)
        {
            if (Nullable.GetUnderlyingType(owner.Type) is null)
            {
                steps.Push(step.Member);
            }
        }

        return node is ParameterExpression && steps.Count > 0 ? steps : null;
    }

    private static string NameOf(MemberInfo member) =>
        member.GetCustomAttribute<JsonPropertyNameAttribute>()?.Name ?? JsonNamingPolicy.CamelCase.ConvertName(member.Name);
}
