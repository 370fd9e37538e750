using System.Linq.Expressions;
using System.Reflection;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>Says which argument of a constructor is which property, as the compiler does for anonymous types.</summary>
/// <param name="isOnlyForRecords">
/// Whether other classes are left alone. Their constructors may change a value, which matters where no constructor is going to run.
/// </param>
internal sealed class ConstructorMembers(bool isOnlyForRecords) : ExpressionVisitor
{
    protected override Expression VisitNew(NewExpression node)
    {
        if (node is not { Members: null, Constructor: { } constructor, Arguments.Count: > 0 }
            || (isOnlyForRecords ? !IsRecord(node.Type) : node.Type.IsValueType))
        {
            return base.VisitNew(node);
        }

        var declared = node.Type.GetProperties(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly);
        var comparison = isOnlyForRecords ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        var properties = constructor.GetParameters()
            .Select(parameter => Array.Find(
                declared,
                property => property.Name.Equals(parameter.Name, comparison) && property.PropertyType == parameter.ParameterType))
            .ToList();
        return properties.Contains(null) ? base.VisitNew(node) : Expression.New(constructor, Visit(node.Arguments), properties!);
    }

    // Where there is an initializer, EF Core looks for a member only there. Setting a record's positional property again changes nothing.
    protected override Expression VisitMemberInit(MemberInitExpression node)
    {
        var init = (MemberInitExpression)base.VisitMemberInit(node);
        if (!IsRecord(init.Type) || init.NewExpression is not { Members: { } members } creation)
        {
            return init;
        }

        var positional = members.Zip(creation.Arguments)
            .Where(pair => pair.First is PropertyInfo { CanWrite: true } && init.Bindings.All(binding => binding.Member != pair.First))
            .Select(pair => Expression.Bind(pair.First, pair.Second));
        return init.Update(creation, [.. positional, .. init.Bindings]);
    }

    private static bool IsRecord(Type type) => type.GetMethod("<Clone>$") is not null;
}
