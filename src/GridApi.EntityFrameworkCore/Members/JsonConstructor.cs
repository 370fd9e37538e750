using System.Reflection;
using Microsoft.EntityFrameworkCore.Metadata;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>The constructor that the application's JSON binds, with the mapped member behind each of its parameters.</summary>
internal sealed record JsonConstructor(ConstructorInfo Method, List<IPropertyBase> Members)
{
    /// <summary>
    /// The type's JSON constructor. Null if JSON uses none, or if it takes something that a loaded row lacks, such as a related entity.
    /// </summary>
    public static JsonConstructor? Of(ITypeBase type, AppJson json)
    {
        if (json.ConstructorOf(type.ClrType) is not { } method)
        {
            return null;
        }

        var members = method.GetParameters().Select(parameter => ModelParts.MembersOf(type).FirstOrDefault(member =>
            member.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase) && member.ClrType == parameter.ParameterType)).ToList();
        return members.Contains(null) ? null : new(method, members!);
    }
}
